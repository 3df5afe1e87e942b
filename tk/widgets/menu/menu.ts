/** Menus: the list of their entries, kept in step with Tk's whoever changes it. */

import type { Menu } from "../types/widgets.gen.ts";
import { contentsOf, firstIndex, shareContents } from "./contents.ts";
import { describe } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";
import { indexOrNull } from "../schema/result_codecs.ts";
import { coreIn, type Face, STRINGS } from "../model/core.ts";
import { watchCommands } from "../../command/command_watch.ts";
import { atomically, quietly, record } from "../model/transaction.ts";
import { entryKind, MenuEntryCore } from "./entry.ts";
import { toWord } from "../schema/subcommands.ts";
import { isSkipped, type Node, nodeOf } from "../model/node.ts";
import type { Behaviour, MethodsOf } from "../model/contracts.ts";
import { nodeAt } from "../model/lookup.ts";

function entryIn(value: unknown, action: string): MenuEntryCore {
  const entry = coreIn(value);
  if (entry instanceof MenuEntryCore) return entry;
  throw new TypeError(`Cannot ${action}: ${describe(value)} is not a menu entry`);
}

/** The place in `entries` that an index names: -1 for the tear-off line, and `null` for nothing. */
function positionOf(menu: Node, index: unknown, use: string): number | null {
  const { entries } = contentsOf(menu);
  const isLive = menu.live(use) !== undefined;
  if (index === "end" || index === "last") return entries.length - 1;
  if (typeof index === "number" && Number.isInteger(index)) return index < 0 ? null : index - firstIndex(menu);
  if (typeof index === "object" && index !== null) return entryIn(index, `use "${use}"`).positionIn(menu);
  if (!isLive) throw menu.notYet(use);
  const found = indexOrNull(menu.ask("string", "index", index));
  return found === null ? null : found - firstIndex(menu);
}

function entryAt(menu: Node, index: unknown, use: string): MenuEntryCore {
  const entry = contentsOf(menu).entries[positionOf(menu, index, use) ?? -1];
  if (entry === undefined) throw new RangeError(`Cannot use "${use}": the menu has no entry at ${describe(index)}`);
  return entry;
}

/** Adds entries before a place in the list, by default at its end. */
export function addEntries(target: Node, given: unknown[], position = Infinity): void {
  const isLive = target.live("add") !== undefined;
  const { menu, entries } = contentsOf(target);
  const start = Math.min(Math.max(position, 0), entries.length);
  atomically(() => {
    for (const [offset, value] of given.entries()) {
      const entry = entryIn(value, "add the entry");
      entry.live("add");
      if (entry.menu !== undefined) {
        throw new Error("Cannot add the menu entry: it is in a menu already. Remove it first.");
      }
      entries.splice(start + offset, 0, entry);
      record({ rollback: () => entry.leaveMenu() });
      entry.enterMenu(menu);
      if (isLive) entry.realise(start + offset);
    }
  });
}

function insert(menu: Node, index: unknown, ...given: unknown[]): void {
  const position = index === "end" || index === "last" ? Infinity : positionOf(menu, index, "insert");
  if (position === null) throw new RangeError(`Cannot insert: the menu has no place at ${describe(index)}`);
  addEntries(menu, given, position);
}

function deleteEntries(menu: Node, first: unknown, last: unknown = first): void {
  const [from, to] = [first, last].map((index) => positionOf(menu, index, "delete"));
  if (from === null || to === null) return;
  for (const entry of contentsOf(menu).entries.slice(Math.max(from, 0), to + 1).reverse()) entry.destroy();
}

function popup(menu: Node, widget: unknown, x: number, y: number, entry?: unknown): void {
  const over = nodeOf(widget, "pop the menu up");
  const app = over.need("popup");
  if (!Number.isFinite(x) || !Number.isFinite(y)) {
    throw new TypeError(`Cannot pop the menu up: ${describe(x)} and ${describe(y)} must both be numbers`);
  }
  atomically(() => {
    // It belongs to the window, so that it can serve widgets that come and go.
    if (menu.live("popup") === undefined && menu.parent === undefined) {
      nodeAt(menu.catalog, app, app.ask("string", "::winfo", "toplevel", over.path)).adopt(menu);
    }
    menu.realise();
  });
  const [left, top] = ["rootx", "rooty"].map((edge) => app.ask("number", "::winfo", edge, over.path));
  const words = [menu.path, Math.round(left + x), Math.round(top + y), toWord(entry, menu)];
  if (app.windowingSystem === "x11") return app.run("::tk_popup", ...words);
  // Elsewhere the command returns only when the menu has closed, so it waits until the caller is done.
  if (entry !== undefined) menu.run("index", words[3]);
  app.run("::after", 0, ["::apply", ["menu args", "if {[winfo exists $menu]} {tk_popup $menu {*}$args}"], ...words]);
}

function countInTk(menu: Node): number {
  return (indexOrNull(menu.ask("string", "index", "end")) ?? -1) + 1 - firstIndex(menu);
}

/** Makes objects for entries that a script has added. */
function takeOver(menu: Node, position: number, count: number): void {
  for (let at = position; at < position + count; at++) {
    const entry = new MenuEntryCore(entryKind(menu.ask("string", "type", at + firstIndex(menu))));
    contentsOf(menu).entries.splice(at, 0, entry);
    entry.standIn(contentsOf(menu).menu);
  }
}

/**
 * Runs when Tk has copied a menu, before it gives the copy the original's binding tag. Tk 8.6.13 drops the copy's own
 * tag, and then adds none, so no handler would run. And Tk copies the scripts too, so ours would run twice.
 */
const MEND_COPY = `{command status args} {
  if {$status != 0} return
  set copy [lindex $command 2]
  if {$copy ni [bindtags $copy]} { bindtags $copy [linsert [bindtags $copy] 0 $copy] }
  foreach sequence [bind $copy] {
    set lines [split [bind $copy $sequence] \\n]
    bind $copy $sequence [join [lsearch -all -inline -not $lines ::denotk::call*] \\n]
  }
}`;

const mended = new WeakSet<Application>();

function mendCopies(app: Application): void {
  if (mended.has(app)) return;
  mended.add(app);
  app.run("::auto_load", "::tk::MenuDup");
  app.run("::trace", "add", "execution", "::tk::MenuDup", "leave", ["::apply", MEND_COPY]);
}

/** The menu that this one is Tk's copy of, if any. Tk gives a copy the bindings of its original. */
function originalOf(menu: Node): Node | undefined {
  const app = menu.app!;
  const [, second = ""] = app.ask(STRINGS, "::bindtags", menu.path);
  if (!app.windows.exists(second) || app.ask("string", "::winfo", "class", second) !== "Menu") return undefined;
  return second === menu.path ? undefined : nodeAt(menu.catalog, app, second);
}

/** Follows what scripts add and delete. The index is read before the command, and the number of entries after it. */
function followScripts(menu: Node): void {
  const { entries } = contentsOf(menu);
  const pattern = "^(ad|d|ins)";
  let position = 0;
  watchCommands(menu.app!, menu.window!, "before edits", "enter", pattern, ([action, index]) => {
    const atEnd = action.startsWith("a") || (action.startsWith("i") && (index === "end" || index === "last"));
    position = entries.length;
    if (!atEnd) {
      quietly(() => position = Math.max(0, positionOf(menu, /^\d+$/.test(index) ? Number(index) : index, "") ?? 0));
    }
  });
  watchCommands(menu.app!, menu.window!, "after edits", "leave", pattern, () => {
    const added = countInTk(menu) - entries.length;
    if (added > 0) takeOver(menu, Math.min(position, entries.length), added);
    for (const entry of entries.slice(position, position - Math.min(added, 0))) entry.free();
  });
}

/** What a menu has. */
export function menuBehaviour(): Behaviour<Node> {
  const faces = (menu: Node): Face[] => contentsOf(menu).entries.map(({ face }) => face);
  return {
    own: { entries: { get: faces, set() {} } },
    methods: {
      add: (menu, ...entries: unknown[]) => addEntries(menu, entries.filter((entry) => !isSkipped(entry))),
      insert,
      delete: deleteEntries,
      remove: (menu, entry: unknown) => entryAt(menu, entryIn(entry, "remove the entry").face, "remove").takeOut(),
      entry: (menu, index: unknown) => contentsOf(menu).entries[positionOf(menu, index, "entry") ?? -1]?.face ?? null,
      entryconfigure: (menu, index: unknown, options: unknown) =>
        entryAt(menu, index, "entryconfigure").configure(options),
      entrycget(menu, index: unknown, name: string) {
        const entry = entryAt(menu, index, "entrycget");
        return entry.get(entry.option(name));
      },
      popup,
    } satisfies MethodsOf<Node, Menu>,
    // Tk 8.6 has the line by default, and Tk 9 does not.
    prepare: (_, options) => void (options.tearoff ??= false),
    created(menu) {
      mendCopies(menu.app!);
      for (const [position, entry] of [...contentsOf(menu).entries.entries()]) entry.realise(position);
      followScripts(menu);
    },
    wrapped(menu) {
      mendCopies(menu.app!);
      const original = originalOf(menu);
      if (original !== undefined) shareContents(menu, original);
      else takeOver(menu, 0, countInTk(menu));
      followScripts(menu);
    },
    ended(menu) {
      const contents = contentsOf(menu);
      if (contents.menu === menu) contents.entries.splice(0).forEach((entry) => entry.free());
    },
  };
}
