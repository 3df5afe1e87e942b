/** Undo and redo for entries, which Tk has only for texts. */

import type { Owned } from "../command/owner.ts";
import type { Field } from "./fields.ts";

const MOST_STEPS = 100;

/** An entry at one moment. */
interface Snapshot {
  readonly text: string;
  readonly cursor: string;
  readonly selection: readonly string[] | undefined;
}

function snapshotOf(field: Field): Snapshot {
  return { text: field.ask("get"), cursor: field.ask("index", "insert"), selection: field.selection() };
}

/** What the user has done to an entry since the program last set its text. */
class History implements Owned {
  past: Snapshot[] = [];
  future: Snapshot[] = [];
  /** How the user's last edit left it. */
  latest: Snapshot;
  /** The kind of that edit, if the next of its kind belongs to the same step. */
  run: string | undefined = undefined;

  constructor(latest: Snapshot) {
    this.latest = latest;
  }

  free(): void {}
}

/** Undo must not bring back what the field held for another record, so text that the program has set starts afresh. */
function historyOf(field: Field, now: Snapshot): History {
  const window = field.app.windows.get(field.path);
  const known = window.get(History) as History | undefined;
  if (known?.latest.text === now.text) return known;
  const history = new History(now);
  window.set(History, history);
  return history;
}

/** Does an edit of the user's so that it can be undone. Edits of one `run` that follow each other are undone together. */
export function undoably(field: Field, run: string | undefined, edit: () => void): void {
  const before = snapshotOf(field);
  const history = historyOf(field, before);
  edit();
  const after = snapshotOf(field);
  if (after.text === before.text) return;
  const goesOn = run !== undefined && run === history.run && !before.selection &&
    before.cursor === history.latest.cursor;
  if (!goesOn) history.past = [...history.past.slice(1 - MOST_STEPS), before];
  Object.assign(history, { future: [], latest: after, run });
}

function restore(field: Field, { text, cursor, selection }: Snapshot): void {
  // The program's validation hears of the change, as it does of a key.
  field.replace("0", "end", text);
  if (field.ask("get") !== text) {
    // It has refused the step on the way, but it once accepted this text.
    const validate = field.ask("cget", "-validate");
    field.run("configure", "-validate", "none");
    field.replace("0", "end", text);
    field.run("configure", "-validate", validate);
  }
  field.moveTo(cursor, false);
  if (selection !== undefined) field.run("selection", "range", ...selection);
}

/** Takes back the user's last step, or with `"future"` the last undo. */
export function travel(field: Field, towards: "past" | "future"): void {
  const now = snapshotOf(field);
  const history = historyOf(field, now);
  const target = history[towards].pop();
  if (target === undefined) return;
  history[towards === "past" ? "future" : "past"].push(now);
  restore(field, target);
  Object.assign(history, { latest: snapshotOf(field), run: undefined });
}
