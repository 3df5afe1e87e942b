/** The list of a menu's entries, which the menu and its entries both use. */

import { withoutWatching } from "../../command/command_watch.ts";
import { Slot } from "../model/slot.ts";
import type { MenuEntryCore } from "./entry.ts";
import type { Node } from "../model/node.ts";

/** What a menu keeps. */
export class Contents {
  /** The menu that has the entries. The copies that Tk makes, for menu bars and by tearing off, share its contents. */
  readonly menu: Node;
  /** Its entries in order. The tear-off line is not one. */
  readonly entries: MenuEntryCore[] = [];
  /** Told of each entry that is chosen, or whose radio group comes to choose it, if it is an option menu. */
  chosen: ((entry: MenuEntryCore) => void) | undefined = undefined;

  constructor(menu: Node) {
    this.menu = menu;
  }
}

const CONTENTS = new Slot<Contents>();

/** What a menu keeps. */
export const contentsOf = (menu: Node): Contents => CONTENTS.get(menu) ?? CONTENTS.set(menu, new Contents(menu));

/** Makes Tk's copy of a menu have the entries of its original. */
export function shareContents(copy: Node, original: Node): void {
  CONTENTS.set(copy, contentsOf(original));
}

/** The index in Tk of a menu's first entry. */
export function firstIndex(menu: Node): number {
  return menu.app === undefined ? Number(Boolean(menu.kept?.tearoff)) : Number(menu.ask("boolean", "cget", "-tearoff"));
}

/** Runs a subcommand that adds or deletes entries, which the caller accounts for. */
export function editMenu(menu: Node, words: unknown[]): void {
  withoutWatching(menu.window!, () => menu.run(...words));
}
