/** What each editing key does to a field. */

import { backspaceStart, characterAt, wordEdge } from "./boundaries.ts";
import { type Field, type FieldIndex, type Surroundings, TextField } from "./fields.ts";
import { travel, undoably } from "./history.ts";

type Range = [from: FieldIndex, to: FieldIndex];

/** A click or a program may have left an index inside an emoji. This is the nearest edge on one side. */
function snap(field: Field, index: FieldIndex, side: 0 | 1): FieldIndex {
  const { text, offset, indexAt } = field.around(index);
  const character = characterAt(text, offset);
  const isInside = character[0] < offset && /[\p{Emoji}\p{Cs}]/u.test(text.slice(...character));
  return indexAt(isInside ? character[side] : offset);
}

function selectionOf(field: Field): Range | undefined {
  const selection = field.selection();
  // A selection that takes in a text's last newline ends on a line that does not exist.
  const end = (index: FieldIndex) => field instanceof TextField && index === field.ask("index", "end");
  return selection &&
    [snap(field, selection[0], 0), snap(field, end(selection[1]) ? "end - 1 indices" : selection[1], 1)];
}

function cursorOf(field: Field): Surroundings {
  return field.around(snap(field, "insert", 1));
}

/** Does the user's edit, unless the field is read-only. `run` names the edits that are undone together. */
export function edit(field: Field, run: string | undefined, change: () => void): void {
  if (!field.editable) return;
  if (field instanceof TextField) change();
  else undoably(field, run, change);
}

/** Puts text in place of the selection, or at the cursor. */
export function insertText(field: Field, text: string, run?: string): void {
  edit(field, run, () => {
    const cursor = snap(field, "insert", 1);
    field.replace(...selectionOf(field) ?? [cursor, cursor], text);
  });
}

/** Deletes the selection, or else from the cursor to an offset. At the edge of a line, that is the line break. */
function deleteTo(field: Field, direction: -1 | 1, run: string | undefined, far: (at: Surroundings) => number): void {
  edit(field, run, () => {
    const selection = selectionOf(field);
    if (selection !== undefined) return field.replace(...selection, "");
    const at = cursorOf(field);
    const offset = far(at);
    const [near, other] = [at.indexAt(at.offset), at.indexAt(offset === at.offset ? offset + direction : offset)];
    field.replace(direction < 0 ? other : near, direction < 0 ? near : other, "");
  });
}

/** A password has no words, or the keys would tell where its spaces are. */
function deleteWord(field: Field, direction: -1 | 1): void {
  deleteTo(field, direction, undefined, ({ text, offset }) => {
    return !field.secret ? wordEdge(text, offset, direction) : direction < 0 ? 0 : text.length;
  });
}

function step(field: Field, direction: -1 | 1, extend: boolean): void {
  const side = direction < 0 ? 0 : 1;
  const selection = extend ? undefined : selectionOf(field);
  if (selection !== undefined) return field.moveTo(selection[side], false);
  const { text, offset, indexAt } = field.around("insert");
  const next = characterAt(text, direction < 0 ? offset - 1 : offset)[side];
  // Tk's own step also passes over hidden text.
  const isPlain = field instanceof TextField && Math.abs(next - offset) <= 1;
  const own = () => field.ask("index", `insert ${direction < 0 ? "-" : "+"} 1 display indices`);
  field.moveTo(isPlain ? snap(field, own(), side) : indexAt(next), extend);
}

/** Puts the selection on the clipboard, and tells whether it did. A password stays where it is. */
function copy(field: Field): boolean {
  const selection = selectionOf(field);
  if (selection === undefined || field.secret) return false;
  const [from, to] = selection.map((index) => field.around(index));
  const text = field instanceof TextField ? field.ask("get", ...selection) : from.text.slice(from.offset, to.offset);
  field.app.run("::clipboard", "clear", "-displayof", field.path);
  field.app.run("::clipboard", "append", "-displayof", field.path, "--", text);
  return true;
}

function paste(field: Field): void {
  let text: string;
  try {
    text = field.app.ask("string", "::tk::GetSelection", field.path, "CLIPBOARD");
  } catch {
    // The clipboard holds no text, so the selection stays.
    return;
  }
  if (text !== "") insertText(field, text);
}

/** Swaps the characters on the two sides of the cursor, or at the end of a line the last two. */
function transpose(field: Field): void {
  const { text, offset, indexAt } = cursorOf(field);
  const [middle, end] = characterAt(text, Math.min(offset, text.length - 1));
  const [start] = characterAt(text, middle - 1);
  const swapped = text.slice(middle, end) + text.slice(start, middle);
  if (start < middle) edit(field, undefined, () => field.replace(indexAt(start), indexAt(end), swapped));
}

function openLine(field: Field): void {
  if (!(field instanceof TextField) || !field.editable) return;
  insertText(field, "\n");
  field.run("mark", "set", "insert", "insert - 1 indices");
}

function deleteToLineEnd(field: Field): void {
  const atEnd = !(field instanceof TextField) || field.ask("compare", "insert", "==", "insert lineend") === "1";
  if (atEnd) deleteTo(field, 1, undefined, ({ text }) => text.length);
  else edit(field, undefined, () => field.replace(snap(field, "insert", 1), field.ask("index", "insert lineend"), ""));
}

/** The actions, by the names that the bindings use. */
export const ACTIONS: Readonly<Record<string, (field: Field) => void>> = {
  backspace: (field) => deleteTo(field, -1, "backspace", ({ text, offset }) => backspaceStart(text, offset)),
  delete: (field) => deleteTo(field, 1, "delete", ({ text, offset }) => characterAt(text, offset)[1]),
  deleteWordBefore: (field) => deleteWord(field, -1),
  deleteWordAfter: (field) => deleteWord(field, 1),
  deleteToLineEnd,
  clear: (field) => field.selection() && insertText(field, ""),
  copy,
  cut: (field) => copy(field) && insertText(field, ""),
  paste,
  left: (field) => step(field, -1, false),
  right: (field) => step(field, 1, false),
  selectLeft: (field) => step(field, -1, true),
  selectRight: (field) => step(field, 1, true),
  selectAll: (field) => field.selectAll(),
  undo: (field) => field.editable && travel(field, "past"),
  redo: (field) => field.editable && travel(field, "future"),
  transpose,
  openLine,
  tab: (field) => field instanceof TextField && insertText(field, "\t"),
};
