/** `glob`, one folder at a time, so that none is listed without its grant. Tcl never gets a script's pattern as a path. */

import { TclError } from "../base/errors.ts";
import { tcl9 } from "../sys/load.ts";
import { matchOption } from "./errors.ts";
import type { GateCall } from "./gate.ts";
import type { Member } from "./member.ts";
import { absolute, hasEntry, isInArchive, joinPath, literal, parentOf, tailOf } from "./paths.ts";
import { POSIX } from "./symbols.ts";

const VALUED_OPTIONS = ["-directory", "-path", "-types"];
const OPTIONS = [...VALUED_OPTIONS, "-join", "-nocomplain", "-tails", "--"];
/** How an absolute pattern starts. */
const PATTERN_ROOT = POSIX ? /^\// : /^(\/\/[?.]\/(?:[a-z]:\/)?|\/\/[^/]+\/[^/]+\/?|[a-z]:\/?|\/)/i;

const LIST_FOLDER = `{folder listed types pattern options} {
    set paths [glob -nocomplain -types $types -directory $folder $listed]
    set names [lmap path $paths {string range $path [string last / $path]+1 end}]
    lsearch -all -inline -glob {*}$options $names $pattern
}`;

function unmatchedBrace(which: string): TclError {
  return new TclError(`unmatched ${which}-brace in file name`, { errorCode: ["TCL", "OPERATION", "GLOB", "BALANCE"] });
}

/** The patterns that `{a,b}` stands for. */
function* expandBraces(pattern: string): Generator<string> {
  /** Where the first outermost pair opens, has its commas and closes. */
  const marks: number[] = [];
  let depth = 0;
  for (const { 0: sign, index } of pattern.matchAll(/\\.|[{,}]/gs)) {
    if (sign === "{") depth++;
    if (depth === 1 && sign.length === 1) marks.push(index);
    if (sign === "}" && depth === 0) throw unmatchedBrace("close");
    if (sign !== "}" || --depth > 0) continue;
    const [before, after] = [pattern.slice(0, marks[0]), pattern.slice(index + 1)];
    for (let i = 1; i < marks.length; i++) {
      yield* expandBraces(before + pattern.slice(marks[i - 1] + 1, marks[i]) + after);
    }
    return;
  }
  if (depth > 0) throw unmatchedBrace("open");
  yield pattern;
}

/** Writes each separator as `/`. On Windows a pattern may also have a backslash, which it must escape, for one. */
function withSlashes(pattern: string): string {
  return pattern.replace(/\\(.)/gs, (escape, sign) => sign === "/" || (!POSIX && sign === "\\") ? "/" : escape);
}

function hasWildcard(part: string): boolean {
  return /[*?[]/.test(part.replace(/\\./gs, ""));
}

function unescaped(part: string): string {
  return part.replace(/\\(.)/gs, "$1");
}

/** One `glob`. */
class Search {
  readonly #member: Member;
  readonly #types: string[];

  constructor(member: Member, types: string[]) {
    this.#member = member;
    this.#types = types;
  }

  /** The names in a real folder that match one part of a pattern. */
  #namesIn(folder: string, part: string, types: string[]): string[] {
    const listed = /^\\?\./.test(part) ? ".*" : "*";
    const options = POSIX ? [] : ["-nocase"];
    return this.#member.keeper.ask({ list: "string" }, "apply", LIST_FOLDER, folder, listed, types, part, options);
  }

  /** Whether there is an entry at a real path, of the wanted types. */
  #matches(real: string, given: string): boolean {
    // `.` and `..` are hidden, whatever the folder's own name.
    const types = /^\.{0,2}$/.test(tailOf(given)) ? this.#types.filter((type) => type !== "hidden") : this.#types;
    if (types.length === 0 && hasEntry(real)) return true;
    const where = parentOf(real) === real ? ["--", real] : ["-path", real, ""];
    return this.#member.keeper.ask("string", "glob", "-nocomplain", "-types", types, ...where) !== "";
  }

  /** Tcl finds a type or a permission by following a link, so a match tells of the link's target. */
  #mayTell(path: string): boolean {
    const types = this.#types.filter((type) => type !== "hidden");
    const asksOfLink = types.includes("l") && types.every((type) => /^[bcdflps]$/.test(type));
    return types.length === 0 || asksOfLink || this.#member.grants.pathIfGranted(path, "read") !== undefined;
  }

  /**
   * The matches of a pattern's `parts` under `base`. What the pattern spells out needs its grant, or the script is
   * refused. What a wildcard `found` is left out if it has none.
   */
  under(base: string, parts: string[], found = false): string[] {
    const { grants, budget } = this.#member;
    budget.check(1);
    const check = (path: string, reach: "target" | "entry") =>
      found ? grants.pathIfGranted(path || ".", "read", reach) : grants.path(path || ".", ["read"], reach);

    const wild = parts.findIndex(hasWildcard);
    const names = parts.slice(0, wild < 0 ? undefined : wild).map(unescaped);
    const fixed = names.reduce((folder, name) => folder === "" ? literal(name) : joinPath(folder, name), base);
    if (wild < 0) {
      const real = check(fixed, "entry");
      return real !== undefined && this.#matches(real, fixed) && this.#mayTell(fixed || ".") ? [fixed || "."] : [];
    }
    const folder = check(fixed, "target");
    if (folder === undefined) return [];
    const rest = parts.slice(wild + 1);
    const paths = this.#namesIn(folder, parts[wild], rest.length > 0 ? ["d"] : this.#types)
      .map((name) => fixed === "" ? literal(name) : joinPath(fixed, name));
    if (rest.length === 0) {
      return paths.filter((path) => grants.pathIfGranted(path, "read", "entry") && this.#mayTell(path));
    }
    return paths.filter((path) => grants.pathIfGranted(path, "read"))
      .flatMap((path) => this.under(path, rest, true));
  }
}

/** Where a pattern that has no folder given starts, and the rest of it. */
function startOf({ keeper, grants }: Member, pattern: string): [root: string, rest: string] {
  if (literal(pattern) !== pattern) {
    const [home] = pattern.split("/", 1);
    grants.path(pattern.split(/[*?[]/, 1)[0], ["read"], "entry");
    return [absolute(keeper, home), pattern.slice(home.length)];
  }
  const root = isInArchive(pattern) ? "//zipfs:/" : PATTERN_ROOT.exec(pattern)?.[0] ?? "";
  return [root, pattern.slice(root.length)];
}

function matchesOf(member: Member, pattern: string, options: Map<string, string>): string[] {
  const place = (options.get("-directory") ?? options.get("-path") ?? "").replaceAll(POSIX ? "/" : "\\", "/");
  const prefix = options.has("-path") ? tailOf(place) : "";
  const base = place.slice(0, place.length - prefix.length);
  const whole = prefix.replace(/[\\*?[\]{}]/g, "\\$&") + pattern;
  const [root, rest] = base === "" ? startOf(member, whole) : [base, whole];
  const foldersOnly = rest.endsWith("/");
  const search = new Search(member, foldersOnly ? ["d"] : member.keeper.split(options.get("-types") ?? ""));
  return search.under(root, rest.split("/").filter(Boolean))
    .map((path) => options.has("-tails") ? path.slice(joinPath(base, "").length) || "." : path)
    // Tcl 8.6 leaves a first tilde as it is, though the name then means a home folder.
    .map((path) => root === "" && !rest.startsWith(".") ? path.replace(/^\.\/~/, "~") : path)
    .map((path) => foldersOnly ? joinPath(path, "") : path);
}

/** Takes the options off the front of `words`. Tcl's own `glob` checks them, and with no pattern it looks at no file. */
function takeGlobOptions(call: GateCall, words: string[]): Map<string, string> {
  const options = new Map<string, string>();
  const checked = ["-nocomplain"];
  while (words[0]?.startsWith("-")) {
    const option = matchOption(words[0], OPTIONS);
    const taken = words.splice(0, VALUED_OPTIONS.includes(option!) ? 2 : 1);
    if (option === "--") break;
    if (option !== "-join") checked.push(...taken);
    if (option === undefined) break;
    options.set(option, taken[1] ?? "");
  }
  call.require(checked);
  return options;
}

/** The command. */
export function glob(call: GateCall, member: Member): string[] {
  const words = call.words();
  const options = takeGlobOptions(call, words);
  const patterns = options.has("-join") ? [words.join("/")] : words;
  const matchesOfEach = (pattern: string) =>
    expandBraces(withSlashes(pattern)).flatMap((each) => matchesOf(member, each, options)).toArray();
  const matches = member.grants.remembering(() => patterns.flatMap(matchesOfEach));
  if (matches.length > 0 || options.has("-nocomplain") || tcl9) return matches;
  throw new TclError(`no files matched glob pattern${patterns.length === 1 ? "" : "s"} "${patterns.join(" ")}"`, {
    errorCode: ["TCL", "OPERATION", "GLOB", "NOMATCH"],
  });
}
