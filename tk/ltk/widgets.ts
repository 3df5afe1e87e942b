/** Creating widgets and images, and calling their commands. */

import { checkString, ClosedError, describe, TclError } from "../../ffi/internal.ts";
import { type Application, runningApplication } from "../app/application.ts";
import { Callback, ScriptHandler, withScript } from "../command/callbacks.ts";
import { Owner } from "../command/owner.ts";
import { Variable } from "../command/variables.ts";
import { type Call, hasCommand, isCallback, misplacedCallback, ruleFor, send, splitArguments } from "./call.ts";
import { peek } from "../command/part_handlers.ts";
import { kindOfClass, KINDS, type LtkWidgetType, optionsOf, startOfPairs } from "./kinds.ts";
import { endedError, hasEnded, openApplication, useApplication } from "./lifetime.ts";
import { handlerOf } from "./scripts.ts";

type Command = (...args: unknown[]) => unknown;

/** The kind of each window or image that ltk made, by its owner. */
const made = new WeakMap<Owner, LtkWidgetType>();
const commands = new WeakMap<Owner, Command>();

function isPath(value: unknown): value is string {
  return typeof value === "string" && value.startsWith(".");
}

function noSuchWidget(action: string, name: string): TclError {
  const what = isPath(name) ? "widget" : "widget or image";
  return new TclError(`Cannot ${action}: there is no ${what} "${name}". It was destroyed, or never created.`, {
    errorCode: ["TK", "LOOKUP", "WINDOW", name],
  });
}

/** The application in which to make a child of `parent`. A child of the root can be the first of a new one. */
function applicationFor(parent: string, action: string): Application {
  if (parent === ".") return openApplication();
  const app = useApplication(action);
  if (!app.windows.exists(parent)) throw noSuchWidget(action, parent);
  return app;
}

/** Creates a widget from `[parent,] ...words [, options]`, and gives its path. */
export function createWidget(kind: LtkWidgetType, args: readonly unknown[]): string {
  const action = `create the ${kind.name}`;
  const [parent, ...rest] = isPath(args[0]) ? args : [".", ...args];
  const { words, options } = splitArguments(rest, action);
  const count = startOfPairs(words);
  const isOwn = KINDS.has(kind.name);
  if (isOwn && count > 0 && !String(words[0]).startsWith("-") || args.length > 1 && args[0] === undefined) {
    throw new TypeError(
      `Cannot ${action}: ${describe(words[0])} is neither its parent's path, which starts with a dot, nor its options`,
    );
  }
  const app = applicationFor(parent as string, action);
  if (!isOwn && !hasCommand(app, kind.command)) {
    throw new TclError(`Cannot ${action}: Tcl has no command "${kind.command}". Load its package with addpackage.`);
  }
  const call: Call = { app, command: kind.command, action, words, options, as: "none" };
  const positional = new Owner();
  try {
    const leading = words.slice(0, count).map((word, position) => {
      if (!isCallback(word)) return word;
      const use = kind.places.get(position);
      if (use === undefined) throw misplacedCallback(action, position);
      return new Callback(handlerOf(word, use, action)).giveTo(positional).script;
    });
    const window = app.createWindow(kind.command, parent as string, optionsOf(call, count, kind.places), leading);
    if (positional.holdsAny) window.add(positional);
    made.set(window, kind);
    return window.path;
  } catch (error) {
    positional.free();
    throw error;
  }
}

/** The owner that stands for an image until Tk deletes its command. */
function imageOwner(app: Application, name: string): Owner {
  const images = app.root.child("ltk images");
  const known = images.get(name);
  if (known instanceof Owner) return known;
  const owner = images.child(name);
  const trace = (script: string) => app.run("::trace", "add", "command", qualified(name), "delete", script);
  try {
    withScript(owner, undefined, new ScriptHandler(() => owner.free()), trace);
  } catch (error) {
    owner.free();
    throw error;
  }
  return owner;
}

function qualified(name: string): string {
  return name.startsWith("::") ? name : `::${name}`;
}

function imageKind(name: string): LtkWidgetType {
  return { name, command: "::image", places: new Map(), rules: new Map() };
}

/** The rule of `image create`. */
export function createImage(call: Call): string {
  const name = send({ ...call, as: "string" }) as string;
  made.set(imageOwner(call.app, name), imageKind(call.app.ask("string", "::image", "type", name)));
  return name;
}

function ownerOf(app: Application, name: string, action: string): Owner {
  if (isPath(name)) {
    const window = app.windows.find(name);
    if (window !== undefined || app.windows.exists(name)) return window ?? app.windows.get(name);
  } else if (peek(app, "::image", "type", name) !== undefined) return imageOwner(app, name);
  throw noSuchWidget(action, name);
}

/** The function that calls the command of a widget or an image. It is the same each time. */
export function wcmd(name: string): Command {
  checkString(name, "make a widget command", "the widget's path");
  const action = `use "${name}"`;
  const app = useApplication(action);
  const owner = ownerOf(app, name, action);
  const known = commands.get(owner);
  if (known !== undefined) return known;
  const kind = made.get(owner) ??
    (isPath(name) ? kindOfClass(peek(app, "::winfo", "class", name) ?? "") : imageKind(""));
  const command: Command = (...args) => {
    if (app.ended) throw endedError(action);
    if (owner.freed) throw new ClosedError(`Cannot ${action}: it has been ${isPath(name) ? "destroyed" : "deleted"}`);
    const { words, options } = splitArguments(args, action);
    const call = { app, command: name, action, words, options, as: "value", owner, kind } as const;
    return (ruleFor(kind.rules, words) ?? send)(call);
  };
  commands.set(owner, command);
  return command;
}

/** The name in ltk of the function that made a widget, or the type of an image that ltk made. */
export function widgettype(name: unknown): string | undefined {
  if (name === ".") return hasEnded() ? undefined : "Tk";
  const app = runningApplication();
  if (app === undefined || typeof name !== "string") return undefined;
  const owner = isPath(name) ? app.windows.find(name) : (app.root.get("ltk images") as Owner | undefined)?.get(name);
  return owner instanceof Owner ? made.get(owner)?.name : undefined;
}

/** Creates an option menu from `[parent,] variableOrFunction, ...values`, and gives its button and its menu. */
export function optionMenu(...args: unknown[]): [button: string, menu: string] {
  const action = "create the option menu";
  const { words, options } = splitArguments(args, action);
  const [parent, target, ...values] = isPath(words[0]) ? words : [".", ...words];
  if (typeof target !== "string" && typeof target !== "function") {
    throw new TypeError(`Cannot ${action}: ${describe(target)} is neither a variable's name nor a function`);
  }
  if (values.length === 0) throw new TypeError(`Cannot ${action}: it needs at least one value`);
  if (options !== undefined) throw new TypeError(`Cannot ${action}: it takes no options. Configure it with wcmd.`);
  const app = applicationFor(parent as string, action);
  const variable = typeof target === "string" ? undefined : new Variable(app.interp, values[0]);
  try {
    const button = app.createWindow("::tk_optionMenu", parent as string, {}, [variable?.name ?? target, ...values]);
    const menu = app.windows.get(`${button.path}.menu`);
    made.set(button, KINDS.get("menubutton")!).set(menu, KINDS.get("menu")!);
    if (variable !== undefined) {
      button.add(variable).watch(() => (target as Command)(button.path, menu.path, variable.get("string")));
    }
    return [button.path, menu.path];
  } catch (error) {
    variable?.free();
    throw error;
  }
}
