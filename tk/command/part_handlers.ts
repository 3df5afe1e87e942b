/**
 * Frees the handlers of canvas items, tags, menu entries and headings when Tk lets go of them.
 *
 * Tk tells nobody that it has dropped a script. So once a part has a handler, its widget's commands are watched. The
 * scripts that a command may drop are read before it and after it, and the handlers that went missing are freed. This
 * needs no knowledge of how Tk spells sequences, numbers entries or appends, nor of who ran the command.
 */

import { afterCall, TclError } from "../../ffi/internal.ts";
import { type Callback, callbacksIn } from "./callbacks.ts";
import { watchCommands } from "./command_watch.ts";
import type { Owner } from "./owner.ts";
import type { Runner } from "./runner.ts";
import type { TkWindow } from "./windows.ts";

/** Gives scripts that Tk holds, one a line, or `undefined` if Tk cannot tell. */
export type ScriptReader = () => string | undefined;

// Each of these takes a widget and some more words, and gives scripts that the widget holds.
const ONE_SCRIPT = "{w args} { $w {*}$args }";
const TAG_SCRIPTS = `{w args} {
  join [lmap tag $args { join [lmap sequence [$w tag bind $tag] { $w tag bind $tag $sequence }] \\n }] \\n
}`;
const ENTRY_SCRIPTS = `{w} {
  set all {}
  set last [$w index end]
  for {set i 0} {[string is integer -strict $last] && $i <= $last} {incr i} {
    catch {append all [$w entrycget $i -command] \\n}
  }
  set all
}`;
const EMBEDDED_SCRIPTS = `{w} {
  join [lmap {key name at} [$w dump -window 1.0 end] { $w window cget $at -create }] \\n
}`;

function freeMissing(before: Callback[], read: ScriptReader): void {
  const after = new Set(callbacksIn(read() ?? ""));
  for (const old of before) if (!after.has(old)) old.free();
}

/** Does `change`, and frees those of `owner`'s handlers that `read` finds before it, and not after. */
export function freeingReplaced<T>(owner: Owner, read: ScriptReader, change: () => T): T {
  const before = owner.holdsAny ? callbacksIn(read() ?? "").filter((old) => owner.get(old) === old) : [];
  try {
    return change();
  } finally {
    if (before.length > 0) freeMissing(before, read);
  }
}

/** What Tk answers, or `undefined` if it refuses the question or the application has ended. */
export function peek(app: Runner, command: string, ...words: unknown[]): string | undefined {
  if (app.interp.closed) return undefined;
  try {
    return app.ask("string", command, ...words);
  } catch (error) {
    if (error instanceof TclError) return undefined;
    throw error;
  }
}

/** For just before a widget runs a command: frees the handlers that `lambda` finds now, and no longer afterwards. */
function freeDropped(app: Runner, window: TkWindow, lambda: string, ...words: string[]): void {
  const read = () => peek(app, "::apply", lambda, window.path, ...words);
  const before = callbacksIn(read() ?? "");
  if (before.length > 0) afterCall(() => freeMissing(before, read));
}

/** The same for a `bind` subcommand, which has `count` words when it sets a script. One that appends drops nothing. */
function freeRebound(app: Runner, window: TkWindow, args: string[], count: number): void {
  if (args.length !== count || args[count - 1].startsWith("+")) return;
  freeDropped(app, window, ONE_SCRIPT, ...args.slice(0, -1));
}

/** Who holds the handlers of a menu's entries. */
export function entriesOwner(app: Runner, menu: TkWindow): Owner {
  watchCommands(app, menu, "entry scripts", "enter", "^(d|entryco)", ([action, ...rest]) => {
    if (action.startsWith("d") || rest.some((word) => word.startsWith("-co"))) freeDropped(app, menu, ENTRY_SCRIPTS);
  });
  return menu;
}

/** Who holds the handlers of the tags of a text or treeview. */
export function tagsOwner(app: Runner, window: TkWindow): Owner {
  watchCommands(app, window, "tag scripts", "enter", "^ta", (args) => {
    const [, action = "", ...names] = args;
    if (action.startsWith("d")) freeDropped(app, window, TAG_SCRIPTS, ...names);
    else if (action.startsWith("b")) freeRebound(app, window, args, 5);
  });
  return window;
}

/** Who holds the handlers that create the windows embedded in a text. */
export function embeddedOwner(app: Runner, text: TkWindow): Owner {
  watchCommands(app, text, "embedded scripts", "enter", "^(del|r|w)", ([action, what = ""]) => {
    if (!action.startsWith("w") || what.startsWith("co")) freeDropped(app, text, EMBEDDED_SCRIPTS);
  });
  return text;
}

/** Frees the handlers of canvas items that have been deleted. */
export function freeItemHandlers(canvas: TkWindow, ids: Iterable<number>): void {
  const items = canvas.get("items") as Owner | undefined;
  if (items?.holdsAny) { for (const id of ids) items.set(id, undefined); }
}

const deletionListeners = new WeakMap<TkWindow, (ids: number[]) => void>();

/**
 * Who holds the handlers of a canvas's item, or with no `id` those of its tags, which Tk keeps for good. Items are too
 * many to read back, so each has an owner that goes with it. `onDeleted` hears of all items deleted from now on.
 */
export function itemOwner(app: Runner, canvas: TkWindow, id?: number, onDeleted?: (ids: number[]) => void): Owner {
  if (onDeleted !== undefined) deletionListeners.set(canvas, onDeleted);
  watchCommands(app, canvas, "item scripts", "enter", "^(de|bi)", (args) => {
    if (args[0].startsWith("b")) return freeRebound(app, canvas, args, 4);
    const found = args.slice(1).map((target) => peek(app, canvas.path, "find", "withtag", target)).join(" ");
    const ids = found.match(/\d+/g)?.map(Number) ?? [];
    freeItemHandlers(canvas, ids);
    deletionListeners.get(canvas)?.(ids);
  });
  return id === undefined ? canvas : canvas.child("items").child(id);
}

/**
 * Who holds the `command` of a treeview's heading, by whatever name or position its column is reached. A treeview is
 * not watched for this, which would slow each new row, so a handler that raw Tcl replaces stays until the next one.
 */
export function headingOwner(app: Runner, tree: TkWindow, column: unknown): Owner {
  const id = app.ask("string", tree.path, "column", column, "-id");
  return tree.child(column === "#0" || id === "#0" ? "tree heading" : "headings").child(id);
}

/** Frees the handlers of a treeview's headings when it has been given new columns, which come with new headings. */
export function freeHeadingHandlers(tree: TkWindow): void {
  tree.set("headings", undefined);
}
