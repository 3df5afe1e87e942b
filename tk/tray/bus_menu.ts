/** Offers a menu on D-Bus, in the protocol `com.canonical.dbusmenu`, so that the panel can draw it in its own look. */

import type { BusMessage, BusValues, SessionBus } from "../../ffi/desktop/mod.ts";
import type { Application } from "../app/application.ts";
import { watchCommands, withoutWatching } from "../command/command_watch.ts";
import { guarded } from "../command/handler_errors.ts";
import { desktopText } from "../notify/hand_over.ts";

/** Where the menu is on the bus. */
export const BUS_MENU = { path: "/Menu", interface: "com.canonical.dbusmenu" } as const;

/** Lists a menu's entries. Each has its index, type, label, underlined letter, state, menu, and whether it is on. */
const ENTRIES = `{menu} {
  set entries {}
  for {set i 0} {[string is integer -strict [$menu index end]] && $i <= [$menu index end]} {incr i} {
    set type [$menu type $i]
    if {$type eq "tearoff"} continue
    set option {}
    foreach row [$menu entryconfigure $i] { dict set option [lindex $row 0] [lindex $row end] }
    set option [dict merge {-label "" -underline "" -state normal -menu "" -variable "" -onvalue "" -value ""} $option]
    set name [dict get $option -variable]
    set on [expr {$name ne "" && [info exists ::$name] &&
      [set ::$name] eq [dict get $option [expr {$type eq "checkbutton" ? "-onvalue" : "-value"}]]}]
    lappend entries [list $i $type {*}[lmap key {-label -underline -state -menu} { dict get $option $key }] $on]
  }
  return $entries
}`;
const TOGGLES: Record<string, string> = { checkbutton: "checkmark", radiobutton: "radio" };
const DEEPEST = 16;

/** Values by name, each with its signature. */
export type BusProperties = Record<string, [signature: string, value: unknown]>;

interface Item {
  readonly id: number;
  readonly properties: BusProperties;
  readonly children: Item[];
  /** The menu that it opens, if any. */
  readonly submenu?: string;
  readonly invoke?: () => void;
}

/** Answers a call that asks for properties, or gives `undefined` for any other. */
export function answerProperties(
  { member, values }: BusMessage,
  properties: () => BusProperties,
): BusValues | undefined {
  if (member === "GetAll") return ["a{sv}", properties()];
  const value = member === "Get" ? properties()[values[1] as string] : undefined;
  return Array.isArray(value) ? ["v", value] : undefined;
}

/** An underscore marks the letter after it, so a real one is doubled. */
function labelOf(text: string, underline: string): string {
  const marked = underline === "" ? -1 : Number(underline);
  return [...desktopText(text)].map((letter, at) => (at === marked || letter === "_" ? "_" : "") + letter).join("");
}

let offers = 0;

/** The offer of one menu. The panel keeps a copy, and is told whenever that has become stale. */
export class BusMenu {
  readonly #app: Application;
  readonly #bus: SessionBus;
  readonly #path: string;
  readonly #key = `tray ${++offers}`;
  /** An entry's id stays the same while its place and label do, so a click on a stale copy chooses no other entry. */
  #ids = new Map<string, number>();
  #lastId = 0;
  #items = new Map<number, Item>();
  #revision = 0;
  #shown = "";
  #isStale = false;

  constructor(app: Application, bus: SessionBus, path: string) {
    [this.#app, this.#bus, this.#path] = [app, bus, path];
    // Once the offer has ended, changes no longer count.
    bus.closed.then(() => this.#isStale = true);
    bus.serve(BUS_MENU.path, (call) => this.#answer(call));
    this.#refresh();
  }

  #read(menu: string, ids: Map<string, number>, depth: number): Item[] {
    const app = this.#app;
    if (depth > DEEPEST || !app.windows.exists(menu)) return [];
    const window = app.windows.get(menu);
    watchCommands(app, window, this.#key, "leave", "^(ad|d|entryco|ins|inv)", () => this.#changed());
    let entries: string[][] = [];
    withoutWatching(window, () => entries = app.ask({ list: { list: "string" } }, "::apply", ENTRIES, menu));
    return entries.map(([index, type, label, underline, state, submenu, on]) => {
      const key = `${menu} ${index} ${label}`;
      const id = ids.set(key, this.#ids.get(key) ?? ++this.#lastId).get(key)!;
      const properties: BusProperties = type === "separator"
        ? { type: ["s", "separator"] }
        : { label: ["s", labelOf(label, underline)], enabled: ["b", state !== "disabled"] };
      if (type in TOGGLES) {
        Object.assign(properties, { "toggle-type": ["s", TOGGLES[type]], "toggle-state": ["i", Number(on)] });
      }
      if (type === "cascade") properties["children-display"] = ["s", "submenu"];
      const children = type === "cascade" ? this.#read(submenu, ids, depth + 1) : [];
      const item = { id, properties, children, submenu, invoke: () => app.run(menu, "invoke", index) };
      this.#items.set(id, item);
      return item;
    });
  }

  #changed(): void {
    if (this.#isStale) return;
    this.#isStale = true;
    queueMicrotask(() => guarded(() => this.#refresh()));
  }

  /** Reads the menu again, and tells whether it has changed. */
  #refresh(): boolean {
    this.#isStale = false;
    const ids = new Map<string, number>();
    this.#items = new Map();
    const children = this.#read(this.#path, ids, 0);
    this.#ids = ids;
    this.#items.set(0, { id: 0, properties: { "children-display": ["s", "submenu"] }, children, submenu: this.#path });
    const [before, now] = [this.#shown, this.#shown = JSON.stringify(children)];
    if (now === before) return false;
    this.#bus.emit(BUS_MENU, "LayoutUpdated", ["ui", ++this.#revision, 0]);
    // Some panels read only the ids again at that signal.
    const all = [...this.#items.values()].map(({ id, properties }) => [id, properties]);
    this.#bus.emit(BUS_MENU, "ItemsPropertiesUpdated", ["a(ia{sv})a(ias)", all, []]);
    return true;
  }

  #layout({ id, properties, children }: Item, depth: number): unknown[] {
    return [id, properties, depth === 0 ? [] : children.map((child) => ["(ia{sv}av)", this.#layout(child, depth - 1)])];
  }

  #aboutToShow(id: unknown): boolean {
    const submenu = this.#items.get(id as number)?.submenu;
    if (submenu && this.#app.windows.exists(submenu)) {
      this.#app.run("::uplevel", "#0", this.#app.ask("string", submenu, "cget", "-postcommand"));
    }
    return this.#refresh();
  }

  #event([id, kind]: unknown[]): void {
    // The panel has its answer first, in case the entry ends the program.
    if (kind === "clicked") {
      queueMicrotask(() => guarded(() => (this.#refresh(), this.#items.get(id as number)?.invoke?.())));
    }
  }

  #answer(call: BusMessage): BusValues | undefined {
    const [first, second] = call.values;
    const item = this.#items.get(first as number);
    switch (call.member) {
      case "GetLayout":
        return item && ["u(ia{sv}av)", this.#revision, this.#layout(item, second as number)];
      case "GetGroupProperties": {
        const wanted = [...this.#items.values()].filter(({ id }) =>
          (first as number[]).length === 0 || (first as number[]).includes(id)
        );
        return ["a(ia{sv})", wanted.map(({ id, properties }) => [id, properties])];
      }
      case "GetProperty":
        return item?.properties[second as string] && ["v", item.properties[second as string]];
      case "Event":
        return this.#event(call.values), [""];
      case "EventGroup":
        return (first as unknown[][]).forEach((event) => this.#event(event)), ["ai", []];
      case "AboutToShow":
        return ["b", this.#aboutToShow(first)];
      case "AboutToShowGroup":
        return ["aiai", (first as number[]).filter((id) => this.#aboutToShow(id)), []];
      default:
        return answerProperties(call, () => ({
          Version: ["u", 3],
          Status: ["s", "normal"],
          TextDirection: ["s", "ltr"],
        }));
    }
  }
}
