/** `glob`, one folder at a time, so that none is listed without its grant. */

import type { Words } from "../interp/commands.ts";
import { TclError } from "../base/errors.ts";
import { tcl9 } from "../sys/load.ts";
import { takeOptions, wrongArguments } from "./errors.ts";
import type { Member } from "./member.ts";
import { joinPath, literal, parentOf, tailOf } from "./paths.ts";

/** The patterns that `{a,b}` stands for. Braces that do not match are left for Tcl to report. */
function* expandBraces(pattern: string): Generator<string> {
  /** Where the first outermost pair opens, has its commas and closes. */
  const marks: number[] = [];
  let depth = 0;
  for (const { 0: sign, index } of pattern.matchAll(/\\.|[{,}]/gs)) {
    if (sign === "{") depth++;
    if (depth === 1 && sign.length === 1) marks.push(index);
    if (sign !== "}" || depth === 0 || --depth > 0) continue;
    const [before, after] = [pattern.slice(0, marks[0]), pattern.slice(index + 1)];
    for (let i = 1; i < marks.length; i++) {
      yield* expandBraces(before + pattern.slice(marks[i - 1] + 1, marks[i]) + after);
    }
    return;
  }
  yield pattern;
}

function hasWildcard(part: string): boolean {
  return /[*?[{}]/.test(part.replace(/\\./gs, ""));
}

function unescaped(part: string): string {
  return part.replace(/\\(.)/gs, "$1");
}

/** The names in a real folder that match one part of a pattern. */
function namesIn({ keeper, budget }: Member, folder: string, part: string, types: string): string[] {
  budget.check();
  const options = ["-nocomplain", "-types", types, "-directory", folder];
  return keeper.ask({ list: "string" }, "glob", ...options, "--", part).map(tailOf);
}

/**
 * The matches of a pattern's `parts` under `base`. What the pattern spells out needs its grant, or the script is
 * refused. What a wildcard `found` is left out if it has none.
 */
function search(member: Member, base: string, parts: string[], types: string, found: boolean): string[] {
  const { grants } = member;
  const check = (path: string, reach: "target" | "entry") =>
    found ? grants.pathIfGranted(path || ".", "read", reach) : grants.path(path || ".", ["read"], reach);

  const wild = parts.findIndex(hasWildcard);
  const fixed = parts.slice(0, wild < 0 ? undefined : wild).map(unescaped).reduce(joinPath, base);
  if (wild < 0) {
    const real = check(fixed, "entry");
    if (real === undefined) return [];
    const name = tailOf(real).replace(/[^\w\u0080-\uffff]/g, "\\$&");
    return name === "" || namesIn(member, parentOf(real), name, types).length > 0 ? [fixed] : [];
  }
  const folder = check(fixed, "target");
  if (folder === undefined) return [];
  const rest = parts.slice(wild + 1);
  const paths = namesIn(member, folder, parts[wild], rest.length > 0 ? "d" : types)
    .map((name) => fixed === "" ? literal(name) : joinPath(fixed, name));
  if (rest.length === 0) return paths.filter((path) => grants.pathIfGranted(path, "read", "entry"));
  return paths.filter((path) => grants.pathIfGranted(path, "read"))
    .flatMap((path) => search(member, path, rest, types, true));
}

function matchesOf(member: Member, pattern: string, options: Map<string, string>): string[] {
  member.budget.check();
  const prefix = options.get("-path") ?? "";
  const start = prefix.lastIndexOf("/") + 1;
  const base = options.get("-directory") ?? prefix.slice(0, start);
  const whole = prefix.slice(start).replace(/[\\*?[\]{}]/g, "\\$&") + pattern;
  const foldersOnly = whole.endsWith("/");
  const root = base === "" && whole.startsWith("/") ? "/" : base;
  const parts = whole.split("/").filter(Boolean);
  return search(member, root, parts, foldersOnly ? "d" : options.get("-types") ?? "", false)
    .map((path) => options.has("-tails") ? literal(path.slice(joinPath(base, "").length)) : path)
    .map((path) => foldersOnly ? joinPath(path, "") : path);
}

/** The command. */
export function glob(member: Member, words: Words): string[] {
  const args = words.from(0, "string");
  const options = takeOptions(args, ["-join", "-nocomplain", "-tails"], ["-directory", "-path", "-types"]);
  const places = Number(options.has("-directory")) + Number(options.has("-path"));
  if (places > 1) throw new TclError('"-directory" cannot be used with "-path"');
  if (places === 0 && options.has("-tails")) {
    throw new TclError('"-tails" must be used with either "-directory" or "-path"');
  }
  if (args.length === 0) throw wrongArguments("glob ?switches? name ?name ...?");
  const patterns = options.has("-join") ? [args.join("/")] : args;
  const matches = patterns.flatMap((pattern) =>
    expandBraces(pattern).flatMap((each) => matchesOf(member, each, options)).toArray()
  );
  if (matches.length > 0 || options.has("-nocomplain") || tcl9) return matches;
  throw new TclError(`no files matched glob pattern${patterns.length > 1 ? "s" : ""} "${patterns.join(" ")}"`, {
    errorCode: ["TCL", "OPERATION", "GLOB", "NOMATCH"],
  });
}
