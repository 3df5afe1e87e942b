/** Builds the class of each kind, at its first use, from the generated table and the parts written by hand. */

import { ANSWERS } from "./result_codecs.ts";
import type { Answer, Behaviour, Codec, Method, Option, Schema } from "../model/contracts.ts";
import { optionWord } from "../../command/options.ts";
import { handlerCodec } from "./handler_codecs.ts";
import { BASE_CODECS } from "./option_codecs.ts";
import { type Core, coreOf, Face, unknownOption } from "../model/core.ts";
import { rangeOf } from "../model/ranges.ts";
import { guardOf } from "./guards.ts";
import { TABLE } from "./table.gen.ts";
import { subcommand } from "./subcommands.ts";

/** The options, as `kind:name`, whose old value must be saved first, or whose change needs more than Tk does. */
const FRAGILE = [
  /^(text\.(tag|window|image)|menuentry\.\w+|photo|bitmap|font|canvas|scrollbar|ttk\.treeview):/,
  /^item\.\w+:(state|\w*width)$/,
  /^(ttk\.tab|ttk\.pane|panedwindow\.pane):/,
  /:(on|off)value$/,
];

const NOUNS: Record<string, string> = { main: "main window", toplevel: "toplevel window", other: "widget" };

function nounOf(id: string): string {
  const [family, type] = id.split(".");
  if (family === "item") return `${type} item`;
  return family === "menuentry" ? "menu entry" : family === "ttk" ? id : NOUNS[id] ?? id.replace(".", " ");
}

function readOptions(
  id: string,
  rows: string,
  behaviours: Behaviour[],
  codecs: Record<string, Codec>,
): Map<string, Option> {
  const options = new Map<string, Option>();
  for (const row of rows.match(/\S+/g) ?? []) {
    const [alias, target] = row.split("=");
    if (target !== undefined) {
      options.set(alias, options.get(target)!);
      continue;
    }
    const only9 = row.endsWith("*");
    const [name, type, mode] = row.replace("*", "").split(":") as [string, string, Option["mode"]];
    const codec = codecs[type] ?? handlerCodec(type);
    const own = type === "own" ? behaviours.findLast(({ own }) => own?.[name])!.own![name] : undefined;
    const direct = codec.direct === true && mode !== "fixed" && !only9 &&
      !FRAGILE.some((kind) => kind.test(`${id}:${name}`));
    options.set(name, {
      name,
      word: optionWord(name),
      codec,
      mode,
      own,
      direct,
      only9,
      range: rangeOf(id, name, type),
    });
  }
  return options;
}

function defineReadonly(prototype: object, name: PropertyKey, get: (this: Face) => unknown, why: string): void {
  Object.defineProperty(prototype, name, {
    get,
    set() {
      throw new TypeError(`Cannot assign to "${String(name)}": ${why}`);
    },
  });
}

function withGuard({ id, noun }: Schema, name: string, body: Method<Core>): Method<Core> {
  const guard = guardOf(id, name);
  if (guard === undefined) return body;
  const action = `use "${name}" of the ${noun}`;
  return (core, ...args) => guard(core, args, action) === "skip" ? undefined : body(core, ...args);
}

function defineMembers(schema: Schema): void {
  const { id, options, behaviours, Face: { prototype } } = schema;
  const methods: Record<PropertyKey, Method<Core>> = {};
  if (options.size > 0) {
    methods.configure = (core, values: unknown) => core.configure(values);
    methods.cget = (core, name: string) => {
      const option = core.option(name);
      if (option.mode === "setting") throw unknownOption(name, `: call ${name}() to read it`);
      return core.get(option);
    };
  }
  const answers: Record<string, Answer> = Object.assign({}, ANSWERS, ...behaviours.map(({ answers }) => answers));
  Object.assign(methods, ...behaviours.map((behaviour) => behaviour.methods));
  for (const [name, row] of Object.entries(TABLE[id]?.methods() ?? {})) methods[name] = subcommand(name, row, answers);

  for (const name of Reflect.ownKeys(methods)) {
    const body = typeof name === "string" ? withGuard(schema, name, methods[name]) : methods[name];
    // It is bound, as its type promises: `command: win.destroy` must not destroy the button, which is its `this`.
    const bound = function (this: Face) {
      const core = coreOf(this);
      return (...args: never[]) => body(core, ...args);
    };
    defineReadonly(prototype, name, bound, `it is a method, so call ${String(name)}(...)`);
  }
  const getters: Record<string, (core: Core) => unknown> = Object.assign({}, ...behaviours.map((b) => b.getters));
  for (const [name, getter] of Object.entries(getters)) {
    defineReadonly(prototype, name, function () {
      return getter(coreOf(this));
    }, "it can only be read");
  }
  for (const [name, option] of options) {
    if (option.mode === "setting") continue;
    const get = function (this: Face) {
      return coreOf(this).get(option);
    };
    const set = function (this: Face, value: unknown) {
      coreOf(this).set(option, value);
    };
    if (option.mode === "fixed" || option.mode === "readonly") {
      defineReadonly(prototype, name, get, "it can only be given at creation");
    } else Object.defineProperty(prototype, name, { get, set });
  }
}

/**
 * Builds a kind. Later behaviours override the methods and options of earlier ones. A kind that is not in the generated
 * table names the kind that Tk creates for it, and gives its own rows of options.
 */
export function schemaOf(
  id: string,
  parts: Behaviour<never>[],
  codecs: Record<string, Codec> = BASE_CODECS,
  { base, options: rows } = { base: id, options: TABLE[id]?.options ?? "" },
): Schema {
  const behaviours = parts as Behaviour[];
  const options = readOptions(id, rows, behaviours, codecs);
  const name = id.replace(/(?:^|\.)(\w)/g, (_, letter: string) => letter.toUpperCase());
  const schema: Schema = {
    id,
    noun: nounOf(id),
    command: `::${base.replace(".", "::")}`,
    Face: { [name]: class extends Face {} }[name],
    options,
    own: [...new Set(behaviours.flatMap(({ own }) => Object.keys(own ?? {})))].flatMap((name) =>
      options.get(name) ?? []
    ),
    behaviours,
  };
  defineMembers(schema);
  return schema;
}
