/** The entry that lies over a table's cell while the user edits it. */

import { addBinding } from "../command/bindings.ts";
import type { BoundEvent } from "../command/events.ts";
import { reportError, watchRejection } from "../command/handler_errors.ts";
import { Ranges, type RowOrder } from "./row_order.ts";
import type { Row } from "./sorting.ts";
import type { TableColumnState } from "./table_state.ts";
import type { TableView } from "./table_view.ts";

/** A cell that is being edited. Its row is at `position` in `order`, which the table may have replaced since. */
interface Edit {
  readonly column: TableColumnState;
  readonly text: string;
  order: RowOrder;
  position: number;
}

/**
 * Lays the entry over a cell, and the reason for a refusal under it, or above it where there is no room. An entry whose
 * row is out of view stays mapped beyond the table's edge, so that it keeps the focus.
 */
const PLACE = `{frame slot column} {
  set box [expr {[$frame.rows exists $slot] ? [$frame.rows bbox $slot $column] : ""}]
  lassign [expr {$box ne "" ? $box : "0 -1000 1 1"}] x y width height
  set tall [expr {max($height, [winfo reqheight $frame.editor])}]
  set y [expr {$y + ($height - $tall) / 2}]
  place $frame.editor -x $x -y $y -width $width -height $tall
  if {[$frame.refusal cget -text] eq ""} {return [place forget $frame.refusal]}
  $frame.refusal configure -wraplength [expr {[winfo width $frame] * 3 / 4}]
  set below [expr {$y + $tall + [winfo reqheight $frame.refusal] <= [winfo height $frame]}]
  place $frame.refusal -x [expr {max(0, min($x, [winfo width $frame] - [winfo reqwidth $frame.refusal]))}] \\
    -y [expr {$below ? $y + $tall : $y}] -anchor [expr {$below ? "nw" : "sw"}]
}`;

/** The editor of one table. Its windows are made at first need. */
export class CellEditor {
  readonly #view: TableView;
  readonly #entry: string;
  readonly #refusal: string;
  #edit: Edit | undefined = undefined;
  /** Whether the program's `edit` is running, which may open a dialog, or change the rows and the focus. */
  #busy = false;

  constructor(view: TableView) {
    this.#view = view;
    [this.#entry, this.#refusal] = [`${view.window.path}.editor`, `${view.window.path}.refusal`];
    view.painted = () => this.#place();
  }

  #create(): void {
    const { app, window } = this.#view;
    app.run("::ttk::entry", this.#entry, "-takefocus", 0);
    app.run("::ttk::label", this.#refusal, "-padding", [this.#view.pixels(8), this.#view.pixels(4)]);
    // White on this red can be read whatever the theme is.
    app.run(this.#refusal, "configure", "-background", "#b3261e", "-foreground", "white");
    const on = (sequence: string, listener: (event: BoundEvent<unknown>) => unknown) =>
      addBinding(app, window, ["::bind", this.#entry], sequence, String, (event) => window.gone || listener(event));
    const onKey = (sequence: string, action: () => unknown) =>
      on(sequence, (event) => {
        event.break();
        action();
      });
    onKey("<Return>", () => this.commit());
    onKey("<KP_Enter>", () => this.commit());
    onKey("<Escape>", () => this.#close());
    onKey("<<NextWindow>>", () => this.#step(1));
    onKey("<<PrevWindow>>", () => this.#step(-1));
    // The edit stays open while the user looks something up in another program.
    on("<FocusOut>", () => ["", this.#entry].includes(app.ask("string", "::focus")) || this.commit());
  }

  /** Starts to edit a cell, with its value as it is before any `format`. */
  open(position: number, at: number): void {
    const { app, state } = this.#view;
    const { order, columns: { [at]: column } } = state;
    const value = order.at(position)[column.key];
    const text = value instanceof Date ? value.toJSON() ?? "" : String(value ?? "");
    if (!app.windows.exists(this.#entry)) this.#create();
    this.#edit = { column, text, order, position };
    this.#refuse("");
    app.run(this.#entry, "configure", "-justify", column.align ?? "left");
    app.run(this.#entry, "delete", 0, "end");
    app.run(this.#entry, "insert", 0, text);
    app.run(this.#entry, "selection", "range", 0, "end");
    this.#view.seeColumn(at);
    state.see(position);
    // Tk gives the focus only to what is on the screen, and knows where a cell is only once it has drawn it.
    app.run("::update", "idletasks");
    this.#place();
    if (this.#edit !== undefined && !this.#view.window.gone) app.run("::focus", this.#entry);
  }

  /** Finds the cell again after a change of rows or columns. If it has gone or is disabled, the edit is given up. */
  #follow(): Edit | undefined {
    const edit = this.#edit;
    if (edit === undefined) return undefined;
    const { order, columns } = this.#view.state;
    const { position } = edit;
    const now = order === edit.order ? position : order.follow(edit.order, Ranges.between(position, position)).first;
    if (now === undefined || !columns.includes(edit.column) || !this.#view.isEnabled) return void this.#close();
    return Object.assign(edit, { order, position: now });
  }

  #place(): void {
    const { app, state, window } = this.#view;
    const edit = this.#busy || window.gone ? undefined : this.#follow();
    if (edit) app.run("::apply", PLACE, window.path, edit.position - state.top, state.columns.indexOf(edit.column));
  }

  #refuse(reason: string): void {
    const { app } = this.#view;
    app.run(this.#refusal, "configure", "-text", reason);
    app.run(this.#entry, "state", reason === "" ? "!invalid" : "invalid");
  }

  #close(): void {
    const { app, window } = this.#view;
    this.#edit = undefined;
    if (app.ask("string", "::focus", "-lastfor", this.#entry) === this.#entry) app.run("::focus", window.path);
    for (const path of [this.#entry, this.#refusal]) app.run("::place", "forget", path);
  }

  /** Gives the text to the column's `edit`, if it has changed. Gives false if that refuses, and the editor stays open. */
  commit(): boolean {
    if (this.#busy) return false;
    const edit = this.#follow();
    if (edit === undefined) return true;
    const { app, state, window } = this.#view;
    const text = app.ask("string", this.#entry, "get");
    const refusal = text === edit.text ? undefined : this.#offer(edit.column, edit.order.at(edit.position), text);
    if (window.gone) return false;
    if (refusal !== undefined) {
      this.#refuse(refusal);
      state.see(edit.position);
      return false;
    }
    this.#close();
    if (text === edit.text) return true;
    if (state.order === edit.order) state.setRows();
    // A program that keeps its rows in a store has put a changed copy where the row was.
    const position = state.order.total === edit.order.total && state.selected.count === 0
      ? state.order.positionOfIndex(edit.order.indexAt(edit.position))
      : -1;
    if (position >= 0) state.select(Ranges.between(state.cursor = state.anchor = position, position));
    if (state.cursor >= 0) state.see(state.cursor);
    return true;
  }

  /** Calls the column's `edit`, and gives its reason if it refuses. One that throws refuses too. */
  #offer(column: TableColumnState, row: Row, text: string): string | undefined {
    this.#busy = true;
    try {
      const answer = column.edit!(row, text);
      watchRejection(answer);
      return typeof answer === "string" ? answer : undefined;
    } catch (error) {
      reportError(error);
      return "";
    } finally {
      this.#busy = false;
    }
  }

  /** Commits, and goes on to the next cell that can be edited, or the one before. */
  #step(direction: 1 | -1): void {
    const { state } = this.#view;
    const from = this.#edit?.column;
    if (from === undefined || !this.commit()) return;
    const editable = state.columns.filter(({ edit }) => edit !== undefined);
    if (!editable.includes(from) || state.cursor < 0) return;
    const cell = state.cursor * editable.length + editable.indexOf(from) + direction;
    const position = Math.floor(cell / editable.length);
    if (position < 0 || position >= state.order.length) return;
    state.select(Ranges.between(state.cursor = state.anchor = position, position));
    const at = state.columns.indexOf(editable[cell % editable.length]);
    if (!this.#view.window.gone && at >= 0 && position < state.order.length) this.open(position, at);
  }
}
