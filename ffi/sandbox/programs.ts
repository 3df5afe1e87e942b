/** `exec` and `open`. A pipeline is taken apart, checked, and built again from what was checked. */

import type { Words } from "../interp/commands.ts";
import { TclError } from "../base/errors.ts";
import { Status } from "../interp/error_bridge.ts";
import { tcl9 } from "../sys/load.ts";
import { address, native } from "../sys/memory.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { channelOf } from "./channels.ts";
import { renameChannel } from "./driver.ts";
import { argumentsOf, refusal, takeOptions, wrongArguments } from "./errors.ts";
import { accessFlags, openFile } from "./files.ts";
import type { Commands, Member } from "./member.ts";
import { POSIX, tcl } from "./symbols.ts";

/** Which of a pipeline's ends become the channel, as `Tcl_OpenCommandChannel` takes them. */
const Pipe = { STDIN: 2, STDOUT: 4, STDERR: 8, ENFORCE: 16 } as const;
const REDIRECTION = /^(<<|<@|<|2>>|2>@|2>|>>&|>>|>&@|>@|>&|>)(.*)$/s;
/** Tcl gives a child the whole environment, so each program is started through this one. */
const ENV = "/usr/bin/env";

let pipelines = 0;

interface Pipeline {
  /** Each program with its arguments. */
  readonly stages: string[][];
  /** `|` or `|&`, after each stage but the last. */
  readonly bars: string[];
  readonly redirections: [operator: string, target: string][];
}

function syntaxError(message: string): TclError {
  return new TclError(message, { errorCode: ["TCL", "OPERATION", "EXEC", "PIPESYNTAX"] });
}

function parse(words: readonly string[]): Pipeline {
  const pipeline: Pipeline = { stages: [[]], bars: [], redirections: [] };
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    const [, operator, attached] = REDIRECTION.exec(word) ?? [];
    if (operator !== undefined) {
      const target = attached || words[++i];
      if (target === undefined) throw syntaxError(`can't specify "${word}" as last word in command`);
      pipeline.redirections.push([operator, target]);
    } else if (word === "|" || word === "|&") {
      pipeline.bars.push(word);
      pipeline.stages.push([]);
    } else {
      pipeline.stages.at(-1)!.push(word);
    }
  }
  if (pipeline.stages.some((stage) => stage.length === 0)) throw syntaxError("illegal use of | or |& in command");
  return pipeline;
}

function checkProgram({ grants, keeper, environment }: Member, name: string): string {
  if (!POSIX) throw refusal(`Cannot run "${name}": a sandbox cannot run programs on Windows`, "run", name);
  const path = grants.program(name);
  const loader = [...environment.changes].find(([variable, value]) => value && /^(DY)?LD_/.test(variable));
  if (loader && !grants.holdsAll("run")) {
    throw refusal(`Cannot run "${name}": with ${loader[0]} set, that needs run permission for everything`, "run", name);
  }
  if (path?.includes("=")) throw new TclError(`Cannot run "${name}": in a sandbox, its path cannot hold "="`);
  const exists = path !== undefined && keeper.ask("boolean", "file", "exists", path);
  if (exists && keeper.ask("boolean", "file", "executable", path)) return path;
  const [code, reason] = exists ? ["EACCES", "permission denied"] : ["ENOENT", "no such file or directory"];
  throw new TclError(`couldn't execute "${name}": ${reason}`, { errorCode: ["POSIX", code, reason] });
}

function namesFile(operator: string): boolean {
  return operator !== "<<" && !operator.endsWith("@");
}

/** The words that Tcl is given. Files are opened here, as `open` would, and their channels are added to `opened`. */
function rebuild(member: Member, { stages, bars, redirections }: Pipeline, pipes: number, opened: string[]): string[] {
  const programs = stages.map(([name]) => checkProgram(member, name));
  // Opening one truncates it, so all are checked first.
  for (const [operator, target] of redirections) {
    if (namesFile(operator)) member.grants.path(target, [operator === "<" ? "read" : "write"]);
  }
  const variables = [...member.environment.all()].filter(([name]) => /^[a-z_]/i.test(name))
    .map(([name, value]) => `${name}=${value}`);
  const words = stages.flatMap((
    [, ...args],
    i,
  ) => [ENV, "-i", ...variables, programs[i], ...args, ...bars.slice(i, i + 1)]);
  // The process's standard input is the host's.
  if (!(pipes & Pipe.STDIN) && !redirections.some(([operator]) => operator.startsWith("<"))) {
    words.push("<", "/dev/null");
  }
  for (const [operator, target] of redirections) {
    if (namesFile(operator)) {
      const mode = operator === "<" ? "r" : operator.includes(">>") ? "a" : "w";
      opened.push(openFile(member, target, accessFlags(member, mode)));
      words.push(`${operator.replace(">>", ">")}@${opened.at(-1)}`);
    } else {
      words.push(...operator === "<<" ? [operator, target] : [operator + target]);
    }
  }
  return words;
}

/** Starts a pipeline. Returns the name of its channel, which is the keeper's, and its processes. */
function start(member: Member, given: readonly string[], pipes: number): { name: string; pids: number[] } {
  const { interp, keeper, channels } = member;
  const opened: string[] = [];
  try {
    const words = rebuild(member, parse(given), pipes, opened);
    // In the script's interpreter, where the channels of `>@` are looked up.
    const channel = interp.use(() => {
      const argv = BigUint64Array.from([...words.map(pushChars), 0], native);
      const started = tcl.Tcl_OpenCommandChannel(native(interp.address), native(words.length), argv, pipes);
      if (started === 0n) interp.check(Status.ERROR);
      return started;
    });
    // Tcl names it after a descriptor that it may not have, or keep, and aborts when two channels have one name.
    const name = `pipe${++pipelines}`;
    renameChannel(address(channel), name);
    tcl.Tcl_RegisterChannel(native(keeper.interp.address), channel);
    const pids = keeper.ask({ list: "number" }, "pid", name);
    channels.guard(address(channel), { pids });
    return { name, pids };
  } finally {
    for (const name of opened) {
      const channel = channelOf(interp, name);
      interp.use(() => tcl.Tcl_UnregisterChannel(native(interp.address), native(channel)));
    }
  }
}

/** Reads a pipeline to its end and closes it. As with `exec`, a failure's message starts with the output. */
function finish({ keeper, budget }: Member, name: string): string {
  let output = "";
  try {
    if (tcl9) keeper.run("fconfigure", name, "-profile", "replace");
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

function exec(member: Member, words: Words): unknown {
  const args = words.from(0, "string");
  const options = takeOptions(args, ["-ignorestderr", "-keepnewline"]);
  if (args.length === 0) throw wrongArguments("exec ?-option ...? arg ?arg ...?");
  if (args.at(-1) === "&") {
    const { name, pids } = start(member, args.slice(0, -1), 0);
    // Tcl does not wait for the programs of a channel that does not block.
    member.keeper.run("fconfigure", name, "-blocking", 0);
    member.keeper.run("close", name);
    return pids;
  }
  const { name } = start(member, args, Pipe.STDOUT | (options.has("-ignorestderr") ? 0 : Pipe.STDERR));
  const output = finish(member, name);
  return options.has("-keepnewline") ? output : output.replace(/\n$/, "");
}

function open(member: Member, words: Words): string {
  const [path, access = "r", ...mode] = argumentsOf(words, 1, 3, "open fileName ?access? ?permissions?");
  const flags = accessFlags(member, access);
  if (!path.startsWith("|")) return openFile(member, path, flags, ...mode);
  const { keeper, id } = member;
  const ends = (flags.includes("RDONLY") ? 0 : Pipe.STDIN) | (flags.includes("WRONLY") ? 0 : Pipe.STDOUT);
  const pipeline = keeper.ask({ list: "string" }, "lrange", path.slice(1), 0, "end");
  const { name } = start(member, pipeline, ends | Pipe.STDERR | Pipe.ENFORCE);
  if (flags.includes("BINARY")) keeper.run("fconfigure", name, "-translation", "binary");
  keeper.run("interp", "transfer", "", name, id);
  return name;
}

function pid({ channels, interp }: Member, words: Words): unknown {
  const [name] = argumentsOf(words, 0, 1, "pid ?channelId?");
  return name === undefined ? Deno.pid : channels.pidsOf(channelOf(interp, name));
}

/** The commands that can start programs. */
export const PROGRAM_COMMANDS: Commands = { exec, open, pid };
