/** The table of Tk's own widgets: their commands, and the options and subcommands that take scripts. */

import { kindOfWindowClass, type TkWindow } from "../command/windows.ts";
import { ScriptHandler } from "../command/callbacks.ts";
import { withOptions } from "../command/options.ts";
import type { Owner } from "../command/owner.ts";
import { type Call, isCallback, misplacedCallback, optionName, type Rule, type Rules, send, wordsOf } from "./call.ts";
import {
  embeddedOwner,
  entriesOwner,
  freeHeadingHandlers,
  headingOwner,
  itemOwner,
  peek,
  tagsOwner,
} from "../command/part_handlers.ts";
import {
  ANSWER,
  AT_ONCE,
  BINDING,
  EFFECT,
  handlerOf,
  ONCE,
  type Places,
  placesOf,
  sendBorrowed,
  sendKeyed,
  sendReadable,
  sendScripts,
  VERDICT,
} from "./scripts.ts";

/** A call of a widget's command. */
export interface WidgetCall extends Call {
  /** What holds the widget's callbacks. */
  readonly owner: Owner;
  readonly kind: LtkWidgetType;
}

/** A type of widget. */
export interface LtkWidgetType {
  /** Its name in ltk, such as `"ttk_button"`. */
  readonly name: string;
  /** The command that creates one. */
  readonly command: string;
  /** Where that command and `configure` take scripts. */
  readonly places: Places;
  /** The subcommands that take or drop scripts. */
  readonly rules: Rules<WidgetCall>;
}

/** Tk refuses those that a widget lacks. */
const SCRIPT_OPTIONS = placesOf({
  command: EFFECT,
  invalidcommand: EFFECT,
  postcommand: EFFECT,
  takefocus: ANSWER,
  tearoffcommand: EFFECT,
  validatecommand: VERDICT,
  xscrollcommand: EFFECT,
  yscrollcommand: EFFECT,
});
const SYNONYMS = new Map([["vcmd", "validatecommand"], ["invcmd", "invalidcommand"]]);
const COMMAND = placesOf({ command: EFFECT });

/** The options of a call, with those among its words from `first` on, and a handler for each function. */
export function optionsOf(call: Call, first: number, places: Places): Record<string, unknown> {
  const options: Record<string, unknown> = Object.create(null);
  const add = (given: string, value: unknown) => {
    const name = !places.has(given) && places.has(SYNONYMS.get(given) ?? "") ? SYNONYMS.get(given)! : given;
    if (!isCallback(value)) return options[name] = value;
    const use = places.get(name);
    if (use === undefined) throw misplacedCallback(call.action, name);
    options[name] = handlerOf(value, use, call.action);
  };
  for (let i = first; i < call.words.length; i += 2) add(optionName(call.words[i])!, call.words[i + 1]);
  for (const name in call.options) add(name, call.options[name]);
  return options;
}

/** The index from which `words` are pairs of `-name value`, up to their end. */
export function startOfPairs(words: readonly unknown[]): number {
  let start = words.length;
  while (optionName(words[start - 2]) !== undefined) start -= 2;
  return start;
}

/** Sets options. Their callbacks are held under their names, as those of the widget objects are. */
export function configure(call: WidgetCall): unknown {
  if (startOfPairs(call.words) !== 1) return send(call);
  const { app, command, kind, owner } = call;
  const options = optionsOf(call, 1, kind.places);
  const scripts = Object.keys(options).filter((name) => options[name] instanceof ScriptHandler);
  const before = scripts.map((name) => peek(app, command, "cget", `-${name}`));
  try {
    return withOptions(owner, ["configure"], options, (words) => send(call, words));
  } catch (error) {
    // Canvases, scrollbars and many extensions keep the options that came before a bad one.
    before.forEach((script, i) => script !== undefined && peek(app, command, "configure", `-${scripts[i]}`, script));
    throw error;
  }
}

/** Runs a command whose word at `position` is a binding's script, which `owner` is to hold. */
export function sendBinding(call: Call, position: number, owner: () => Owner): unknown {
  if (call.words.length <= position) return send(call);
  const read = () => peek(call.app, call.command, ...call.words.slice(0, position));
  return sendReadable(call, new Map([[position, BINDING]]), owner(), read);
}

function mentions(call: Call, option: string): boolean {
  return wordsOf(call).some((word) => {
    const name = optionName(word);
    return name !== undefined && name !== "" && option.startsWith(name);
  });
}

/** The window whose command is called. The rules that ask for it are not those of images. */
const windowOf = (call: WidgetCall): TkWindow => call.owner as TkWindow;

/** A rule for a subcommand that gives scripts to a part of the widget. Without a function, nobody has to own one. */
function forPart(places: Places, owner: (call: WidgetCall, window: TkWindow) => Owner): Rule<WidgetCall> {
  return (call) => sendScripts(call, places, ({ callback }) => callback?.giveTo(owner(call, windowOf(call))));
}

const toEntry = forPart(COMMAND, ({ app }, menu) => entriesOwner(app, menu));

const MENU: Record<string, Rule<WidgetCall>> = { add: toEntry, insert: toEntry, entryconfigure: toEntry };

const CANVAS: Record<string, Rule<WidgetCall>> = {
  bind: forPart(placesOf({ 3: BINDING }), ({ app, words }, canvas) => {
    const id = /^\d/.test(String(words[1])) ? Number(words[1]) : NaN;
    return itemOwner(app, canvas, Number.isInteger(id) ? id : undefined);
  }),
};

const TAGS: Record<string, Rule<WidgetCall>> = {
  "tag bind": forPart(placesOf({ 4: BINDING }), ({ app }, window) => tagsOwner(app, window)),
};

const embed = forPart(placesOf({ create: ANSWER }), ({ app }, text) => embeddedOwner(app, text));

const TEXT: Record<string, Rule<WidgetCall>> = {
  ...TAGS,
  "window create": embed,
  "window configure": embed,
  dump: (call) => sendBorrowed({ ...call, optionsAt: 1 }, placesOf({ command: AT_ONCE })),
  search: (call) => send({ ...call, optionsAt: 1 }),
  sync: (call) => sendKeyed(call, placesOf({ command: ONCE }), call.owner, () => "sync -command"),
};

const THEMED: Record<string, Rule<WidgetCall>> = {
  instate: (call) => sendBorrowed(call, placesOf({ 2: AT_ONCE })),
};

const TREEVIEW: Record<string, Rule<WidgetCall>> = {
  ...TAGS,
  heading(call) {
    if (!mentions(call, "command")) return send(call);
    return sendKeyed(call, COMMAND, headingOwner(call.app, windowOf(call), call.words[1]), () => "command");
  },
  configure(call) {
    const result = configure(call);
    if (mentions(call, "columns") && wordsOf(call).length > 2) freeHeadingHandlers(windowOf(call));
    return result;
  },
};

const CLASSIC_NAMES = "button canvas checkbutton entry frame label labelframe listbox menu menubutton message " +
  "panedwindow radiobutton scale scrollbar spinbox text toplevel";
const THEMED_NAMES = "button checkbutton combobox entry frame label labelframe menubutton notebook panedwindow " +
  "progressbar radiobutton scale scrollbar separator sizegrip spinbox treeview";
const OWN_RULES: Record<string, Record<string, Rule<WidgetCall>> | undefined> = {
  canvas: CANVAS,
  menu: MENU,
  text: TEXT,
  ttk_treeview: TREEVIEW,
};

function kindOf(name: string, command: string, rules: Record<string, Rule<WidgetCall>>): LtkWidgetType {
  return {
    name,
    command,
    places: SCRIPT_OPTIONS,
    rules: new Map(Object.entries({ configure, ...rules, ...OWN_RULES[name] })),
  };
}

/** Tk's own widgets, by their names in ltk. */
export const KINDS: ReadonlyMap<string, LtkWidgetType> = new Map(
  [
    ...CLASSIC_NAMES.split(" ").map((name) => kindOf(name, `::${name}`, {})),
    ...THEMED_NAMES.split(" ").map((name) => kindOf(`ttk_${name}`, `::ttk::${name}`, THEMED)),
  ].map((kind) => [kind.name, kind]),
);

/** Serves any window that has no subcommands with scripts but those of the themed widgets. */
const PLAIN = kindOf("", "", THEMED);

/** The rules for a window that ltk did not make, by its class. */
export function kindOfClass(name: string): LtkWidgetType {
  return KINDS.get(kindOfWindowClass(name).replace(".", "_")) ?? PLAIN;
}
