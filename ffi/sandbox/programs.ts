/** `exec` and `open`. A pipeline is taken apart, checked, and built again from what was checked. */

import { TclError } from "../base/errors.ts";
import { Status } from "../interp/error_bridge.ts";
import { c, tcl9 } from "../sys/load.ts";
import { type Address, address, native } from "../sys/memory.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { channelOf, dropChannel, findChannel, renameChannel } from "./driver.ts";
import { posixError, refusal } from "./errors.ts";
import type { GateCall, Gates } from "./gate.ts";
import { installation } from "./installation.ts";
import { checkEncodingName } from "./library.ts";
import type { Member } from "./member.ts";
import { accessFlags, moveChannel, openGrantedFile } from "./open.ts";
import { type CheckedPipeline, parsePipeline, PipeEnd, type Pipeline } from "./pipeline.ts";
import { POSIX, tcl } from "./symbols.ts";
import { spawnOnWindows } from "./windows_programs.ts";

/** Tcl gives a child the whole environment and the process's folder, so each program is started through this one. */
const ENV = "/usr/bin/env";

let pipelines = 0;

function checkProgram({ grants, keeper, environment }: Member, name: string): string {
  const path = grants.program(name);
  const loader = [...environment.changes].find(([variable, value]) => value && /^(DY)?LD_/.test(variable));
  if (loader && !grants.holdsAll("run")) {
    throw refusal(`Cannot run "${name}": with ${loader[0]} set, that needs run permission for everything`, "run", name);
  }
  if (POSIX && path?.includes("=")) throw new TclError(`Cannot run "${name}": in a sandbox, its path cannot hold "="`);
  const exists = path !== undefined && keeper.ask("boolean", "file", "exists", path);
  if (exists && keeper.ask("boolean", "file", "executable", path)) return path;
  const [code, reason] = exists ? ["EACCES", "permission denied"] : ["ENOENT", "no such file or directory"];
  throw posixError(`couldn't execute "${name}"`, code, reason);
}

function namesFile(operator: string): boolean {
  return operator !== "<<" && !operator.endsWith("@");
}

/** Checks a pipeline. Files are opened here, as `open` would, and their channels are added to `opened`. */
function check(member: Member, pipeline: Pipeline, ends: number, opened: string[]): CheckedPipeline {
  const { grants, interp, environment, keeper } = member;
  // Tcl flushes a channel that a program is to write to. That can run a script, so it comes before the checks.
  for (const [operator, target] of pipeline.redirections) {
    const channel = /^2?>&?@$/.test(operator) ? findChannel(interp, target) : 0;
    if (channel !== 0) c.Tcl_Flush(native(channel));
  }
  const stages = pipeline.stages.map(([name, ...args]) => [checkProgram(member, name), ...args]);
  // Opening one truncates it, so all are checked first.
  for (const [operator, target] of pipeline.redirections) {
    if (namesFile(operator)) grants.path(target, [operator === "<" ? "read" : "write"]);
  }
  const redirections = pipeline.redirections.map(([operator, target]): [string, string] => {
    if (!namesFile(operator)) return [operator, target];
    const mode = operator === "<" ? "r" : operator.includes(">>") ? "a" : "w";
    try {
      opened.push(openGrantedFile(member, target, mode));
    } catch (error) {
      if (!(error instanceof TclError) || error.errorCode[0] !== "POSIX") throw error;
      const action = `couldn't ${mode === "r" ? "read" : "write"} file`;
      throw new TclError(error.message.replace(/^couldn't open/, action), { errorCode: error.errorCode });
    }
    return [`${operator.replace(">>", ">")}@`, opened.at(-1)!];
  });
  const variables = new Map([...environment.all()].filter(([name]) => /^[a-z_]/i.test(name)));
  return { stages, bars: pipeline.bars, redirections, variables, folder: keeper.chosenFolder, ends };
}

/** Has Tcl start a pipeline. It does so in the script's interpreter, where the channels of `>@` are looked up. */
function spawn({ interp }: Member, { stages, bars, redirections, variables, folder, ends }: CheckedPipeline): Address {
  const launcher = [ENV, "-i", ...folder ? ["-C", folder] : [], ...[...variables].map((entry) => entry.join("="))];
  const words = stages.flatMap((stage, i) => [...launcher, ...stage, ...bars.slice(i, i + 1)]);
  // The process's standard input is the host's.
  if (!(ends & PipeEnd.STDIN) && !redirections.some(([operator]) => operator.startsWith("<"))) {
    words.push("<", "/dev/null");
  }
  for (const [operator, target] of redirections) {
    if (target === "" && operator !== "<<") channelOf(interp, target);
    words.push(...operator === "<<" ? [operator, target] : [operator + target]);
  }
  return interp.use(() => {
    const argv = BigUint64Array.from([...words.map(pushChars), 0], native);
    const channel = address(tcl.Tcl_OpenCommandChannel(native(interp.address), native(words.length), argv, ends));
    if (channel === 0) interp.check(Status.ERROR);
    return channel;
  });
}

/** Starts a pipeline. Returns the name of its channel, which is the keeper's, and its processes. */
function start(member: Member, words: readonly string[], ends: number): { name: string; pids: number[] } {
  const { interp, keeper, channels } = member;
  const opened: string[] = [];
  try {
    const pipeline = check(member, parsePipeline(words), ends, opened);
    channels.checkRoom("couldn't create pipe");
    const channel = (POSIX ? spawn : spawnOnWindows)(member, pipeline);
    // Tcl names it after a descriptor that it may not have, or keep, and aborts when two channels have one name.
    const name = `pipe${++pipelines}`;
    renameChannel(channel, name);
    tcl.Tcl_RegisterChannel(native(keeper.interp.address), native(channel));
    const pids = keeper.ask({ list: "number" }, "pid", name);
    channels.guard(channel, { pids });
    return { name, pids };
  } finally {
    for (const name of opened) dropChannel(interp, name);
  }
}

/** Reads a pipeline to its end and closes it. As with `exec`, a failure's message starts with the output. */
function finish({ keeper, budget }: Member, name: string, encoding: string | undefined): string {
  let output = "";
  try {
    if (tcl9) keeper.run("fconfigure", name, "-profile", "replace");
    if (encoding !== undefined) keeper.run("fconfigure", name, "-encoding", encoding);
    output = keeper.ask("string", "read", name);
  } catch (error) {
    // With its output redirected there is nothing to read. A passed limit is reported below.
    if (!(error instanceof TclError)) {
      keeper.run("catch", ["close", name]);
      throw error;
    }
  }
  try {
    keeper.run("close", name);
    return output;
  } catch (error) {
    if (!(error instanceof TclError)) throw error;
    throw new TclError(output + error.message, { errorCode: error.errorCode });
  } finally {
    budget.check();
  }
}

function exec(call: GateCall, member: Member): unknown {
  const words = call.words();
  const options = new Map<string, string>();
  while (words[0]?.startsWith("-")) {
    const option = words.shift()!;
    if (option === "--") break;
    if (option === "-encoding" && tcl9 && words.length > 0) options.set(option, words.shift()!);
    else if (option === "-ignorestderr" || option === "-keepnewline") options.set(option, "");
    // Tcl words each error. It is never given a program, so it runs none.
    else return call.pass([option]);
  }
  if (words.length === 0) return call.pass([]);
  const encoding = options.get("-encoding");
  if (encoding !== undefined) {
    checkEncodingName(encoding);
    member.keeper.run("encoding", "convertto", encoding, "");
  }
  if (words.at(-1) === "&") {
    const { name, pids } = start(member, words.slice(0, -1), 0);
    // Tcl does not wait for the programs of a channel that does not block.
    member.keeper.run("fconfigure", name, "-blocking", 0);
    member.keeper.run("close", name);
    return pids;
  }
  const { name } = start(member, words, PipeEnd.STDOUT | (options.has("-ignorestderr") ? 0 : PipeEnd.STDERR));
  const output = finish(member, name, encoding);
  return options.has("-keepnewline") ? output : output.replace(/\n$/, "");
}

function open(call: GateCall, member: Member): unknown {
  if (call.length < 1 || call.length > 3) return call.pass([]);
  const [path, access = "r", ...mode] = call.words();
  const flags = accessFlags(member, access);
  if (flags === undefined) {
    if (access.split(/\s+/).filter((flag) => /^(RDONLY|WRONLY|RDWR)$/.test(flag)).length > 1) {
      throw new TclError(`illegal access mode "${access}"`, { errorCode: ["TCL", "OPENMODE", "INVALID"] });
    }
    // Tcl words the error. No file can be at this path, should it find the mode valid.
    return call.pass([`${installation().library}/init.tcl/none`, access]);
  }
  if (!path.startsWith("|")) return openGrantedFile(member, path, access, ...mode);
  const writes = flags.includes("WRONLY") || flags.includes("RDWR");
  const ends = (writes ? PipeEnd.STDIN : 0) | (flags.includes("WRONLY") ? 0 : PipeEnd.STDOUT);
  const { name } = start(member, member.keeper.split(path.slice(1)), ends | PipeEnd.STDERR | PipeEnd.ENFORCE);
  if (flags.includes("BINARY")) member.keeper.run("fconfigure", name, "-translation", "binary");
  return moveChannel(member, name);
}

/** Tcl no longer knows a guarded channel for a pipeline. */
function pid(call: GateCall, { channels, interp }: Member): unknown {
  return call.length === 1 ? channels.pidsOf(channelOf(interp, call.word(0))) : call.pass();
}

/** The commands that can start programs. */
export const PROGRAM_GATES: Gates = { exec, open, pid };
