/** `file`, `cd` and `pwd`. Tcl's own do each operation, on the path that was checked just before. */

import { TclError } from "../base/errors.ts";
import { Status } from "../interp/error_bridge.ts";
import { tcl9 } from "../sys/load.ts";
import { choose, isRefusal, neverGranted, notGranted, posixError } from "./errors.ts";
import { type Ending, type Gate, type GateCall, type Gates, refused } from "./gate.ts";
import type { Access, Reach } from "./grants.ts";
import type { Keeper } from "./keeper.ts";
import { lenientToPackages } from "./lenience.ts";
import type { Member } from "./member.ts";
import { absolute, joinPath, literal, tailOf, withoutDots } from "./paths.ts";
import { POSIX } from "./symbols.ts";

/** A path that Tcl was given, and how the script wrote it. */
export type Spelling = readonly [real: string, given: string];

/** A message that names each path, and what is under it, as the script did. */
export function respelled(message: string, ...spellings: Spelling[]): string {
  const longestFirst = spellings.filter(([real]) => real !== "").sort((a, b) => b[0].length - a[0].length);
  return message.split('"').map((part) => {
    const [real, given] = longestFirst.find(([real]) => part === real || part.startsWith(`${real}/`)) ?? ["", ""];
    return given + part.slice(real.length);
  }).join('"');
}

/** Respells the error that Tcl's own command ended with, if it did. */
export function naming(call: GateCall, ending: Ending, ...spellings: Spelling[]): Ending {
  if (ending.status === Status.ERROR) call.result = respelled(call.result, ...spellings);
  return ending;
}

/** What kind of thing the entry at a real path is, as `file type` says, or `""` if there is none. */
export function typeOf({ keeper }: Member, real: string): string {
  return keeper.ask("string", "apply", "{path} {if {![catch {file type $path} type]} {return $type}}", real);
}

/** A subcommand whose first word is a path. With more than `readingWords` words, it changes the file. */
function query(reach: Reach, readingWords = Infinity): Gate {
  return (call, { grants }) => {
    if (call.length === 0) return call.pass();
    const [path, ...rest] = call.words();
    const real = grants.path(path, [call.length > readingWords ? "write" : "read"], reach);
    return naming(call, call.pass([real, ...rest]), [real, path]);
  };
}

/** Whether a path names a folder by its text alone. */
function namesFolder(keeper: Keeper, path: string, folder: string): boolean {
  if (path === "" || literal(path) !== path) return false;
  return withoutDots(absolute(keeper, path)) === withoutDots(absolute(keeper, folder));
}

/** Whether a path names the working folder, which a script knows of without any grant. */
function isWorkingFolder({ keeper }: Member, path: string): boolean {
  return namesFolder(keeper, path, keeper.workingFolder);
}

/** A question with a yes or no. `ofWorkingFolder` is what a loading package is told of that folder without a grant. */
function predicate(ofWorkingFolder: boolean): Gate {
  const ask = query("target");
  return lenientToPackages((call, member) => {
    try {
      return ask(call, member);
    } catch (error) {
      if (!(error instanceof TclError) || isRefusal(error)) throw error;
      return false; // No file can have that path.
    }
  }, (call, member) => ofWorkingFolder && isWorkingFolder(member, call.word(0)));
}

/** On Tcl 8.6 these would expand a tilde, and so tell where a home folder is. */
function withoutHome(expands: (path: string) => boolean): Gate {
  return (call, { grants }) => {
    const path = call.word(0);
    const hides = call.length === 1 && literal(path) !== path && expands(path) && !grants.holdsAll("read") &&
      !grants.pathIfGranted(path, "read");
    return hides ? call.pass([literal(path)]) : call.pass();
  };
}

function normalize(call: GateCall, member: Member): unknown {
  const { grants, keeper } = member;
  const path = call.word(0);
  if (call.length !== 1 || path === "") return call.pass();
  if (isWorkingFolder(member, path)) return keeper.workingFolder;
  return grants.pathIfGranted(path, "write", "entry") ?? grants.path(path, ["read"], "entry");
}

function link(call: GateCall, member: Member): unknown {
  if (call.length === 2 || call.length === 3) throw neverGranted("file link");
  return call.length === 1 ? query("entry")(call, member) : call.pass();
}

/** Tells where a home folder is only to a script that may read there. */
function home(call: GateCall, { grants }: Member): unknown {
  const ending = call.pass();
  const isKnown = ending.status === Status.OK;
  const path = isKnown ? call.result : "/";
  if (call.length > 1 || (isKnown && path === call.word(0)) || grants.pathIfGranted(path, "read")) return ending;
  throw notGranted("read", call.word(0).startsWith("~") ? call.word(0) : `~${call.word(0)}`, "sandbox");
}

/** Takes `-force` and `--` off the front of the words, and returns the options to pass on. */
function takeForce(words: string[]): string[] {
  const options = ["--"];
  while (words[0]?.startsWith("-") && choose(words.shift()!, ["-force", "--"], true) === "-force") {
    options.unshift("-force");
  }
  return options;
}

/** Refuses before it changes any path, if it can. Each is checked again in its turn, after the changes before it. */
function changeEach(call: GateCall, member: Member, options: string[], paths: string[], reach: Reach): void {
  for (const path of paths.slice(1)) member.grants.path(path, ["write"], reach);
  for (const path of paths) {
    member.budget.check(1);
    const real = member.grants.path(path, ["write"], reach);
    const ending = naming(call, call.pass([...options, real]), [real, path]);
    if (ending.status !== Status.OK) throw ending;
  }
}

function remove(call: GateCall, member: Member): void {
  const paths = call.words();
  changeEach(call, member, takeForce(paths), paths, "tree");
}

/** Windows copies what a link to a file leads to, so each file that a copy will read is checked. */
function checkCopiedFiles(member: Member, real: string, given: string): void {
  const { keeper, grants, budget } = member;
  budget.check(1);
  if (!grants.pathIfGranted(real, "read")) throw notGranted("read", given, "sandbox");
  if (typeOf(member, real) !== "directory") return;
  for (const types of ["", "hidden"]) {
    const paths = keeper.ask({ list: "string" }, "glob", "-nocomplain", "-types", types, "-directory", real, "*");
    for (const path of paths) checkCopiedFiles(member, path, given);
  }
}

/** Copies or renames one source. The target is looked up anew for each, as the one before may have changed it. */
function moveOne(
  call: GateCall,
  member: Member,
  needs: Access[],
  options: string[],
  path: string,
  target: string,
): void {
  const { grants } = member;
  const source = grants.path(path, needs, "tree");
  if (!POSIX && source !== "") checkCopiedFiles(member, source, path);
  const folder = grants.pathIfGranted(target, "write");
  let real = folder;
  if (folder && typeOf(member, folder) === "directory") {
    // Into a folder, the source keeps its name.
    grants.path(joinPath(target, tailOf(source)), ["write"], "tree");
  } else {
    real = grants.path(target, ["write"], "tree");
    if (folder === undefined) {
      // It is a link that leads out of the grant. Tcl would follow it if a folder were there, and so tell that one is.
      if (!options.includes("-force")) grants.path(target, ["write"]);
      if (typeOf(member, source) !== "" && source !== real) member.keeper.run("file", "delete", "--", real);
      else real = source;
    }
  }
  const ending = naming(call, call.pass([...options, source, real!]), [source, path], [real!, target]);
  if (ending.status !== Status.OK) throw ending;
}

function copyOrRename(doing: string, needs: Access[]): Gate {
  return (call, member) => {
    const paths = call.words();
    const options = takeForce(paths);
    if (paths.length < 2) return call.pass([]);
    const target = paths.pop()!;
    for (const path of paths) member.grants.path(path, needs, "tree");
    for (const path of paths) {
      member.budget.check(1);
      if (paths.length > 1 && typeOf(member, member.grants.path(target, ["write"])) !== "directory") {
        throw new TclError(`error ${doing}: target "${target}" is not a directory`, {
          errorCode: ["POSIX", "ENOTDIR", "not a directory"],
        });
      }
      moveOne(call, member, needs, options, path, target);
    }
  };
}

/** Changes the sandbox's working folder, and never the process's. */
function cd(call: GateCall, member: Member): unknown {
  const { keeper, grants } = member;
  if (call.length > 1) return call.pass();
  const path = call.length === 1 ? call.word(0) : tcl9 ? keeper.ask("string", "file", "home") : "~";
  const start = keeper.ask("string", "pwd");
  if (isWorkingFolder(member, path)) return;
  if (namesFolder(keeper, path, start)) return void (keeper.chosenFolder = undefined);
  if (call.length === 0 && !grants.pathIfGranted(path, "read")) throw notGranted("read", "~", "sandbox");
  const real = grants.pathIfGranted(path, "write") ?? grants.path(path, ["read"]);
  const [type, action] = [typeOf(member, real), `couldn't change working directory to "${path}"`];
  if (type === "") throw posixError(action, "ENOENT", "no such file or directory");
  if (type !== "directory") throw posixError(action, "ENOTDIR", "not a directory");
  keeper.chosenFolder = real;
}

function each(names: string, gate: Gate): [string, Gate][] {
  return names.split(" ").map((name) => [name, gate]);
}

const SUBCOMMANDS: [string, Gate][] = [
  ...each("extension rootname", (call) => call.pass()),
  ...each("dirname tail", withoutHome((path) => /^[^/]*[/\\]*$/.test(path))),
  ["nativename", withoutHome(() => true)],
  ...each("exists isdirectory readable", predicate(true)),
  ...each("executable isfile owned writable", predicate(false)),
  ...each("size stat system", query("target")),
  ...each("lstat readlink type", query("entry")),
  ...each("atime mtime", query("target", 1)),
  ["attributes", query("target", 2)],
  ...each("home tildeexpand", home),
  ["tempdir", refused("file tempdir")],
  ["tempfile", refused("file tempfile")],
  [
    "normalize",
    lenientToPackages(normalize, (call, { keeper }) => withoutDots(absolute(keeper, literal(call.word(0))))),
  ],
  ["link", link],
  ["mkdir", (call, member) => changeEach(call, member, [], call.words(), "target")],
  ["delete", remove],
  ["copy", copyOrRename("copying", ["read"])],
  ["rename", copyOrRename("renaming", ["write", "read"])],
  ["volumes", (call, { keeper, grants }) => {
    call.require();
    return keeper.split(call.result).filter((volume) => grants.pathIfGranted(volume, "read"));
  }],
];

/** The commands. */
export const FILE_GATES: Gates = {
  ...Object.fromEntries(SUBCOMMANDS.map(([name, gate]) => [`tcl::file::${name}`, gate])),
  cd,
  pwd: (call, { keeper }) => call.length > 0 ? call.pass() : keeper.workingFolder,
};
