/** One way to edit all of Tk's entries and its text, whose commands and indexes differ. */

import { classOf, type DesktopApp, isEditable } from "../desktop/desktop_app.ts";

const STRINGS = { list: "string" } as const;
/** How much of a text's line is read on each side of a place. */
const REACH = 1000;
/** Stands for an image or a widget in a text, which takes up one index. */
const EMBEDDED = "\ufffc";

// Each edit is one call into Tcl, so that `onChange` hears of it once, and as the user's doing.
const REPLACE_IN_LINE = `{w from to text} {
    if {$from ne $to} {$w delete $from $to}
    if {$text eq ""} return
    # Validation may have refused the deletion.
    if {![$w selection present]} {$w icursor $from}
    $w insert insert $text
}`;
const REPLACE_IN_TEXT = `{w from to text isOwnStep} {
    if {$isOwnStep} {$w edit separator; $w configure -autoseparators 0}
    try {
        $w mark set insert $from
        if {$from ne $to} {$w delete $from $to}
        if {$text ne ""} {$w insert insert $text}
    } finally {
        if {$isOwnStep} {$w edit separator; $w configure -autoseparators 1}
    }
    $w see insert
}`;

/** A place in a field, in the form that Tk takes. */
export type FieldIndex = string;

/** The text round a place, on its line. */
export interface Surroundings {
  readonly text: string;
  /** Where the place is in `text`. */
  readonly offset: number;
  /** The index of another offset. One just outside `text` is on the next or the previous line, if there is one. */
  indexAt(offset: number): FieldIndex;
}

/** A widget in which the user edits text. */
export abstract class Field {
  constructor(readonly app: DesktopApp, readonly path: string) {}

  /** Whether the user can change it. */
  get editable(): boolean {
    return isEditable(this.app, this.path);
  }

  /** Whether it hides what it holds, as for a password. */
  get secret(): boolean {
    return false;
  }

  /** Whether it ignores the user altogether. A text that is disabled is only read-only. */
  get disabled(): boolean {
    return false;
  }

  /** The start and end of the selection, if there is one. */
  abstract selection(): [FieldIndex, FieldIndex] | undefined;
  /** The text round a place. */
  abstract around(index: FieldIndex): Surroundings;
  /** Selects all, with the cursor at the end. */
  abstract selectAll(): void;
  /** Moves the cursor, and with `extend` that end of the selection, which otherwise ends. */
  abstract moveTo(index: FieldIndex, extend: boolean): void;
  /** Replaces a range, as one step to undo, and leaves the cursor in view after the new text. */
  abstract replace(from: FieldIndex, to: FieldIndex, text: string): void;

  /** Runs one of its subcommands. */
  run(...words: unknown[]): void {
    this.app.run(this.path, ...words);
  }

  /** Runs one of its subcommands, and reads the result. */
  ask(...words: unknown[]): string {
    return this.app.ask("string", this.path, ...words);
  }

  /** How many indexes some text takes up. Tk 8.6 counts UTF-16 units, and Tk 9 code points. */
  protected lengthOf(text: string): number {
    return this.app.tk9 ? [...text].length : text.length;
  }
}

/** An entry, spinbox or combobox, classic or themed. */
export class LineField extends Field {
  get #isThemed(): boolean {
    return classOf(this.app, this.path).startsWith("T");
  }

  override get disabled(): boolean {
    return this.#isThemed ? this.ask("instate", "disabled") === "1" : this.ask("cget", "-state") === "disabled";
  }

  override get secret(): boolean {
    return classOf(this.app, this.path) !== "Spinbox" && this.ask("cget", "-show") !== "";
  }

  override selection(): [FieldIndex, FieldIndex] | undefined {
    if (this.ask("selection", "present") !== "1") return undefined;
    return [this.ask("index", "sel.first"), this.ask("index", "sel.last")];
  }

  override around(index: FieldIndex): Surroundings {
    const text = this.ask("get");
    const count = Number(this.ask("index", index));
    const offset = this.app.tk9 ? [...text].slice(0, count).join("").length : count;
    return { text, offset, indexAt: (offset) => String(this.lengthOf(text.slice(0, Math.max(offset, 0)))) };
  }

  override selectAll(): void {
    this.run("selection", "range", 0, "end");
    this.run("icursor", "end");
  }

  override moveTo(index: FieldIndex, extend: boolean): void {
    const cursor = this.ask("index", "insert");
    const [first, last] = this.selection() ?? [cursor, cursor];
    const anchor = !extend ? index : cursor === first ? last : first;
    this.run("icursor", index);
    if (anchor === index) this.run("selection", "clear");
    else this.run("selection", "range", ...[anchor, index].map(Number).sort((a, b) => a - b));
    // A classic entry keeps an anchor of its own, for Shift with Home, End or a click.
    if (!this.#isThemed) this.run("selection", "from", anchor);
    this.#see();
  }

  override replace(from: FieldIndex, to: FieldIndex, text: string): void {
    this.app.run("::apply", REPLACE_IN_LINE, this.path, from, to, text);
    this.#see();
  }

  /** When the cursor has reached the left edge, some of what lies before it comes into view too. */
  #see(): void {
    const cursor = Number(this.ask("index", "insert"));
    if (cursor > 0 && cursor <= Number(this.ask("index", "@0"))) this.run("xview", Math.max(0, cursor - 4));
    else this.app.run(this.#isThemed ? "::ttk::entry::See" : "::tk::EntrySeeInsert", this.path);
  }
}

/** A text. */
export class TextField extends Field {
  override selection(): [FieldIndex, FieldIndex] | undefined {
    const ranges = this.app.ask(STRINGS, this.path, "tag", "ranges", "sel");
    return ranges.length === 0 ? undefined : [ranges[0], ranges.at(-1)!];
  }

  #read(from: FieldIndex, to: FieldIndex): string {
    const text = this.ask("get", from, to);
    const embedded = this.app.ask(STRINGS, this.path, "dump", "-image", "-window", from, to).filter((_, i) =>
      i % 3 > 1
    );
    if (embedded.length === 0) return text;
    const starts = [from, ...embedded.map((index) => `${index} + 1 indices`)];
    return starts.map((start, i) => this.ask("get", start, embedded[i] ?? to)).join(EMBEDDED);
  }

  override around(index: FieldIndex): Surroundings {
    const [line, column] = this.ask("index", index).split(".").map(Number);
    const start = Math.max(0, column - REACH);
    const before = this.#read(`${line}.${start}`, `${line}.${column}`);
    const text = before + this.#read(`${line}.${column}`, `${line}.${column + REACH}`);
    const indexAt = (offset: number) => {
      const inside = `${line}.${start + this.lengthOf(text.slice(0, Math.max(offset, 0)))}`;
      if (offset >= 0 && offset <= text.length) return inside;
      const outside = this.ask("index", `${inside} ${offset < 0 ? "-" : "+"} 1 indices`);
      return outside === this.ask("index", "end") ? inside : outside;
    };
    return { text, offset: before.length, indexAt };
  }

  override selectAll(): void {
    // The newline that Tk keeps at the end is no part of the content.
    this.run("tag", "add", "sel", "1.0", "end - 1 indices");
    this.run("mark", "set", "insert", "end - 1 indices");
    this.run("mark", "set", this.app.ask("string", "::tk::TextAnchor", this.path), "1.0");
  }

  override moveTo(index: FieldIndex, extend: boolean): void {
    this.app.run(extend ? "::tk::TextKeySelect" : "::tk::TextSetCursor", this.path, index);
  }

  override replace(from: FieldIndex, to: FieldIndex, text: string): void {
    const isOneKey = this.selection() === undefined && (from === to || text === "") && [...text].length <= 1;
    // Tk joins keys into steps by itself, but would part a deletion from the insertion that goes with it.
    const isOwnStep = !isOneKey && this.ask("cget", "-autoseparators") === "1";
    this.app.run("::apply", REPLACE_IN_TEXT, this.path, from, to, text, isOwnStep);
  }
}
