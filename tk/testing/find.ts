/** Finds widgets and menu entries by what a user sees of them. */

import { checkOptions, describe } from "../../ffi/internal.ts";
import type { Table } from "../widgets/types/table_types.ts";
import type { Kinds } from "../widgets/types/widgets.gen.ts";
import { CATALOG } from "../widgets/catalog.ts";
import type { AnyWidget, MenuEntry, OtherWidget } from "../widgets/types/objects.ts";
import { wrap } from "../widgets/wrap.ts";
import { classOf, isViewable, menuEntriesOf, shownTextOf, subtree } from "./inspect.ts";
import { failure, locate, type WidgetOrPath } from "./session.ts";

/** What {@linkcode find} gives for each kind. */
export interface Found extends Kinds {
  /** An entry of a menu. */
  menuentry: MenuEntry;
  /** A table. */
  table: Table;
  /** A window of a class that this package does not know. */
  other: OtherWidget;
}

/** What to look for. All that is given must fit. */
export interface Query<K extends keyof Found = keyof Found> {
  /** The whole text or label, a field's content or a window's title; or a pattern that it must contain. */
  text?: string | RegExp;
  /** The kind, such as `"button"`, `"ttk.button"` or `"menuentry"`. */
  kind?: K;
}

/** Throws unless a text to look for is a string or a pattern. */
export function checkPattern(wanted: unknown, action: string): void {
  if (wanted === undefined || typeof wanted === "string" || wanted instanceof RegExp) return;
  throw new TypeError(`Cannot ${action}: "text" is ${describe(wanted)}, and must be a string or a RegExp`);
}

/** Whether a text is the one wanted. */
export function fits(text: string | undefined, wanted: string | RegExp): boolean {
  return typeof wanted === "string" ? text === wanted : text !== undefined && text.search(wanted) >= 0;
}

function search(root: WidgetOrPath, query: Query): { found: AnyWidget | MenuEntry; visible: boolean }[] {
  checkOptions(query, ["text", "kind"], "search");
  const { text, kind } = query;
  checkPattern(text, "search");
  if (
    kind !== undefined && !["menuentry", "other", "main", "toplevel", "menu", "table", "dateentry"].includes(kind) &&
    !CATALOG.has(kind)
  ) {
    throw new TypeError(`Cannot search: ${describe(kind)} is no kind of widget`);
  }
  const [app, top] = locate(root, "search");
  return subtree(app, top).flatMap((path) => {
    const matches: (AnyWidget | MenuEntry)[] = [];
    const widget = wrap(path);
    if ((kind ?? widget.kind) === widget.kind && (text === undefined || fits(shownTextOf(app, path), text))) {
      matches.push(widget);
    }
    if ((kind ?? "menuentry") === "menuentry" && classOf(app, path) === "Menu") {
      for (const { index, label } of menuEntriesOf(app, path)) {
        if (text === undefined || fits(label, text)) matches.push(wrap(path, "menu").entry(index)!);
      }
    }
    return matches.map((found) => ({ found, visible: isViewable(app, path) }));
  });
}

/**
 * All widgets and menu entries that fit, hidden ones too, from `root` down. Its dialogs and toplevels count.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 * import { findAll } from "@denotk/tcltk/testing";
 *
 * using win = tk.main([tk.button("Save"), tk.button("Quit")]).show();
 * console.log(findAll(win, { kind: "button" }).map(({ text }) => text));
 * ```
 */
export function findAll<K extends keyof Found>(root: WidgetOrPath, query: Query<K> & { kind: K }): Found[K][];
/** All widgets and menu entries that fit, of any kind. */
export function findAll(root: WidgetOrPath, query?: Query): (AnyWidget | MenuEntry)[];
export function findAll(root: WidgetOrPath, query: Query = {}): unknown[] {
  return search(root, query).map(({ found }) => found);
}

/**
 * The one widget or menu entry that fits or, among several, the one that is on the screen. Throws otherwise.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 * import { find } from "@denotk/tcltk/testing";
 *
 * using win = tk.main([tk.button("Save"), tk.button("Quit")]).show();
 * find(win, { kind: "button", text: "Save" }).invoke();
 * ```
 */
export function find<K extends keyof Found>(root: WidgetOrPath, query: Query<K> & { kind: K }): Found[K];
/** The one widget or menu entry that fits, of any kind. */
export function find(root: WidgetOrPath, query: Query): AnyWidget | MenuEntry;
export function find(root: WidgetOrPath, query: Query): unknown {
  const all = search(root, query);
  const best = all.length > 1 ? all.filter(({ visible }) => visible) : all;
  if (best.length === 1) return best[0].found;
  const reason = all.length === 0 ? "nothing fits" : `${all.length} fit, and one is needed`;
  throw failure(`Cannot find ${Deno.inspect(query, { breakLength: Infinity })}: ${reason}`);
}
