/**
 * Runs a window's shortcuts. Tk gives a key to the focused widget, then to its class, and only then to the window, by
 * which time a text has acted on Ctrl+O. So while a key is delivered, a tag of ours stands before the class.
 */

import { beforeEvents, BREAK, defineCommand, keyCharacters, type Words, XEventType } from "../../ffi/internal.ts";
import { guarded } from "../command/handler_errors.ts";
import type { Owner } from "../command/owner.ts";
import { classOf, type DesktopApp, isEditable, toplevelOf } from "./desktop_app.ts";
import { fitOf, type KeyCombination, keyNamed, type Keystroke } from "./key_combination.ts";

/** A shortcut, and what it does. */
export interface Shortcut {
  readonly combination: KeyCombination;
  /** Whether it is in force in a toplevel now. */
  appliesIn(window: string): boolean;
  /** Does its work. It may be async. */
  run(): unknown;
}

const STRINGS = { list: "string" } as const;
/** Tk has read a window's tags by the time that it runs the first script, so that one can put them back. */
const [RESTORING_TAG, SHORTCUT_TAG] = ["DenotkRestore", "DenotkShortcut"];
const FIELD_CLASS = /^(Entry|Spinbox|Text|TEntry|TCombobox|TSpinbox)$/;
/** The named keys that a field needs, when they are pressed alone or with Shift. */
const FIELD_KEY = /^(Space|Backspace|Delete|Home|End|Left|Right|.)$/;
const TEXT_KEY = /^(Enter|Tab|Up|Down|PageUp|PageDown)$/;
/** The bits of an event's state for Alt and for Command or Super. */
const MASKS: Record<string, [alt: number, meta: number]> = { x11: [0x8, 0x40], win32: [0x20000, 0], aqua: [0x10, 0x8] };

function removeTags(app: DesktopApp, path: string): string[] {
  const tags = app.ask(STRINGS, "::bindtags", path);
  const own = tags.filter((tag) => tag !== RESTORING_TAG && tag !== SHORTCUT_TAG);
  if (own.length < tags.length) app.run("::bindtags", path, own);
  return own;
}

function insertTags(app: DesktopApp): void {
  const path = app.ask("string", "::focus");
  if (path === "") return;
  const tags = removeTags(app, path);
  // A window's own bindings come after its shortcuts, also when it has the focus itself.
  const place = app.toplevels.has(path) ? 0 : tags.indexOf(path) + 1;
  app.run("::bindtags", path, [RESTORING_TAG, ...tags.toSpliced(place, 0, SHORTCUT_TAG)]);
}

/** Only X11 tells what else is on a key. On Windows, the codes of letters and digits are the same in every layout. */
function charactersOf(app: DesktopApp, words: Words): string[] {
  const [keycode, state] = [words.at(1, "number"), words.at(2, "number")];
  if (app.windowingSystem === "x11") return keyCharacters(app.interp, keycode, state).map((c) => c || typedBy(words));
  const code = app.windowingSystem === "win32" ? /[A-Z\d]/.exec(String.fromCharCode(keycode))?.[0] : undefined;
  const typed = typedBy(words);
  if (code !== undefined && /[A-Z]/.test(code)) return [code, code];
  const plain = code ?? (state & 1 && !/\p{L}/u.test(typed) ? "" : typed);
  return [plain, state & 1 ? typed : plain === "=" ? "+" : ""];
}

/** The character of a key, from its text or else its symbol. */
function typedBy(words: Words): string {
  const text = words.at(5, "string");
  if (/^[^\p{C}\s]$/u.test(text)) return text;
  const symbol = words.at(4, "string");
  return Number(symbol) > 0x20 && Number(symbol) < 0x7f ? String.fromCharCode(Number(symbol)) : "";
}

function readKeystroke(app: DesktopApp, words: Words): Keystroke {
  const state = words.at(2, "number");
  const [alt, meta] = MASKS[app.windowingSystem].map((mask) => (state & mask) !== 0);
  const [shift, ctrl] = [(state & 0x1) !== 0, (state & 0x4) !== 0];
  return { shift, ctrl, alt, meta, keysym: words.at(3, "string"), characters: charactersOf(app, words) };
}

/** Whether the user is typing. A shortcut such as "Delete" or "?" must not take its key away from a field. */
function isTyping(app: DesktopApp, path: string, stroke: Keystroke): boolean {
  const kind = classOf(app, path);
  if (stroke.ctrl || stroke.alt || stroke.meta || !FIELD_CLASS.test(kind)) return false;
  const key = keyNamed(stroke.keysym);
  const needed = key === undefined || FIELD_KEY.test(key) || (kind === "Text" && TEXT_KEY.test(key));
  return needed && isEditable(app, path);
}

function dispatch(app: DesktopApp, shortcuts: Set<Shortcut>, words: Words): unknown {
  const path = words.at(0, "string");
  if (!app.windows.exists(path)) return;
  const stroke = readKeystroke(app, words);
  // Of two that fit equally well, the newer wins.
  const fitting = [...shortcuts].reverse()
    .map((shortcut) => ({ shortcut, fit: fitOf(shortcut.combination, stroke) }))
    .filter(({ fit }) => fit > 0)
    .sort((a, b) => b.fit - a.fit);
  if (fitting.length === 0 || isTyping(app, path, stroke)) return;
  const window = toplevelOf(app, path);
  const chosen = fitting.find(({ shortcut }) => shortcut.appliesIn(window))?.shortcut;
  if (chosen === undefined) return;
  guarded(() => chosen.run());
  return BREAK;
}

const all = new WeakMap<DesktopApp, Set<Shortcut>>();

function start(app: DesktopApp): Set<Shortcut> {
  const shortcuts = new Set<Shortcut>();
  all.set(app, shortcuts);
  defineCommand(app.interp, "::denotk::shortcut", (words) => dispatch(app, shortcuts, words));
  defineCommand(app.interp, "::denotk::restoreTags", (words) => void removeTags(app, words.at(0, "string")));
  app.run("::bind", RESTORING_TAG, "<Key>", "::denotk::restoreTags %W");
  app.run("::bind", SHORTCUT_TAG, "<Key>", "::denotk::shortcut %W %k %s %K %N %A");
  beforeEvents(app.interp, [XEventType.KEY_PRESS], () => shortcuts.size > 0 && insertTags(app));
  return shortcuts;
}

/** Puts a shortcut in force, until `owner` goes or has something else under `key`. */
export function addShortcut(app: DesktopApp, owner: Owner, key: unknown, shortcut: Shortcut): void {
  const shortcuts = all.get(app) ?? start(app);
  shortcuts.add(shortcut);
  owner.set(key, { free: () => void shortcuts.delete(shortcut) });
}
