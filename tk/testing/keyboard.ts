/** The keyboard. Keys go to the widget that has the focus, through all its bindings, as a user's do. */

import { checkOptions, checkString, TclError } from "../../ffi/internal.ts";
import type { Application } from "../app/application.ts";
import { isInside, toplevelOf } from "./inspect.ts";
import { heldMenus } from "./native_menus.ts";
import {
  checkReachable,
  dispatch,
  failure,
  generate,
  locate,
  prepareForInput,
  settle,
  type WidgetOrPath,
} from "./session.ts";

/** Options of {@linkcode type}. */
export interface TypeOptions {
  /** Select all that the widget holds first, so that the text replaces it. */
  replace?: boolean;
}

const NAMED_KEYS: Record<string, string> = { "\n": "Return", "\r": "Return", "\t": "Tab", "\b": "BackSpace" };

/**
 * Tk can make up events only for the keys that the keyboard has. For any other character this sends a key with no
 * name (a keycode that the system leaves unused), while the bindings that ask for its text (`%A`) are pointed at the
 * character.
 */
const COMPOSE = `{window char keycode} {
  set ::denotk::typed $char
  set tags [bindtags $window]
  set swap {{tags old new} {
    foreach tag $tags {
      foreach event {<KeyPress> <KeyRelease>} {
        catch {bind $tag $event [string map [list $old $new] [bind $tag $event]]}
      }
    }
  }}
  apply $swap $tags %A {\${::denotk::typed}}
  try {
    event generate $window <KeyPress> -keycode $keycode
    if {[winfo exists $window]} {event generate $window <KeyRelease> -keycode $keycode}
  } finally {
    apply $swap $tags {\${::denotk::typed}} %A
    unset ::denotk::typed
  }
}`;

/** The name of a sign's key, so that "+" need not be spelt "plus". X11 has one made from each character's number. */
function keysymOf(app: Application, sign: string): string {
  if (app.windowingSystem === "x11") return `U${sign.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return { " ": "space", "-": "minus", "<": "less", ">": "greater" }[sign] ?? sign;
}

/** The keys of one step. They follow the focus, which is taken back if another application gets it. */
class Keyboard {
  readonly #app: Application;
  readonly #action: string;
  #path: string;

  /** Gives a widget the focus. A window passes it to the widget in it that last had it, or to its open menu. */
  constructor(widget: WidgetOrPath, action: string) {
    const [app, path] = locate(widget, action);
    [this.#app, this.#path, this.#action] = [app, path, action];
    if (toplevelOf(app, path) === path) {
      const focus = app.ask("string", "::focus");
      const inMenu = focus !== "" && isInside(focus, path) && !app.toplevels.has(toplevelOf(app, focus));
      this.#path = inMenu ? focus : app.ask("string", "::focus", "-lastfor", path);
    }
    checkReachable(app, action, this.#path);
    app.run("::focus", "-force", this.#path);
  }

  #focus(): string {
    const app = this.#app;
    const focus = app.windows.exists(".") ? app.ask("string", "::focus") : "";
    if (focus !== "") return this.#path = focus;
    if (!app.windows.exists(this.#path)) throw failure(`Cannot ${this.#action} the widget: it has been destroyed`);
    const last = app.ask("string", "::focus", "-lastfor", this.#path);
    app.run("::focus", "-force", last);
    return this.#path = last;
  }

  /** Sends one event. */
  send(sequence: string): void {
    generate(this.#app, this.#focus(), sequence);
  }

  /** Presses a key and lets it go. */
  stroke(modifiers: string, key: string): void {
    const keysym = /^\W$/.test(key) ? keysymOf(this.#app, key) : key;
    const menus = heldMenus(this.#app);
    if (menus?.isOpen()) return menus.press(keysym);
    this.send(`<${modifiers}KeyPress-${keysym}>`);
    if (this.#app.windows.exists(this.#path)) this.send(`<${modifiers}KeyRelease-${keysym}>`);
  }

  /** Types one character. */
  write(char: string): void {
    // On Windows, Tk takes brackets for keys of the number pad, and in many layouts the accents are dead keys.
    const hasKey = /[ -~]/.test(char) && (this.#app.windowingSystem !== "win32" || !/[()^~`]/.test(char));
    const key = NAMED_KEYS[char] ?? (hasKey ? char : undefined);
    try {
      if (key !== undefined) return this.stroke("", key);
    } catch (error) {
      // This keyboard has no key for it.
      if (!(error instanceof TclError)) throw error;
    }
    dispatch(this.#app, "::apply", COMPOSE, this.#focus(), char, this.#app.windowingSystem === "x11" ? 8 : 0x88);
  }
}

/**
 * Gives a widget the focus, and types at its cursor, key by key. `"\n"` is Return and `"\t"` is Tab. Validation and
 * bindings apply, and what is disabled or read-only stays as it is.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 * import { find, type } from "@denotk/tcltk/testing";
 *
 * using win = tk.main([tk.entry("draft")]).show();
 * await type(find(win, { text: "draft" }), "Zoë", { replace: true });
 * ```
 */
export async function type(widget: WidgetOrPath, text: string, options: TypeOptions = {}): Promise<void> {
  checkString(text, "type", "the text");
  checkOptions(options, ["replace"], "type");
  await prepareForInput();
  const keyboard = new Keyboard(widget, "type into");
  await settle();
  if (options.replace) keyboard.send("<<SelectAll>>");
  for (const char of options.replace && text === "" ? "\b" : text.replaceAll("\r\n", "\n")) {
    keyboard.write(char);
    await settle();
  }
}

/**
 * Gives a widget the focus, and presses keys, named as in Tk and parted by spaces: `"Return"`, `"Control-s"`,
 * `"Down Down space"`. Given a window, it leaves the focus where it is in that window.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 * import { press } from "@denotk/tcltk/testing";
 *
 * using win = tk.main([]).show();
 * win.shortcut("Ctrl+S", () => console.log("saved"));
 * await press(win, "Control-s");
 * ```
 */
export async function press(widget: WidgetOrPath, keys: string | readonly string[]): Promise<void> {
  const names = [keys].flat().flatMap((each) => {
    checkString(each, "press", "a key");
    return each.replaceAll("><", "> <").split(" ").filter((name) => name !== "");
  });
  if (names.length === 0) throw new TypeError(`Cannot press: no key is named (the space bar is "space")`);
  await prepareForInput();
  const keyboard = new Keyboard(widget, "press keys in");
  await settle();
  for (const name of names) {
    const [, modifiers, key] = /^((?:\w+-)*?)(?:Key-|KeyPress-)?([^-]+|.)$/.exec(name.replace(/^<(.+)>$/, "$1")) ?? [];
    try {
      keyboard.stroke(modifiers ?? "", key ?? name);
    } catch (cause) {
      if (!(cause instanceof TclError)) throw cause;
      const examples = `"Return", "F3" or "Control-s"`;
      throw new TypeError(`Cannot press "${name}": ${cause.message}. Keys are named like ${examples}`, { cause });
    }
    await settle();
  }
}
