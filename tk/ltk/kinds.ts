/** The table of Tk's own widgets: their commands, and the options and subcommands that take scripts. */

import { kindOfWindowClass } from "../command/windows.ts";
import { ScriptHandler } from "../command/callbacks.ts";
import { withOptions } from "../command/options.ts";
import type { Owner } from "../command/owner.ts";
import {
  type Call,
  isCallback,
  misplacedCallback,
  optionName,
  peek,
  type Rule,
  type Rules,
  send,
  wordsOf,
} from "./call.ts";
import {
  ANSWER,
  AT_ONCE,
  BINDING,
  EFFECT,
  freeingReplaced,
  handlerOf,
  ONCE,
  type Places,
  placesOf,
  sendBorrowed,
  sendKeyed,
  sendOwned,
  sendReadable,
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

/** Reads scripts back, one a line: `script` for each `$item` of `items`. Both are ours, and can use `$w` and `$args`. */
function reader({ app, command }: Call, items: string, script: string, ...args: unknown[]): () => string | undefined {
  const body = `set all {}; foreach item ${items} {catch {append all ${script} \\n}}; set all`;
  return () => peek(app, "::apply", ["w args", body], command, ...args);
}

function mentions(call: Call, option: string): boolean {
  return wordsOf(call).some((word) => {
    const name = optionName(word);
    return name !== undefined && name !== "" && option.startsWith(name);
  });
}

const ENTRY_SCRIPTS = `
set all {}
set last [$w index end]
for {set i 0} {[string is integer -strict $last] && $i <= $last} {incr i} {
    catch {append all [$w entrycget $i -command] \\n}
}
set all`;

function entryScripts(call: Call): () => string | undefined {
  return () => peek(call.app, "::apply", ["w", ENTRY_SCRIPTS], call.command);
}

const MENU: Record<string, Rule<WidgetCall>> = {
  add: (call) => sendOwned(call, COMMAND, call.owner),
  insert: (call) => sendOwned(call, COMMAND, call.owner),
  entryconfigure: (call) =>
    mentions(call, "command") ? sendReadable(call, COMMAND, call.owner, entryScripts(call)) : send(call),
  delete: (call) => freeingReplaced(call.owner, entryScripts(call), () => send(call)),
};

/** Tk keeps the bindings of a canvas's tag for good, and those of an item until the item is deleted. */
const CANVAS: Record<string, Rule<WidgetCall>> = {
  bind: (call) =>
    sendBinding(call, 3, () => {
      const id = /^\d/.test(String(call.words[1])) ? Number(call.words[1]) : NaN;
      return Number.isInteger(id) ? call.owner.child("items").child(id) : call.owner;
    }),
  delete(call) {
    const items = call.owner.get("items") as Owner | undefined;
    if (!items?.holdsAny) return send(call);
    const ids = call.words.slice(1).map((tag) => peek(call.app, call.command, "find", "withtag", tag)).join(" ");
    const result = send(call);
    for (const [id] of ids.matchAll(/\d+/g)) items.set(Number(id), undefined);
    return result;
  },
};

const TAGS: Record<string, Rule<WidgetCall>> = {
  "tag bind": (call) => sendBinding(call, 4, () => call.owner),
  "tag delete"(call) {
    const readers = call.words.slice(2).map((tag) =>
      reader(call, "[$w tag bind {*}$args]", "[$w tag bind {*}$args $item]", tag)
    );
    return freeingReplaced(call.owner, () => readers.map((read) => read()).join("\n"), () => send(call));
  },
};

function embeddedScripts(call: Call): () => string | undefined {
  return reader(call, "[lmap {key name at} [$w dump -window 1.0 end] {set at}]", "[$w window cget $item -create]");
}

const CREATE = placesOf({ create: ANSWER });

function embed(call: WidgetCall): unknown {
  return sendReadable(call, CREATE, call.owner.child("embedded"), embeddedScripts(call));
}

function deleteText(call: WidgetCall): unknown {
  const embedded = call.owner.get("embedded") as Owner | undefined;
  return embedded ? freeingReplaced(embedded, embeddedScripts(call), () => send(call)) : send(call);
}

const TEXT: Record<string, Rule<WidgetCall>> = {
  ...TAGS,
  "window create": (call) => sendOwned(call, CREATE, call.owner.child("embedded")),
  "window configure": embed,
  delete: deleteText,
  replace: deleteText,
  dump: (call) => sendBorrowed({ ...call, optionsAt: 1 }, placesOf({ command: AT_ONCE })),
  search: (call) => send({ ...call, optionsAt: 1 }),
  sync: (call) => sendKeyed(call, placesOf({ command: ONCE }), call.owner, () => "sync -command"),
};

const THEMED: Record<string, Rule<WidgetCall>> = {
  instate: (call) => sendBorrowed(call, placesOf({ 2: AT_ONCE })),
};

function headingScripts(call: Call): () => string | undefined {
  return reader(call, "[list #0 {*}[$w cget -columns]]", "[$w heading $item -command]");
}

const TREEVIEW: Record<string, Rule<WidgetCall>> = {
  ...TAGS,
  heading: (call) =>
    mentions(call, "command") ? sendReadable(call, COMMAND, call.owner, headingScripts(call)) : send(call),
  // New columns have new headings.
  configure: (call) =>
    mentions(call, "columns")
      ? freeingReplaced(call.owner, headingScripts(call), () => configure(call))
      : configure(call),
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
