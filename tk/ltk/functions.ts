/** The table of Tk's functions that answer at once. */

import { type Reading, TclError } from "../../ffi/internal.ts";
import { checkKeycode } from "../command/bindings.ts";
import type { TkWindow } from "../command/windows.ts";
import { consoleCommand } from "./console.ts";
import { type Call, optionName, type Rule, ruleFor, send, splitArguments, wordsOf } from "./call.ts";
import { peek } from "../command/part_handlers.ts";
import { sendBinding } from "./kinds.ts";
import { useApplication } from "./lifetime.ts";
import { ANSWER, AT_ONCE, EFFECT, ONCE, placesOf, sendBorrowed, sendKeyed, sendReadable } from "./scripts.ts";
import { SUBCOMMANDS } from "./subcommands.ts";
import { createImage } from "./widgets.ts";

/** How one function differs from sending its arguments to the command of the same name. */
interface Row {
  readonly command?: string;
  /** How to read the result, unless its subcommand says. */
  readonly as?: Reading;
  /** The rule for all but the subcommands in `rules`. */
  readonly rule?: Rule;
  readonly rules?: Record<string, Rule>;
}

const READINGS: Record<string, Reading> = {
  string: "string",
  number: "number",
  strings: { list: "string" },
  numbers: { list: "number" },
  value: "value",
};

function optionsAt(position: number): Rule {
  return (call) => send({ ...call, optionsAt: position });
}

function windowAt({ app, words }: Call, position: number): TkWindow {
  return app.windows.get(String(words[position]));
}

function bind(call: Call): unknown {
  const isWindow = String(call.words[0]).startsWith(".");
  const as = call.words.length === 1 ? READINGS.strings : "string";
  return sendBinding({ ...call, as }, 2, () => isWindow ? windowAt(call, 0) : call.app.root);
}

function protocol(call: Call): unknown {
  if (call.words.length < 4) return send({ ...call, as: call.words.length === 2 ? READINGS.strings : "string" });
  // The widget objects hold theirs under the same key, so each API frees what it replaces of the other's.
  return sendKeyed(call, placesOf({ 3: EFFECT }), windowAt(call, 1), () => `protocol ${call.words[2]}`);
}

/** The data comes last, after `--`, so that it may start with a dash. */
function appendToClipboard(call: Call): unknown {
  if (call.words.length < 2) return send(call);
  const leading = call.words.slice(0, call.words.at(-2) === "--" ? -2 : -1);
  return send(call, [...wordsOf({ ...call, words: leading }), "--", call.words.at(-1)]);
}

/** Takes `selection subcommand ?-option value ...? window ...` apart. */
function selectionCall(given: Call): { call: Call; setting: (name: string) => unknown; window: number } {
  const words = wordsOf({ ...given, optionsAt: 1 });
  let window = 1;
  while (window < words.length && optionName(words[window]) !== undefined) window += 2;
  const setting = (name: string) =>
    words.findLast((_, i) => i < window && i % 2 === 0 && name.startsWith(optionName(words[i - 1]) || "-"));
  return { call: { ...given, words, options: undefined }, setting, window };
}

function handleSelection(given: Call): unknown {
  const { call, setting, window } = selectionCall(given);
  if (call.words.length < window + 2) return send(call);
  const owner = windowAt(call, window);
  const slot = `handle ${setting("selection") ?? "PRIMARY"} ${setting("type") ?? call.words[window + 2] ?? "STRING"}`;
  // Tk copies a handler of STRING for UTF8_STRING. It removes the copy with it, but does not replace it.
  if (owner.get(slot) !== undefined) send(call, call.words.with(window + 1, ""));
  return sendKeyed(call, new Map([[window + 1, ANSWER]]), owner, () => slot);
}

function ownSelection(given: Call): unknown {
  const { call, setting, window } = selectionCall(given);
  if (call.words.length <= window) return send(call);
  const owner = windowAt(call, window);
  const slot = `own ${setting("selection") ?? "PRIMARY"}`;
  const result = sendKeyed(call, placesOf({ command: ONCE }), owner, () => slot);
  if (setting("command") === undefined) owner.set(slot, undefined);
  return result;
}

function generateEvent(call: Call): unknown {
  checkKeycode(wordsOf(call));
  return send(call);
}

function chooseFont(call: Call): unknown {
  const read = () => peek(call.app, "::tk", "fontchooser", "configure", "-command");
  return sendReadable(call, placesOf({ command: EFFECT }), call.app.root, read);
}

function systray(call: Call): unknown {
  const icon = call.app.root.child("systray");
  const result = sendKeyed(call, placesOf({ button1: EFFECT, button3: EFFECT }), icon, ({ place }) => `${place}`);
  if (call.words[1] === "destroy") icon.free();
  return result;
}

/** The one command whose options have no dash. */
function setPalette(call: Call): unknown {
  return send(call, [...call.words, ...Object.entries(call.options ?? {}).filter(([, v]) => v !== undefined).flat()]);
}

function createVsapiElement(call: Call): unknown {
  const { windowingSystem } = call.app;
  if (windowingSystem !== "win32") {
    throw new TclError(
      `Cannot ${call.action}: Tk has the vsapi engine only on Windows, and this is ${windowingSystem}`,
    );
  }
  return send({ ...call, words: ["element", "create", call.words[0], "vsapi", ...call.words.slice(1)] });
}

const ROWS: Record<string, Row> = {
  bell: {},
  bind: { rule: bind },
  bindtags: { as: READINGS.strings },
  clipboard: { rules: { append: appendToClipboard } },
  console: { rule: (call) => send({ ...call, command: consoleCommand(call.app) }) },
  destroy: {},
  event: { rules: { generate: generateEvent } },
  focus: { as: "string", rule: optionsAt(0) },
  font: { rules: { actual: optionsAt(2), measure: optionsAt(2), metrics: optionsAt(2) } },
  grab: {},
  grid: {},
  image: { rules: { create: createImage } },
  lower: {},
  option: {},
  pack: {},
  place: {},
  raise: {},
  selection: { rules: { handle: handleSelection, own: ownSelection } },
  send: { as: "string", rule: optionsAt(0) },
  tk: {
    rules: {
      "fontchooser configure": chooseFont,
      inactive: optionsAt(1),
      scaling: optionsAt(1),
      systray,
      useinputmethods: optionsAt(1),
    },
  },
  tk_bisque: {},
  tk_focusFollowsMouse: {},
  tk_focusNext: { as: "string" },
  tk_focusPrev: { as: "string" },
  tk_menuSetFocus: {},
  tk_popup: {},
  tk_setPalette: { rule: setPalette },
  tk_textCopy: {},
  tk_textCut: {},
  tk_textPaste: {},
  ttk_style: {
    command: "::ttk::style",
    rules: {
      "theme create": (call) => sendBorrowed(call, placesOf({ settings: AT_ONCE })),
      "theme settings": (call) => sendBorrowed(call, placesOf({ 3: AT_ONCE })),
    },
  },
  ttk_vsapi: { command: "::ttk::style", rule: createVsapiElement },
  update: {},
  winfo: { rule: optionsAt(1) },
  wm: { rules: { protocol } },
};

function functionOf(name: string, row: Row): (...args: unknown[]) => unknown {
  const { command = `::${name}`, as = "value", rule = send } = row;
  const action = `call ${name}`;
  const rules = new Map(Object.entries(row.rules ?? {}));
  const groups: Record<string, string> = SUBCOMMANDS[name as keyof typeof SUBCOMMANDS] ?? {};
  const readings = new Map<unknown, Reading>(
    Object.entries(groups).flatMap(([type, names]) => names.split(/\s+/).map((name) => [name, READINGS[type]])),
  );
  return (...args) => {
    const { words, options } = splitArguments(args, action);
    const app = useApplication(action);
    return (ruleFor(rules, words) ?? rule)({ app, command, action, words, options, as: readings.get(words[0]) ?? as });
  };
}

/** The functions, by their names. */
export const FUNCTIONS: Readonly<Record<string, (...args: unknown[]) => unknown>> = Object.fromEntries(
  Object.entries(ROWS).map(([name, row]) => [name, functionOf(name, row)]),
);
