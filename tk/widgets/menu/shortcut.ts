/** A menu entry's `shortcut`. It works in each window from whose menu bar or menubuttons the entry can be reached. */

import { describe } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";
import { classOf, isViewable, toplevelOf } from "../../desktop/desktop_app.ts";
import { parseCombination, showCombination } from "../../desktop/key_combination.ts";
import { addShortcut } from "../../desktop/shortcuts.ts";
import type { Behaviour } from "../model/contracts.ts";
import type { MenuEntryCore } from "./entry.ts";

const ACTION = `set "shortcut" of the menu entry`;

/** The indexes of the cascades of one menu that open another. */
function cascadesTo(app: Application, outer: string, inner: string): number[] {
  const count = parseInt(app.ask("string", outer, "index", "end")) + 1 || 0;
  return Array.from({ length: count }, (_, index) => index).filter((index) =>
    app.ask("string", outer, "type", index) === "cascade" &&
    app.ask("string", outer, "entrycget", index, "-menu") === inner
  );
}

/** Whether a user in a window could open a menu. Its `postcommand` runs, since that may enable or disable entries. */
function canOpen(app: Application, menu: string, window: string): boolean {
  const owner = app.ask("string", "::winfo", "parent", menu);
  const kind = classOf(app, owner);
  const isEnabled = (...words: unknown[]) => app.ask("string", owner, ...words, "-state") !== "disabled";
  let reached = app.toplevels.has(window) && app.ask("string", window, "cget", "-menu") === menu;
  if (!reached && kind === "Menu") {
    reached = canOpen(app, owner, window) && app.windows.exists(menu) &&
      cascadesTo(app, owner, menu).some((index) => isEnabled("entrycget", index));
  } else if (!reached && /^T?Menubutton$/.test(kind)) {
    reached = toplevelOf(app, owner) === window && isViewable(app, owner) &&
      app.ask("string", owner, "cget", "-menu") === menu &&
      (kind === "Menubutton" ? isEnabled("cget") : app.ask("boolean", owner, "instate", "!disabled"));
  }
  if (reached) app.run("::uplevel", "#0", app.ask("string", menu, "cget", "-postcommand"));
  return reached;
}

/** Puts an entry's shortcut in force for as long as the entry is in Tk. */
export function watchShortcut(entry: MenuEntryCore): void {
  const { app, shortcut } = entry;
  if (app === undefined) return;
  if (shortcut === null) return entry.owner().set("shortcut", undefined);
  addShortcut(app, entry.owner(), "shortcut", {
    combination: parseCombination(shortcut, ACTION),
    appliesIn: (window) =>
      !entry.gone && canOpen(app, entry.menu!.path, window) && !entry.gone && entry.app !== undefined &&
      entry.menu!.ask("string", "entrycget", entry.word(), "-state") !== "disabled",
    run: () => entry.menu!.run("invoke", entry.word()),
  });
}

function setShortcut(entry: MenuEntryCore, value: unknown): void {
  if (value !== null && typeof value !== "string") {
    throw new TypeError(`Cannot ${ACTION}: ${describe(value)} is not a string such as "Mod+S"`);
  }
  entry.configure({ accelerator: value ? showCombination(parseCombination(value, ACTION)) : "" });
  entry.shortcut = value || null;
  watchShortcut(entry);
}

/** What an entry that can be chosen has. */
export function shortcutBehaviour(): Behaviour<MenuEntryCore> {
  return { own: { shortcut: { get: (entry) => entry.shortcut, set: setShortcut } } };
}
