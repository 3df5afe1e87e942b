/**
 * The `interp` command. Tcl's own would make children with its stock set of safe commands, and let a script lift their
 * limits. Here a child is one more interpreter of the same sandbox, and the keeper does the work on its behalf.
 */

import { commandKind, defineCommand, deleteCommand, type Words } from "../interp/commands.ts";
import { TclError } from "../base/errors.ts";
import { channelNames, channelOf } from "./channels.ts";
import { isConsole } from "./console.ts";
import { nameOf } from "./driver.ts";
import { argumentsOf, choose, neverGranted, takeOptions, wrongArguments } from "./errors.ts";
import { Grants } from "./grants.ts";
import type { Member } from "./member.ts";
import { NOTHING } from "./options.ts";

type Subcommand = (member: Member, args: string[]) => unknown;

function namesIn({ keeper }: Member, path: string): string[] {
  return keeper.ask({ list: "string" }, "lrange", path, 0, "end");
}

function descend(member: Member, names: string[]): Member | undefined {
  return names.reduce<Member | undefined>((parent, name) => parent?.children.get(name), member);
}

function find(member: Member, path = "", names = namesIn(member, path)): Member {
  const found = descend(member, names);
  if (found !== undefined) return found;
  throw new TclError(`could not find interpreter "${path}"`, { errorCode: ["TCL", "LOOKUP", "INTERP", path] });
}

function unusedName(member: Member): string {
  for (let i = 0;; i++) {
    if (!member.children.has(`interp${i}`) && !commandKind(member.interp, `interp${i}`)) return `interp${i}`;
  }
}

/** The command that is named after a child. */
function childCommand(parent: Member, name: string, words: Words): unknown {
  const [option, ...args] = argumentsOf(words, 1, Infinity, `${name} cmd ?arg ...?`);
  const subcommand = choose(option, Object.keys(SUBCOMMANDS));
  // `child alias name target ...` leaves out the interpreter of the target.
  if (subcommand === "alias" && args.length > 1 && args[1] !== "") args.splice(1, 0, "");
  return SUBCOMMANDS[subcommand](parent, [parent.keeper.ask("string", "list", name), ...args]);
}

function create(member: Member, args: string[]): string {
  const safeAfterName = args.length === 2 && args[1] === "-safe" && args.pop() !== undefined;
  const isSafe = takeOptions(args, ["-safe"]).size > 0 || safeAfterName;
  if (args.length > 1) throw wrongArguments("interp create ?-safe? ?--? ?path?");
  const [path = unusedName(member)] = args;
  const names = namesIn(member, path);
  const name = names.pop() ?? "";
  const parent = find(member, path, names);
  if (name === "" || parent.children.has(name)) {
    throw new TclError(`interpreter named "${name}" already exists, cannot create`);
  }
  const child = member.addMember(isSafe ? new Grants(member.keeper, NOTHING) : parent.grants);
  parent.children.set(name, child);
  child.interp.onClose(parent.interp.onClose(() => child.interp.close()));
  child.interp.onClose(() => parent.children.delete(name));
  defineCommand(parent.interp, name, (words) => childCommand(parent, name, words));
  return path;
}

function remove(member: Member, paths: string[]): void {
  for (const path of paths) {
    const names = namesIn(member, path);
    const child = find(member, path, names);
    if (child === member) throw new TclError("cannot delete the current interpreter");
    const name = names.pop()!;
    const { interp } = find(member, path, names);
    child.interp.close();
    if (commandKind(interp, name) === "javascript") deleteCommand(interp, name);
  }
}

/** A subcommand that the keeper runs as it is, but for the interpreters named at `positions`. */
function forwarded(name: string, ...positions: number[]): Subcommand {
  return (member, args) => {
    // Only an alias that is being made has a target.
    const isPath = (i: number) => positions.includes(i) && (name !== "alias" || i === 0 || args.length > 3);
    const words = args.length === 0 ? [member.id] : args.map((word, i) => isPath(i) ? find(member, word).id : word);
    // Not `ask`: the stack trace is the script's own.
    return member.keeper.interp.invoke("interp", [name, ...words], "string");
  };
}

/** Each interpreter has a `stdout` and `stderr` of its own, and Tcl aborts when it gets a second of one name. */
function passChannel(name: string): Subcommand {
  return (member, args) => {
    if (args.length !== 3) throw wrongArguments(`interp ${name} srcPath channelId destPath`);
    const channel = channelOf(find(member, args[0]).interp, args[1]);
    const isThere = channelNames(find(member, args[2]).interp).includes(nameOf(channel));
    return isConsole(channel) && isThere ? "" : forwarded(name, 0, 2)(member, args);
  };
}

function refused(name: string): Subcommand {
  return () => {
    throw neverGranted(`interp ${name}`);
  };
}

function children(member: Member, [path]: string[]): string[] {
  return [...find(member, path).children.keys()];
}

function recursionLimit(member: Member, args: string[]): unknown {
  if (args.length > 1) throw neverGranted("interp recursionlimit");
  return forwarded("recursionlimit", 0)(member, args);
}

const SUBCOMMANDS: Record<string, Subcommand> = {
  alias: forwarded("alias", 0, 2),
  aliases: forwarded("aliases", 0),
  bgerror: forwarded("bgerror", 0),
  children,
  create,
  delete: remove,
  eval: forwarded("eval", 0),
  exists: (member, [path = ""]) => descend(member, namesIn(member, path)) !== undefined,
  expose: refused("expose"),
  hidden: () => [],
  hide: refused("hide"),
  invokehidden: refused("invokehidden"),
  issafe: (member, [path]) => find(member, path) !== undefined,
  limit: refused("limit"),
  marktrusted: refused("marktrusted"),
  recursionlimit: recursionLimit,
  share: passChannel("share"),
  slaves: children,
  transfer: passChannel("transfer"),
};

/** The command. */
export function interpCommand(member: Member, words: Words): unknown {
  const [option, ...args] = argumentsOf(words, 1, Infinity, "interp cmd ?arg ...?");
  return SUBCOMMANDS[choose(option, Object.keys(SUBCOMMANDS))](member, args);
}
