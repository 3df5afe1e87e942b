/** Joins what Tk has with the kept tables of types, and fails on anything of Tk's that they do not mention. */

import { type Scope, SCOPES } from "./scopes.ts";
import type { Survey } from "./survey.ts";
import { type OptionType, optionType } from "./types.ts";

/** An option as one scope offers it. */
export interface Option extends OptionType {
  name: string;
  /** The TYPE that the table gives. */
  type: string;
  doc: string;
  /** Whether it is set only at creation, is not a property, or is not an option. */
  mode?: "fixed" | "setting" | "readonly";
  /** For an alias, the option that it stands for. */
  target?: string;
  /** Whether Tk 8.6 writes "unset" as -1. */
  minusOne?: boolean;
  only9?: boolean;
}

/** One overload of a method. */
export interface Signature {
  generics: string;
  parameters: string;
  result: string;
  doc: string;
}

/** A method as one scope offers it. */
export interface Method {
  name: string;
  words: string;
  byHand: boolean;
  only9: boolean;
  signatures: Signature[];
}

/** A scope with all that it offers, and the reasons for what it leaves out. */
export interface Model extends Scope {
  options: Option[];
  methods: Method[];
  leftOut: Record<string, string>;
}

/** The rows of one of the tables in this folder. */
export function tableLines(file: string): string[] {
  const text = Deno.readTextFileSync(new URL(file, import.meta.url));
  return text.split("\n").filter((line) => line !== "" && !line.startsWith("#"));
}

function parse(pattern: RegExp, line: string): Record<string, string> {
  const groups = pattern.exec(line)?.groups;
  if (!groups) throw new Error(`Cannot generate: this line of a table is malformed: ${line}`);
  return groups;
}

function fits(patterns: string[], scope: Scope): boolean {
  return patterns.some((pattern) =>
    pattern.endsWith("*") ? scope.id.startsWith(pattern.slice(0, -1)) : scope.groups.includes(pattern)
  );
}

const OPTION_LINE =
  /^(?<ours>\+?)(?<name>\w+) (?:@(?<scopes>\S+) )?(?:(?<mode>fixed|setting|readonly) )?(?<type>.+?) -- (?<doc>.+)$/;
const METHOD_LINE =
  /^(?<mark>[!+]?)(?<name>\w+)(?<generics><.*?>)?\((?<parameters>.*)\): (?<result>.+?)(?: = (?<words>.+))? -- (?<doc>.+)$/;

function addOptions(model: Model, surveys: Survey[], table: Record<string, string>[]): void {
  const rows = table.filter((row) => !row.scopes || fits(row.scopes.split(","), model));
  const found = surveys.map((survey) => survey[model.survey]);
  const option = ({ name, type, doc, mode }: Record<string, string>): Option => {
    return { ...optionType(type), name, type, doc, mode: mode as Option["mode"] };
  };
  for (const name of new Set(found.flatMap(({ options }) => Object.keys(options)).sort())) {
    const row = rows.find((row) => row.name === name && !row.ours);
    if (!row) throw new Error(`Cannot generate: options.txt has no line for the option "${name}" of ${model.id}`);
    if (row.type === "out") {
      model.leftOut[`-${name}`] = row.doc;
      continue;
    }
    const made = option(row);
    const defaults = found.map(({ options }) => options[name]);
    made.only9 = defaults[0] === undefined && made.codec !== "own";
    made.minusOne = defaults[0] === "-1";
    if (made.empty && defaults.includes("")) {
      made.read += ` | ${made.empty}`;
      made.write += made.empty === "null" ? " | null" : ` | "" | null`;
    }
    model.options.push(made);
  }
  for (const [name, target] of Object.entries(Object.assign({}, ...found.map(({ aliases }) => aliases)))) {
    const full = model.options.find((option) => option.name === target);
    if (!full) throw new Error(`Cannot generate: the alias "${name}" of ${model.id} stands for no option`);
    model.options.push({ ...full, name, target: full.name, doc: `Short for \`${full.name}\`.` });
  }
  model.options.push(...rows.filter((row) => row.ours).map(option));
}

function addMethods(model: Model, surveys: Survey[], table: string[]): void {
  const has = surveys.map((survey) =>
    [model.survey, ...model.groups.includes("wm") ? ["wm"] : []].flatMap((scope) => survey[scope].subcommands)
  );
  const covered = new Set(["cget", "configure"]);
  let applies = false;
  for (const [at, line] of table.entries()) {
    if (line.startsWith("@")) {
      applies = (applies && table[at - 1].startsWith("@")) || fits(line.split(" ").slice(1), model);
    } else if (applies && line.startsWith("out ")) {
      const { words, reason } = parse(/^out (?<words>.+) -- (?<reason>.+)$/, line);
      model.leftOut[words] = reason;
      covered.add(words);
    } else if (applies) {
      const { mark, name, generics = "", parameters, result, doc, ...given } = parse(METHOD_LINE, line);
      const spelt = name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
      const words = given.words ?? spelt;
      // A name fits its own subcommand, the group that it is in, or the group that it asks about as a whole.
      const own = words.includes("%") ? spelt : words;
      const fit = has.map((all) => all.filter((sub) => `${own} `.startsWith(`${sub} `) || sub.startsWith(`${own} `)));
      if (mark !== "+" && fit.flat().length === 0) continue;
      for (const sub of fit.flat()) if (sub.length <= own.length) covered.add(sub);
      let method = model.methods.find((method) => method.name === name);
      const only9 = mark !== "+" && fit[0].length === 0;
      if (!method) model.methods.push(method = { name, words, byHand: mark !== "", only9, signatures: [] });
      method.signatures.push({ generics, parameters, result, doc });
    }
  }
  const missed = has.flat().find((sub) => !covered.has(sub));
  if (missed) throw new Error(`Cannot generate: methods.txt has no line for the subcommand "${missed}" of ${model.id}`);
}

/** The model of every scope, for the surveys of Tk 8.6 and 9.0 in that order. */
export function buildModels(surveys: Survey[]): Model[] {
  const options = tableLines("options.txt").map((line) => parse(OPTION_LINE, line));
  const methods = tableLines("methods.txt");
  return SCOPES.map((scope) => {
    const model: Model = { ...scope, options: [], methods: [], leftOut: {} };
    addOptions(model, surveys, options);
    addMethods(model, surveys, methods);
    const clash = model.methods.find(({ name }) => model.options.some((o) => o.name === name && o.mode !== "setting"));
    if (clash) throw new Error(`Cannot generate: "${clash.name}" of ${model.id} is both an option and a method`);
    return model;
  });
}
