/** The `file` command, and opening files. The keeper does each operation, on the path that was checked. */

import type { Words } from "../interp/commands.ts";
import { TclError } from "../base/errors.ts";
import { tcl9 } from "../sys/load.ts";
import { setVariable } from "../interp/variables.ts";
import { channelOf, type Traits } from "./channels.ts";
import { waitForAny } from "./driver.ts";
import { argumentsOf, neverGranted, notGranted, takeOptions, wrongArguments } from "./errors.ts";
import type { Access, Reach } from "./grants.ts";
import type { Commands, Member } from "./member.ts";
import { absolute, joinPath, literal, realPath, tailOf } from "./paths.ts";

type Command = Commands[string];

/** Runs `work`, and makes its error name the path as the script gave it. */
export function naming<T>(given: string, real: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TclError)) throw error;
    throw new TclError(error.message.replaceAll(`"${real}"`, () => `"${given}"`), { errorCode: error.errorCode });
  }
}

const MODES: Record<string, string[]> = {
  "r": ["RDONLY"],
  "r+": ["RDWR"],
  "w": ["WRONLY", "CREAT", "TRUNC"],
  "w+": ["RDWR", "CREAT", "TRUNC"],
  "a": ["WRONLY", "CREAT", "APPEND"],
  "a+": ["RDWR", "CREAT", "APPEND"],
};
const FLAGS = ["RDONLY", "WRONLY", "RDWR", "APPEND", "BINARY", "CREAT", "EXCL", "NOCTTY", "NONBLOCK", "TRUNC"];

/** The access argument of `open`, in either form, as a list of flags. */
export function accessFlags({ keeper }: Member, access: string): string[] {
  const mode = access.replace(/(?<=.)b/, "");
  if (Object.hasOwn(MODES, mode)) return mode === access ? MODES[mode] : [...MODES[mode], "BINARY"];
  const flags = keeper.ask({ list: "string" }, "lrange", access, 0, "end");
  const directions = flags.filter((flag) => FLAGS.slice(0, 3).includes(flag));
  if (directions.length === 1 && flags.every((flag) => FLAGS.includes(flag))) return flags;
  throw new TclError(`illegal access mode "${access}"`, { errorCode: ["TCL", "OPENMODE", "INVALID"] });
}

/** Opening a named pipe waits for its other end, which must not outlast the time limit. */
function openFifo({ keeper, budget }: Member, path: string, flags: string[]): string {
  for (;;) {
    try {
      const name = keeper.ask("string", "open", path, [...flags, "NONBLOCK"]);
      keeper.run("fconfigure", name, "-blocking", 1);
      return name;
    } catch (error) {
      if ((error as TclError).errorCode?.[1] !== "ENXIO") throw error;
    }
    waitForAny([], 1);
    budget.check();
  }
}

/** What kind of thing a real path is, as `file type` says, or `undefined` if it is none. */
export function typeOf({ keeper }: Member, real: string): string | undefined {
  return keeper.ask("boolean", "file", "exists", real) ? keeper.ask("string", "file", "type", real) : undefined;
}

/** Guards a channel that the keeper has opened, and moves it to the script's interpreter. */
export function handOver(member: Member, name: string, traits?: Traits): string {
  member.channels.guard(channelOf(member.keeper.interp, name), traits);
  member.keeper.run("interp", "transfer", "", name, member.id);
  return name;
}

/** Opens a file for the script, and returns the channel's name. */
export function openFile(member: Member, path: string, flags: string[], ...mode: string[]): string {
  const accesses: Access[] = [];
  if (flags.some((flag) => ["WRONLY", "RDWR", "APPEND", "CREAT", "TRUNC"].includes(flag))) accesses.push("write");
  if (!flags.includes("WRONLY")) accesses.push("read");
  const real = member.grants.path(path, accesses);
  const name = naming(path, real, () => {
    if (member.budget.timed && typeOf(member, real) === "fifo") return openFifo(member, real, flags);
    return member.keeper.ask("string", "open", real, flags, ...mode);
  });
  return handOver(member, name);
}

/** A subcommand about one path. With more than `readingWords` words, it changes the file. */
function query(name: string, reach: Reach, readingWords = Infinity): Command {
  return ({ keeper, grants }, words) => {
    const [path, ...rest] = argumentsOf(words, 1, Infinity, `file ${name} name`);
    const real = grants.path(path, [words.length > readingWords ? "write" : "read"], reach);
    return naming(path, real, () => keeper.ask("value", "file", name, real, ...rest));
  };
}

/** A subcommand that only works on text. A lone `~` is kept from telling where a home folder is. */
function arithmetic(name: string): Command {
  return ({ keeper }, words) => {
    const [path] = argumentsOf(words, 1, 1, `file ${name} name`);
    const expands = name === "nativename" || (/^(dirname|tail)$/.test(name) && /^[^/]*\/*$/.test(path));
    return keeper.ask("string", "file", name, expands ? literal(path) : path);
  };
}

function stat(name: string, reach: Reach): Command {
  return ({ keeper, grants, interp }, words) => {
    const [path, variable] = argumentsOf(words, tcl9 ? 1 : 2, 2, `file ${name} name varName`);
    const real = grants.path(path, ["read"], reach);
    const script = `{path} {file ${name} $path fields; array get fields}`;
    const fields = naming(path, real, () => keeper.ask({ dict: "string" }, "apply", script, real));
    if (variable === undefined) return fields;
    for (const [field, value] of fields) setVariable(interp, variable, field, value, 0, "none");
  };
}

function normalize({ grants }: Member, words: Words): string {
  const [path] = argumentsOf(words, 1, 1, "file normalize name");
  return grants.pathIfGranted(path, "write", "entry") ?? grants.path(path, ["read"], "entry");
}

function link(member: Member, words: Words): unknown {
  if (words.length > 1) throw neverGranted("file link");
  return query("link", "entry")(member, words);
}

/** Tells where a home folder is only to a script that may read there. */
function home(name: string): Command {
  return ({ keeper, grants }, words) => {
    const args = words.from(0, "string");
    const path = keeper.ask("string", "file", name, ...args);
    if (path === args[0] || grants.pathIfGranted(path, "read")) return path;
    throw notGranted("read", name === "home" ? `~${args[0] ?? ""}` : args[0], "sandbox");
  };
}

/** Checks every path before it changes any. */
function changeEach(member: Member, paths: string[], reach: Reach, ...command: string[]): void {
  const reals = paths.map((path) => member.grants.path(path, ["write"], reach));
  reals.forEach((real, i) => naming(paths[i], real, () => member.keeper.run("file", ...command, real)));
}

function remove(member: Member, words: Words): void {
  const paths = words.from(0, "string");
  const options = takeOptions(paths, ["-force"]);
  changeEach(member, paths, "tree", "delete", ...options.keys());
}

function copyOrRename(name: string, needs: Access[]): Command {
  return (member, words) => {
    const { keeper, grants } = member;
    const paths = words.from(0, "string");
    const options = takeOptions(paths, ["-force"]);
    if (paths.length < 2) throw wrongArguments(`file ${name} ?-option value ...? source ?source ...? target`);
    const target = paths.pop()!;
    const sources = paths.map((path) => grants.path(path, needs, "tree"));
    const folder = target && realPath(keeper, absolute(keeper, target));
    // Into a folder, each source keeps its name.
    const intoFolder = typeOf(member, folder) === "directory";
    if (intoFolder) sources.forEach((source) => grants.path(joinPath(target, tailOf(source)), ["write"], "tree"));
    const real = intoFolder ? folder : grants.path(target, ["write"], "tree");
    const run = () => keeper.run("file", name, ...options.keys(), ...sources, real);
    naming(target, real, () => naming(paths[0], sources[0], run));
  };
}

function each(names: string, make: (name: string) => Command): Commands {
  return Object.fromEntries(names.split(" ").map((name) => [name, make(name)]));
}

/** The subcommands of `file` that a safe interpreter lacks, by their short names. */
export function fileSubcommands(): Commands {
  return {
    ...each("dirname extension nativename rootname tail", arithmetic),
    ...each(
      "executable exists isdirectory isfile owned readable size system writable",
      (name) => query(name, "target"),
    ),
    ...each("readlink type", (name) => query(name, "entry")),
    ...each("atime mtime", (name) => query(name, "target", 1)),
    ...each(tcl9 ? "tempdir tempfile" : "tempfile", (name) => () => {
      throw neverGranted(`file ${name}`);
    }),
    ...tcl9 ? each("home tildeexpand", home) : {},
    attributes: query("attributes", "target", 2),
    stat: stat("stat", "target"),
    lstat: stat("lstat", "entry"),
    normalize,
    link,
    volumes: ({ keeper, grants }) =>
      keeper.ask({ list: "string" }, "file", "volumes").filter((volume) => grants.pathIfGranted(volume, "read")),
    mkdir: (member, words) => changeEach(member, words.from(0, "string"), "target", "mkdir"),
    delete: remove,
    copy: copyOrRename("copy", ["read"]),
    rename: copyOrRename("rename", ["write", "read"]),
  };
}
