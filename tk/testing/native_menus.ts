/**
 * Drives menus on Windows. Windows stops JavaScript for as long as one of its menus is open, so a test could never get
 * to its next step. Under the kit they do not open. It keeps a list of those that would be open instead, and does what
 * Tk does for each move: it runs `postcommand`, activates entries, sends `<<MenuSelect>>` and invokes.
 */

import { defineCommand } from "../../ffi/internal.ts";
import type { Application } from "../app/application.ts";
import { classOf, menuEntriesOf, optionOf, toplevelOf } from "./inspect.ts";

/** The two ways into a native menu: that of pop-ups and menu buttons, and that of Alt and F10. */
const INTERCEPT = `
proc ::tk::PostOverPoint {menu x y {entry {}}} {::denotk::holdMenu popup $menu $entry}
proc ::tk::WinMenuKey {window keysym} {::denotk::holdMenu key $window $keysym}`;

const F10 = 0xffc7;

/** The menus of an application that a user would see open. */
export class HeldMenus {
  readonly #app: Application;
  /** Outermost first. A menu bar counts as one. */
  #open: string[] = [];

  constructor(app: Application) {
    this.#app = app;
    defineCommand(app.interp, "::denotk::holdMenu", (words) => {
      const [how, path, detail] = words.from(0, "string");
      if (how === "key") return this.#enterBar(path, Number(detail));
      this.close();
      this.#post(path);
      if (detail !== "") this.#activate(path, detail);
    });
    app.interp.evaluate(INTERCEPT, "none");
  }

  /** Whether a menu is open. With no argument, whether any is. */
  isOpen(menu?: string): boolean {
    if (!this.#open.every((each) => this.#app.windows.exists(each))) this.#open = [];
    return menu === undefined ? this.#open.length > 0 : this.#open.includes(menu);
  }

  /** Closes them all, as a click elsewhere does. */
  close(): void {
    for (const menu of this.#open.splice(0)) if (this.#app.windows.exists(menu)) this.#activate(menu, "none");
  }

  /** Opens a window's menu bar. */
  openBar(bar: string): void {
    this.close();
    this.#post(bar);
  }

  #post(menu: string): void {
    const script = optionOf(this.#app, menu, "-postcommand");
    if (script) this.#app.run("::uplevel", "#0", script);
    this.#open.push(menu);
  }

  #activate(menu: string, index: number | string): void {
    this.#app.run(menu, "activate", index);
    // Tk sends no event to a menu that has no window yet, and asking for its id makes one.
    this.#app.run("::winfo", "id", menu);
    this.#app.run("::event", "generate", menu, "<<MenuSelect>>");
  }

  #isEnabled(menu: string, index: number): boolean {
    return menuEntriesOf(this.#app, menu).some((entry) => entry.index === index) &&
      this.#app.ask("string", menu, "entrycget", index, "-state") !== "disabled";
  }

  #submenu(menu: string, index: number): string | undefined {
    const app = this.#app;
    const submenu = app.ask("string", menu, "type", index) === "cascade" &&
      app.ask("string", menu, "entrycget", index, "-menu");
    return submenu && app.windows.exists(submenu) && classOf(app, submenu) === "Menu" ? submenu : undefined;
  }

  /** Moves onto an entry of an open menu, which closes the menus that hang from its other entries. */
  pointAt(menu: string, index: number): void {
    this.#open.length = this.#open.indexOf(menu) + 1;
    this.#activate(menu, index);
  }

  /** Clicks an entry of an open menu. A cascade opens, and any other entry closes the menus and runs. */
  choose(menu: string, index: number): void {
    this.pointAt(menu, index);
    if (!this.#isEnabled(menu, index)) return;
    const submenu = this.#submenu(menu, index);
    if (submenu !== undefined) return this.#post(submenu);
    this.close();
    // As from Tk's own handler, so that what the command throws is a background error.
    this.#app.run("::after", "idle", [menu, "invoke", index]);
  }

  #chooseByKey(menu: string, index: number | undefined): void {
    if (index === undefined) return;
    this.choose(menu, index);
    if (this.isOpen() && this.#open.at(-1) !== menu) this.#step(this.#open.at(-1)!, 1);
  }

  #underlined(menu: string, letter: string): number | undefined {
    return menuEntriesOf(this.#app, menu).find(({ index, label }) =>
      label[parseInt(this.#app.ask("string", menu, "entrycget", index, "-underline"))]?.toLowerCase() ===
      letter.toLowerCase()
    )?.index;
  }

  #enterBar(window: string, keysym: number): void {
    const bar = optionOf(this.#app, toplevelOf(this.#app, window), "-menu");
    if (!bar || this.isOpen()) return;
    const index = keysym === F10
      ? menuEntriesOf(this.#app, bar)[0]?.index
      : this.#underlined(bar, String.fromCharCode(keysym));
    if (index === undefined) return;
    this.openBar(bar);
    this.#chooseByKey(bar, index);
  }

  #active(menu: string): number | undefined {
    const index = parseInt(this.#app.ask("string", menu, "index", "active"));
    return index >= 0 ? index : undefined;
  }

  /** Activates the next entry that can be chosen, or with -1 the one before, going round at the ends. */
  #step(menu: string, by: 1 | -1): number | undefined {
    const indexes = menuEntriesOf(this.#app, menu).map(({ index }) => index).filter((index) =>
      this.#isEnabled(menu, index)
    );
    const at = indexes.indexOf(this.#active(menu) ?? -1);
    const next = indexes.at(at < 0 ? Math.min(by, 0) : (at + by) % indexes.length);
    if (next !== undefined) this.pointAt(menu, next);
    return next;
  }

  #isBar(menu: string): boolean {
    return [...this.#app.toplevels].some((window) => optionOf(this.#app, window, "-menu") === menu);
  }

  /** Gives the innermost open menu a key, by Tk's name for it. */
  press(key: string): void {
    const [first, menu] = [this.#open[0], this.#open.at(-1)!];
    const active = this.#active(menu);
    const onBar = this.#isBar(first);
    const isNested = this.#open.length > (onBar ? 2 : 1);
    if (key === "Up" || key === "Down") this.#step(menu, key === "Up" ? -1 : 1);
    else if (key === "Return" || key === "space") this.#chooseByKey(menu, active);
    else if (key === "Right" && active !== undefined && this.#submenu(menu, active)) this.#chooseByKey(menu, active);
    else if ((key === "Left" || key === "Escape") && isNested) this.#activate(this.#open.pop()!, "none");
    else if (key === "Escape") this.close();
    else if (key !== "Left" && key !== "Right") this.#chooseByKey(menu, this.#underlined(menu, key));
    else if (onBar) this.#chooseByKey(first, this.#step(first, key === "Left" ? -1 : 1));
  }
}

const held = new WeakMap<Application, HeldMenus>();

/** An application's menus, if they are Windows' own. From the first call on, they no longer open for real. */
export function heldMenus(app: Application): HeldMenus | undefined {
  if (app.windowingSystem === "win32" && !held.has(app)) held.set(app, new HeldMenus(app));
  return held.get(app);
}
