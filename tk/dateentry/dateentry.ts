/** A field for a date. It is a themed entry that is drawn as a combobox, with a calendar behind the arrow. */

import { describe } from "../../ffi/internal.ts";
import type { Application } from "../app/application.ts";
import { addBinding } from "../command/bindings.ts";
import type { BoundEvent } from "../command/events.ts";
import { Variable } from "../command/variables.ts";
import { compositeKind } from "../widgets/catalog.ts";
import { placeholderBehaviour } from "../widgets/controls/placeholder.ts";
import type { Behaviour } from "../widgets/model/contracts.ts";
import { coreIn } from "../widgets/model/core.ts";
import { Content, currentBehaviour, currentOf } from "../widgets/model/current.ts";
import type { Node } from "../widgets/model/node.ts";
import { Slot } from "../widgets/model/slot.ts";
import type { WithStores } from "../widgets/types/state.ts";
import { Calendar } from "./calendar.ts";
import { DateText } from "./date_text.ts";
import type { DateEntry, DateEntryOptions } from "../widgets/types/dateentry_types.ts";

/** The binding tag that comes between the program's bindings and those of all entries. */
const TAG = "DenotkDateEntry";
const MODIFIER = /^(Shift|Control|Alt|Meta|Super|Caps|Num|ISO)_/;

const TEXT = new Slot<DateText>();
const textOf = (node: Node): DateText => TEXT.get(node) ?? TEXT.set(node, new DateText(undefined));

/** The date that the entry's text stands for. It stays the same object for as long as it is the same date. */
class TypedDate extends Content {
  declare protected readonly core: Node;
  #date: Temporal.PlainDate | null = null;
  /** Whether the text is being written for the user, which would otherwise pass for the program's doing. */
  #picking = false;

  protected override check(value: unknown): Temporal.PlainDate | null {
    if (value === null) return null;
    if (!(value instanceof Temporal.PlainDate)) {
      throw new TypeError(`Cannot set "current": ${describe(value)} is neither a Temporal.PlainDate nor null`);
    }
    const date = value.calendarId === "iso8601" ? value : value.withCalendar("iso8601");
    if (date.year >= 0 && date.year <= 9999) return date;
    throw new RangeError(`Cannot set "current": the year is ${date.year}, and must be from 0 to 9999`);
  }

  override same(one: unknown, other: unknown): boolean {
    return one instanceof Temporal.PlainDate && other instanceof Temporal.PlainDate ? one.equals(other) : one === other;
  }

  protected override fallback(): null {
    return null;
  }

  protected override readTk(): Temporal.PlainDate | null {
    const date = textOf(this.core).read(this.core.ask("string", "get"));
    return date !== null && this.#date?.equals(date) ? this.#date : this.#date = date;
  }

  protected override writeTk(value: unknown): void {
    const date = this.#date = value as Temporal.PlainDate | null;
    this.core.run("state", "!invalid");
    this.#variable().set(date === null ? "" : textOf(this.core).write(date));
  }

  protected override watch(listener: () => void): Disposable {
    return this.#variable().watch(listener);
  }

  /** It holds the text, where that of other widgets holds the value. */
  #variable(): Variable {
    const { core } = this;
    if (this.holder === undefined) {
      const variable = this.holder = new Variable(core.app!.interp, core.ask("string", "get"));
      core.change(["-textvariable", variable.name]);
    }
    return this.holder as Variable;
  }

  /** Takes a date that the user has picked. */
  enter(date: Temporal.PlainDate): void {
    this.#picking = true;
    try {
      this.writeTk(this.readTk()?.equals(date) ? this.#date : date);
    } finally {
      this.#picking = false;
    }
  }

  override changed(byUser = false): void {
    const picked = this.#picking;
    this.#picking = false;
    super.changed(byUser || picked);
  }

  /** Spells the date out in full, or marks a text that is no date. */
  tidy(): void {
    const date = this.readTk();
    if (date !== null) this.writeTk(date);
    else this.core.run("state", this.core.ask("string", "get").trim() === "" ? "!invalid" : "invalid");
  }
}

const calendarOf = (node: Node) => node.window!.get(Calendar) as Calendar | undefined;
const close = (node: Node): void => node.window!.set(Calendar, undefined);

function open(node: Node): void {
  if (node.ask("boolean", "instate", "disabled")) return;
  const [app, window, current] = [node.app!, node.window!, currentOf(node, TypedDate)];
  app.run("::focus", node.path);
  const choose = (date: Temporal.PlainDate) => {
    close(node);
    current.enter(date);
  };
  window.set(Calendar, new Calendar(app, window, textOf(node), current.read() as Temporal.PlainDate | null, choose));
}

function pressedKey(node: Node, event: BoundEvent<unknown>): void {
  const key = event.keysym!.replace(/^KP_/, "");
  const calendar = calendarOf(node);
  if (calendar === undefined) {
    if (key === "Return" || key === "Enter") currentOf(node, TypedDate).tidy();
    if (key !== "Down" && key !== "F4") return;
    if (key === "F4" && event.alt) return;
    event.break();
    return open(node);
  }
  if (MODIFIER.test(key)) return;
  if (!event.alt && calendar.key(key, event.shift)) return event.break();
  // Any other key closes the calendar, and goes on to do what it does in an entry.
  close(node);
  if (["Escape", "F4", "Up", "Down"].includes(key)) event.break();
}

/** While the calendar is open, a click anywhere else comes to the entry, which holds the grab. */
function pressedButton(node: Node, event: BoundEvent<unknown>): void {
  if (calendarOf(node) !== undefined) close(node);
  else if (event.button === 1 && isOnArrow(node, event)) open(node);
  else return;
  event.break();
}

function isOnArrow(node: Node, { x, y }: BoundEvent<unknown>): boolean {
  return !/textarea|padding/.test(node.ask("string", "identify", "element", x, y)) &&
      x! > node.app!.ask("number", "::winfo", "width", node.path) / 2 || node.ask("boolean", "instate", "readonly");
}

function bindTag(app: Application): void {
  const owner = app.root.child(TAG);
  const on = (sequence: string, listener: (node: Node, event: BoundEvent<unknown>) => unknown) =>
    addBinding(app, owner, ["::bind", TAG], sequence, String, (event) => {
      const node = coreIn(app.windows.find(event.path)?.widget) as Node | undefined;
      if (node?.gone === false) listener(node, event);
    });
  on("<KeyPress>", pressedKey);
  on("<ButtonPress>", pressedButton);
  on("<B1-Motion>", (node, event) => calendarOf(node) && event.break());
  on("<Motion>", (node, event) => app.run("::ttk::setCursor", node.path, isOnArrow(node, event) ? "" : "text"));
  on("<KeyRelease>", (node) => currentOf(node, TypedDate).read() && node.run("state", "!invalid"));
  on("<Unmap>", close);
  on("<FocusOut>", (node) => {
    if (app.ask("string", "::focus") === node.path) return;
    close(node);
    if (!node.gone) currentOf(node, TypedDate).tidy();
  });
}

function dateBehaviour(): Behaviour<Node> {
  return {
    own: {
      locale: {
        get: (node) => textOf(node).locale,
        start: (node, locale) => TEXT.set(node, new DateText(locale ?? undefined)),
        set() {
          throw new TypeError(`Cannot set "locale" of the dateentry: it can only be given at creation`);
        },
      },
    },
    started(node) {
      if (node.get(node.option("placeholder")) === "") node.assign({ placeholder: textOf(node).write() });
    },
    prepare(node, options) {
      // The theme draws the parts of a widget when the first one is made, so there must have been a combobox.
      node.app!.run("::apply", "{} {destroy [ttk::combobox .denotk_combobox]}");
      options.style = "TCombobox";
      options.width ??= textOf(node).write().length + 2;
    },
    created(node) {
      const app = node.app!;
      if (app.root.get(TAG) === undefined) bindTag(app);
      const tags = app.ask({ list: "string" }, "::bindtags", node.path);
      app.run("::bindtags", node.path, tags.toSpliced(tags.indexOf("TEntry"), 0, TAG));
    },
  };
}

/**
 * A field for a date, which the user types in the order of their locale, or picks from a calendar. `current` is a
 * `Temporal.PlainDate`, or `null` while the field is empty or holds no date.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const due = tk.dateentry({ current: Temporal.PlainDate.from("2027-01-31") });
 * due.onChange((date) => console.log(date?.dayOfWeek));
 * tk.main([due]).show();
 * ```
 */
export function dateentry(options: WithStores<DateEntryOptions, "locale"> = {}): DateEntry {
  if (typeof Temporal === "undefined") {
    throw new Error("Cannot make the dateentry: this Deno has no Temporal. Upgrade it, or pass --unstable-temporal.");
  }
  const borrowed = ["font", "justify", "state", "takefocus", "width"];
  const behaviours = () => [dateBehaviour(), currentBehaviour(TypedDate), placeholderBehaviour()];
  return compositeKind("dateentry", "ttk.entry", borrowed, behaviours)(options);
}
