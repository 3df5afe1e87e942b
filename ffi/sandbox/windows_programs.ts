/**
 * Starts a pipeline on Windows. Tcl would give each program the process's environment, folder and inheritable handles,
 * and Windows has nothing like `env` to stand between. So we start the programs, and Tcl makes the channel for them.
 */

import { TclError } from "../base/errors.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { type Address, address, addressOf, native, readLong } from "../sys/memory.ts";
import { wide } from "../sys/win32.ts";
import { channelOf, READABLE, WRITABLE, writeLong } from "./driver.ts";
import { posixError } from "./errors.ts";
import type { Member } from "./member.ts";
import { type CheckedPipeline, PipeEnd } from "./pipeline.ts";
import { descriptorOf } from "./readiness.ts";
import { tcl } from "./symbols.ts";
import { INVALID_HANDLE, kernelCalls, tclPipelines } from "./windows_symbols.ts";

/** Where a `TclFile` has its handle. */
const HANDLE_OFFSET = 8;
const THIS_PROCESS = INVALID_HANDLE;
const SAME_ACCESS = 2;
const READ_AND_WRITE = 0xc0000000;
const OPEN_EXISTING = 3;
const HANDLE_LIST = 0x20002n;
/** CREATE_NO_WINDOW, EXTENDED_STARTUPINFO_PRESENT and CREATE_UNICODE_ENVIRONMENT */
const CREATION_FLAGS = 0x8000000 | 0x80000 | 0x400;
/** `STARTUPINFOEXW`, in units of 64 bits. The flags are the high half of theirs. */
const StartupInfo = { FLAGS: 7, HANDLES: 10, ATTRIBUTES: 13, SIZE: 14 } as const;
const USE_STANDARD_HANDLES = 0x100n << 32n;
const Standard = { OUT: 4, ERROR: 8 } as const;

/** A word as the C runtime reads it back from a command line. */
function quoted(word: string): string {
  if (word !== "" && !/[\s"]/.test(word)) return word;
  let [text, backslashes] = ["", 0];
  for (const sign of word) {
    text += sign === '"' ? `${"\\".repeat(backslashes + 1)}"` : sign;
    backslashes = sign === "\\" ? backslashes + 1 : 0;
  }
  return `"${text}${"\\".repeat(backslashes)}"`;
}

/** Many programs cannot start without `SystemRoot`, so they always get it. */
function environmentBlock({ keeper }: Member, variables: ReadonlyMap<string, string>): Uint16Array<ArrayBuffer> {
  const all = new Map([["SYSTEMROOT", keeper.variable("SystemRoot") ?? ""], ...variables]);
  return wide([...all.keys()].sort().map((name) => `${name}=${all.get(name)!.split("\0", 1)[0]}\0`).join(""));
}

/** Starts one program with three handles and no others. Returns what Tcl knows the process by. */
function startProgram(member: Member, pipeline: CheckedPipeline, stage: string[], standard: number[]): bigint {
  const program = stage[0].replaceAll("/", "\\");
  const handles = new BigUint64Array(new ArrayBuffer(24));
  standard.forEach((handle, i) =>
    kernelCalls.DuplicateHandle(THIS_PROCESS, native(handle), THIS_PROCESS, handles.subarray(i), 0, 1, SAME_ACCESS)
  );
  const attributes = new Uint8Array(new ArrayBuffer(256));
  kernelCalls.InitializeProcThreadAttributeList(attributes, 1, 0, BigUint64Array.of(BigInt(attributes.length)));
  kernelCalls.UpdateProcThreadAttribute(attributes, 0, HANDLE_LIST, handles, BigInt(handles.byteLength), 0n, 0n);
  const info = new BigUint64Array(StartupInfo.SIZE);
  info[0] = BigInt(info.byteLength);
  info[StartupInfo.FLAGS] = USE_STANDARD_HANDLES;
  info.set(handles, StartupInfo.HANDLES);
  info[StartupInfo.ATTRIBUTES] = native(addressOf(Deno.UnsafePointer.of(attributes)));

  const line = wide([program, ...stage.slice(1)].map(quoted).join(" "));
  const variables = environmentBlock(member, pipeline.variables);
  const folder = pipeline.folder === undefined ? null : wide(pipeline.folder.replaceAll("/", "\\"));
  // A `PROCESS_INFORMATION`: the handles of the process and its thread, and then their ids.
  const made = new BigUint64Array(3);
  const started = kernelCalls.CreateProcessW(
    wide(program),
    line,
    0n,
    0n,
    1,
    CREATION_FLAGS,
    variables,
    folder,
    info,
    made,
  );
  kernelCalls.DeleteProcThreadAttributeList(attributes);
  for (const handle of handles) kernelCalls.CloseHandle(handle);
  if (!started) throw posixError(`couldn't execute "${stage[0]}"`, "EINVAL", "invalid argument");
  kernelCalls.CloseHandle(made[1]);
  const id = BigInt.asUintN(32, made[2]);
  tclPipelines().TclWinAddProcess(made[0], id);
  // Older versions of Tcl go by the handle.
  return BigInt(tclPipelines().TclpGetPid(id)) === id ? id : made[0];
}

/** The files that a pipeline is built from. Those that its channel does not take over are closed again. */
class Plumbing implements Disposable {
  readonly #files = new Set<Address>();
  readonly #nothing = kernelCalls.CreateFileW(wide("NUL"), READ_AND_WRITE, 3, 0n, OPEN_EXISTING, 0, 0n);

  /** A handle that is always empty, and takes anything. */
  get nothing(): number {
    return Number(this.#nothing);
  }

  #keep(file: bigint): Address {
    if (file === 0n) throw posixError("couldn't create pipe", "EMFILE", "too many open files");
    this.#files.add(address(file));
    return address(file);
  }

  /** The two ends of a new pipe. */
  pipe(): [read: Address, write: Address] {
    const ends = new BigUint64Array(2);
    tclPipelines().TclpCreatePipe(ends, ends.subarray(1));
    return [this.#keep(ends[0]), this.#keep(ends[1])];
  }

  /** A file that is deleted when it is closed. */
  temporary(text?: string): Address {
    return this.#keep(tclPipelines().TclpCreateTempFile(text === undefined ? 0n : native(pushChars(text))));
  }

  /** Gives a file, or 0, to the channel. */
  give(file: Address): bigint {
    this.#files.delete(file);
    return native(file);
  }

  [Symbol.dispose](): void {
    for (const file of this.#files) tclPipelines().TclpCloseFile(native(file));
    kernelCalls.CloseHandle(this.#nothing);
  }
}

function handleOf(file: Address): number {
  return readLong(file + HANDLE_OFFSET);
}

/** The handles that a pipeline's redirections choose. `2>@1` stands for wherever the output goes. */
function redirected({ interp }: Member, { redirections }: CheckedPipeline, plumbing: Plumbing) {
  const chosen: { input?: number; output?: number; errors?: number | "output" } = {};
  const ofChannel = (name: string, direction: number) => {
    const handle = descriptorOf({ channel: channelOf(interp, name), direction });
    if (handle >= 0) return handle;
    throw new TclError(`channel "${name}" wasn't opened for ${direction === READABLE ? "reading" : "writing"}`);
  };
  for (const [operator, target] of redirections) {
    if (operator === "<<") chosen.input = handleOf(plumbing.temporary(target));
    else if (operator === "<@") chosen.input = ofChannel(target, READABLE);
    else if (operator === "2>@") chosen.errors = target === "1" ? "output" : ofChannel(target, WRITABLE);
    else chosen.output = ofChannel(target, WRITABLE);
    if (operator === ">&@") chosen.errors = chosen.output;
  }
  return chosen;
}

function checkEnd(isWanted: number, handle: number | undefined, problem: string): void {
  if (!isWanted || handle === undefined) return;
  throw new TclError(`can't ${problem} was redirected`, { errorCode: ["TCL", "OPERATION", "EXEC", "BADREDIRECT"] });
}

/** Starts a pipeline, and returns its channel. */
export function spawnOnWindows(member: Member, pipeline: CheckedPipeline): Address {
  const { stages, bars, ends } = pipeline;
  if (stages.flat().some((word) => word.includes("\0"))) {
    throw posixError("couldn't execute", "EINVAL", "invalid argument");
  }
  using plumbing = new Plumbing();
  let { input, output, errors } = redirected(member, pipeline, plumbing);
  if (ends & PipeEnd.ENFORCE) {
    checkEnd(ends & PipeEnd.STDOUT, output, "read output from command: standard output");
    checkEnd(ends & PipeEnd.STDIN, input, "write input to command: standard input");
  }
  const ofProcess = (id: number) => {
    const channel = address(tcl.Tcl_GetStdChannel(id));
    const handle = channel === 0 ? -1 : descriptorOf({ channel, direction: WRITABLE });
    return handle < 0 ? plumbing.nothing : handle;
  };
  const toFirst = input === undefined && ends & PipeEnd.STDIN ? plumbing.pipe() : undefined;
  const fromLast = output === undefined && ends & PipeEnd.STDOUT ? plumbing.pipe() : undefined;
  const errorFile = errors === undefined && ends & PipeEnd.STDERR ? plumbing.temporary() : 0;
  input ??= toFirst ? handleOf(toFirst[0]) : plumbing.nothing;
  output ??= fromLast ? handleOf(fromLast[1]) : ofProcess(Standard.OUT);
  errors = errors === "output" ? output : errors ?? (errorFile ? handleOf(errorFile) : ofProcess(Standard.ERROR));

  const pids = address(tcl.Tcl_Alloc(native(stages.length * 8)));
  let started = 0;
  try {
    for (; started < stages.length; started++) {
      const next = started < bars.length ? plumbing.pipe().map(handleOf) : undefined;
      const to = next?.[1] ?? output;
      const pid = startProgram(member, pipeline, stages[started], [input, to, bars[started] === "|&" ? to : errors]);
      writeLong(pids + started * 8, address(pid));
      input = next?.[0] ?? input;
    }
  } catch (error) {
    tclPipelines().Tcl_DetachPids(native(started), native(pids));
    tcl.Tcl_Free(native(pids));
    throw error;
  }
  const [read, write, error] = [fromLast?.[0] ?? 0, toFirst?.[1] ?? 0, errorFile].map((file) => plumbing.give(file));
  return address(tclPipelines().TclpCreateCommandChannel(read, write, error, native(started), native(pids)));
}
