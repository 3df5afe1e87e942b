/** A child process on Windows, the job object that bounds it, and the pipe that leads to it. */

import { seldom } from "../sys/symbols.ts";
import { watchedRun } from "../sys/watched_run.ts";
import { systemLibrary, wide, writtenText } from "../sys/win32.ts";
import type { ChildProcess } from "./conversation.ts";
import type { Program } from "./launch.ts";
import { OUT_OF_MEMORY } from "./protocol.ts";

const [BOOL, DWORD, HANDLE, SIZE, BUFFER] = ["i32", "u32", "usize", "usize", "buffer"] as const;

/** The functions of Windows that host and child need. */
export const processApi = systemLibrary("kernel32.dll", {
  CreateNamedPipeW: seldom(HANDLE, BUFFER, DWORD, DWORD, DWORD, DWORD, DWORD, DWORD, BUFFER),
  CreateFileW: seldom(HANDLE, BUFFER, DWORD, DWORD, BUFFER, DWORD, DWORD, HANDLE),
  CreateEventW: seldom(HANDLE, BUFFER, BOOL, BOOL, BUFFER),
  ReadFile: seldom(BOOL, HANDLE, BUFFER, DWORD, BUFFER, BUFFER),
  WriteFile: seldom(BOOL, HANDLE, BUFFER, DWORD, BUFFER, BUFFER),
  CancelIoEx: seldom(BOOL, HANDLE, BUFFER),
  WaitForSingleObject: seldom(DWORD, HANDLE, DWORD),
  GetStdHandle: seldom(HANDLE, "i32"),
  DuplicateHandle: seldom(BOOL, HANDLE, HANDLE, HANDLE, BUFFER, DWORD, BOOL, DWORD),
  SetHandleInformation: seldom(BOOL, HANDLE, DWORD, DWORD),
  CloseHandle: seldom(BOOL, HANDLE),
  GetConsoleCP: seldom(DWORD),
  GetTempPathW: seldom(DWORD, DWORD, BUFFER),
  GetEnvironmentVariableW: seldom(DWORD, BUFFER, BUFFER, DWORD),
  InitializeProcThreadAttributeList: seldom(BOOL, BUFFER, DWORD, DWORD, BUFFER),
  UpdateProcThreadAttribute: seldom(BOOL, BUFFER, DWORD, SIZE, BUFFER, SIZE, BUFFER, BUFFER),
  DeleteProcThreadAttributeList: seldom("void", BUFFER),
  CreateProcessW: seldom(BOOL, BUFFER, BUFFER, BUFFER, BUFFER, BOOL, DWORD, BUFFER, BUFFER, BUFFER, BUFFER),
  ResumeThread: seldom(DWORD, HANDLE),
  TerminateProcess: seldom(BOOL, HANDLE, DWORD),
  GetExitCodeProcess: seldom(BOOL, HANDLE, BUFFER),
  GetProcessTimes: seldom(BOOL, HANDLE, BUFFER, BUFFER, BUFFER, BUFFER),
  K32GetProcessMemoryInfo: seldom(BOOL, HANDLE, BUFFER, DWORD),
  CreateJobObjectW: seldom(HANDLE, BUFFER, BUFFER),
  SetInformationJobObject: seldom(BOOL, HANDLE, "i32", BUFFER, DWORD),
  AssignProcessToJobObject: seldom(BOOL, HANDLE, HANDLE),
});

/** The variable that tells a child its handles: the link, and the host's standard error. */
export const HANDLES_VARIABLE = "DENOTK_HANDLES";
/** The handle that stands for the calling process. It is also the value of no handle at all. */
export const CURRENT_PROCESS = 0xffff_ffff_ffff_ffffn;
const INVALID_HANDLE = CURRENT_PROCESS;

const [STD_OUTPUT, STD_ERROR] = [-11, -12];
const GENERIC_READ_WRITE = 0xc0000000;
const SHARE_ALL = 7;
const [CREATE_NEW, OPEN_EXISTING] = [1, 3];
const [OVERLAPPED, DELETE_ON_CLOSE] = [0x40000000, 0x04000000];
const PIPE_DUPLEX_FIRST_INSTANCE = 0x80003;
const PIPE_REJECT_REMOTE_CLIENTS = 8;
const PIPE_SIZE = 2 ** 16;
const DUPLICATE_SAME_ACCESS = 2;
const INFINITE = 0xffffffff;
const ATTRIBUTE_HANDLE_LIST = 0x20002n;
const USE_STD_HANDLES = 0x100n;
/** Suspended, deaf to Ctrl-C, with an environment in UTF-16, and with a `STARTUPINFOEXW`. */
const CREATION_FLAGS = 0x4 | 0x200 | 0x400 | 0x80000;
const DETACHED_PROCESS = 8;
const EXTENDED_LIMITS = 9;
/** The child dies with the host's handle, shows no dialog if it crashes, and leaves its programs outside the job. */
const JOB_FLAGS = 0x2000n | 0x400n | 0x1000n;
const LIMIT_PROCESS_MEMORY = 0x100n;
/** How often a host that waits looks whether its child is alive and within its memory. */
const CHECK_MS = 10;

/** Room for a C structure, off V8's heap so that it never moves. */
function struct(words: number): BigUint64Array<ArrayBuffer> {
  return new BigUint64Array(new ArrayBuffer(words * 8));
}

/** The bytes that a process has committed, which is what a job's limit counts. */
export function committedMemory(process: bigint): number {
  const counters = struct(9);
  processApi.K32GetProcessMemoryInfo(process, counters, counters.byteLength);
  return Number(counters[7]);
}

function limitJob(job: bigint, memory?: number): boolean {
  const limits = struct(18);
  limits[2] = memory === undefined ? JOB_FLAGS : JOB_FLAGS | LIMIT_PROCESS_MEMORY;
  limits[14] = BigInt(memory ?? 0);
  return processApi.SetInformationJobObject(job, EXTENDED_LIMITS, limits, limits.byteLength) !== 0;
}

/**
 * One direction of a pipe. An operation that outlasts its time-out goes on, since a cancelled one may not tell how far
 * it got. The next call, which must be given the same bytes, waits for it again.
 */
class Transfers {
  readonly #operation: "ReadFile" | "WriteFile";
  readonly #pipe: bigint;
  /** An `OVERLAPPED`: the status, the count of bytes, an offset, and the event. */
  readonly #overlapped = struct(4);
  /** The bytes that Windows is using. */
  #pending: Uint8Array | undefined;

  constructor(operation: "ReadFile" | "WriteFile", pipe: bigint, event: bigint) {
    this.#operation = operation;
    this.#pipe = pipe;
    this.#overlapped[3] = event;
  }

  /** Returns how many bytes have moved: 0 if `ms` ran out, or -1 if the operation failed. */
  move(bytes: Uint8Array<ArrayBuffer>, length: number, ms: number): number {
    const overlapped = this.#overlapped;
    if (this.#pending === undefined) {
      overlapped.fill(0n, 0, 3);
      const done = processApi[this.#operation](this.#pipe, bytes, Math.min(length, PIPE_SIZE), null, overlapped);
      if (done !== 0) return Number(overlapped[1]);
      this.#pending = bytes;
    }
    // `GetLastError` does not survive the way through Deno. An operation that failed at once never sets the event, and
    // is found out by the caller, who sees that the child has ended.
    if (processApi.WaitForSingleObject(overlapped[3], Math.ceil(ms)) !== 0) return 0;
    this.#pending = undefined;
    return Number(overlapped[1]) || ((overlapped[0] & 0xffffffffn) === 0n ? 0 : -1);
  }

  /** Makes sure that Windows no longer uses our memory. */
  cancel(): void {
    if (this.#pending === undefined || processApi.CancelIoEx(this.#pipe, this.#overlapped) === 0) return;
    processApi.WaitForSingleObject(this.#overlapped[3], INFINITE);
  }
}

/** What the host keeps of a child. */
interface Parts {
  readonly process: bigint;
  readonly thread: bigint;
  readonly job: bigint;
  readonly input: Transfers;
  readonly output: Transfers;
  readonly lastWords: Transfers;
  readonly handles: readonly bigint[];
}

class WindowsChild implements ChildProcess {
  readonly #parts: Parts;
  /** Each cancels something that the next run would do under `--watch`. */
  readonly #restartChores: ((() => void) | undefined)[];
  #memoryLimit = Infinity;
  #passedMemoryLimit = false;

  constructor(parts: Parts) {
    this.#parts = parts;
    // Closing the job's handle ends the child.
    this.#restartChores = parts.handles.map((handle) =>
      watchedRun?.callAtRestart("kernel32.dll", ["CloseHandle"], Number(handle))
    );
  }

  #move(transfers: Transfers, bytes: Uint8Array<ArrayBuffer>, length: number, ms: number): number {
    const { process, thread } = this.#parts;
    const count = transfers.move(bytes, length, Math.min(ms, CHECK_MS));
    if (count !== 0) return count;
    // Wine takes a job's limit and does not enforce it.
    this.#passedMemoryLimit = this.#memoryLimit !== Infinity && committedMemory(process) > this.#memoryLimit;
    // Wine also ends only the thread whose stack has overflowed.
    return this.#passedMemoryLimit || processApi.WaitForSingleObject(thread, 0) === 0 ? -1 : 0;
  }

  write(bytes: Uint8Array<ArrayBuffer>, length: number, ms: number): number {
    return this.#move(this.#parts.output, bytes, length, ms);
  }

  read(buffer: Uint8Array<ArrayBuffer>, length: number, ms: number): number {
    return this.#move(this.#parts.input, buffer, length, ms);
  }

  cpuTime(): number {
    const [created, ended, kernel, user] = [1, 1, 1, 1].map(struct);
    processApi.GetProcessTimes(this.#parts.process, created, ended, kernel, user);
    return Number(kernel[0] + user[0]) / 1e4;
  }

  limitMemory(bytes: number): void {
    this.#memoryLimit = committedMemory(this.#parts.process) + bytes;
    if (!limitJob(this.#parts.job, this.#memoryLimit)) throw new Error("Windows refused to limit its memory");
  }

  watch(): boolean {
    return false;
  }

  end(): string {
    const { process, input, output, lastWords, handles } = this.#parts;
    processApi.TerminateProcess(process, 1);
    processApi.WaitForSingleObject(process, INFINITE);
    const words = new Uint8Array(4096);
    const count = Math.max(0, lastWords.move(words, words.length, 0));
    const code = new Uint32Array(1);
    processApi.GetExitCodeProcess(process, code);
    for (const transfers of [input, output, lastWords]) transfers.cancel();
    for (const cancel of this.#restartChores) cancel?.();
    for (const handle of handles) processApi.CloseHandle(handle);
    const said = this.#passedMemoryLimit ? OUT_OF_MEMORY : new TextDecoder().decode(words.subarray(0, count));
    return `${said}\nexit code 0x${code[0].toString(16)}`;
  }
}

/** Collects the handles of one start: those that the host keeps, and those that the child inherits. */
class Opener {
  readonly kept: bigint[] = [];
  readonly inherited: bigint[] = [];

  keep(handle: bigint, what: string, list = this.kept): bigint {
    if (handle === 0n || handle === INVALID_HANDLE) {
      throw new Error(`Cannot start an isolated sandbox: Windows refused ${what}`);
    }
    list.push(handle);
    return handle;
  }

  #forChild(path: string, flags: number): bigint {
    const inheritable = BigUint64Array.of(24n, 0n, 1n);
    const handle = processApi.CreateFileW(
      wide(path),
      GENERIC_READ_WRITE,
      SHARE_ALL,
      inheritable,
      OPEN_EXISTING,
      flags,
      0n,
    );
    return this.keep(handle, `to open ${path}`, this.inherited);
  }

  /** Only a named pipe can be waited on with a time-out. It takes one client, which is us. */
  pipe(childFlags = 0): [ours: bigint, theirs: bigint] {
    const name = `\\\\.\\pipe\\denotk-${crypto.randomUUID()}`;
    const [access, mode] = [PIPE_DUPLEX_FIRST_INSTANCE | OVERLAPPED, PIPE_REJECT_REMOTE_CLIENTS];
    const ours = this.keep(
      processApi.CreateNamedPipeW(wide(name), access, mode, 1, PIPE_SIZE, PIPE_SIZE, 0, null),
      "a pipe",
    );
    return [ours, this.#forChild(name, childFlags)];
  }

  nothing(): bigint {
    return this.#forChild("NUL", 0);
  }

  /** A program without a console has none. */
  standardStream(id: number): bigint {
    const [own, copy] = [processApi.GetStdHandle(id), struct(1)];
    const copied = own !== 0n && own !== INVALID_HANDLE &&
      processApi.DuplicateHandle(CURRENT_PROCESS, own, CURRENT_PROCESS, copy, 0, 1, DUPLICATE_SAME_ACCESS) !== 0;
    return copied ? this.keep(copy[0], "a handle", this.inherited) : this.nothing();
  }

  /** The path of a file that holds `text`, and goes when the child is ended. */
  fileHolding(text: string): string {
    const path = `${
      writtenText((buffer, length) => processApi.GetTempPathW(length, buffer))
    }${crypto.randomUUID()}.mjs`;
    const file = processApi.CreateFileW(
      wide(path),
      GENERIC_READ_WRITE,
      SHARE_ALL,
      null,
      CREATE_NEW,
      DELETE_ON_CLOSE,
      0n,
    );
    const bytes = new TextEncoder().encode(text);
    processApi.WriteFile(this.keep(file, `to make ${path}`), bytes, bytes.length, new Uint32Array(1), null);
    return path;
  }
}

/** A word as the C runtime reads it back: backslashes are doubled only before a quote. */
function quoted(word: string): string {
  return `"${word.replace(/(\\*)("|$)/g, (_, slashes, quote) => slashes + slashes + (quote && '\\"'))}"`;
}

/** Starts a program, suspended, with no handles but `inherited`. Returns those of its process and its thread. */
function createProcess({ args, env }: Program, standard: bigint[], inherited: bigint[]): [bigint, bigint] {
  // A `STARTUPINFOEXW`, and behind it the list of handles and the attribute that names it.
  const memory = struct(64);
  const [handles, attributes] = [memory.subarray(14, 14 + inherited.length), memory.subarray(32)];
  handles.set(inherited);
  processApi.InitializeProcThreadAttributeList(attributes, 1, 0, BigUint64Array.of(BigInt(attributes.byteLength)));
  processApi.UpdateProcThreadAttribute(
    attributes,
    0,
    ATTRIBUTE_HANDLE_LIST,
    handles,
    BigInt(handles.byteLength),
    null,
    null,
  );
  [memory[0], memory[7]] = [112n, USE_STD_HANDLES << 32n];
  memory.set([...standard, Deno.UnsafePointer.value(Deno.UnsafePointer.of(attributes))], 10);
  const variables = wide([...env].map((entry) => `${entry.join("=")}\0`).sort().join(""));
  // A child of a program that has no console would open a window for one.
  const flags = CREATION_FLAGS | (processApi.GetConsoleCP() === 0 ? DETACHED_PROCESS : 0);
  const started = struct(3);
  processApi.CreateProcessW(
    wide(args[0]),
    wide(args.map(quoted).join(" ")),
    null,
    null,
    1,
    flags,
    variables,
    null,
    memory,
    started,
  );
  processApi.DeleteProcThreadAttributeList(attributes);
  return [started[0], started[1]];
}

/** Starts a child. */
export function spawnChildOnWindows({ args, env: given, entry }: Program): ChildProcess {
  const open = new Opener();
  try {
    const job = open.keep(processApi.CreateJobObjectW(null, null), "a job object");
    const [[link, childLink], [errors, childLastWords]] = [open.pipe(), open.pipe()];
    const transfers = (operation: "ReadFile" | "WriteFile", pipe: bigint) =>
      new Transfers(operation, pipe, open.keep(processApi.CreateEventW(null, 1, 0, null), "an event"));
    const streams = {
      input: transfers("ReadFile", link),
      output: transfers("WriteFile", link),
      lastWords: transfers("ReadFile", errors),
    };
    const env = new Map(given).set(HANDLES_VARIABLE, `${childLink} ${open.standardStream(STD_ERROR)}`);
    if (entry !== undefined) {
      // This is how `fork` of node:child_process starts a compiled program on another module. It needs a channel.
      const path = "path" in entry ? entry.path : open.fileHolding(`import ${JSON.stringify(entry.url)};`);
      env.set("NODE_CHANNEL_FD", `${open.pipe(OVERLAPPED)[1]}`).set("DENO_INTERNAL_CHILD_ENTRYPOINT", path);
    }
    const standard = [open.nothing(), open.standardStream(STD_OUTPUT), childLastWords];
    const [process, thread] = createProcess({ args, env }, standard, open.inherited);
    open.keep(process, `to run ${args[0]}`);
    open.kept.push(thread);
    if (!limitJob(job) || processApi.AssignProcessToJobObject(job, process) === 0) {
      processApi.TerminateProcess(process, 1);
      throw new Error("Cannot start an isolated sandbox: Windows refused to put it in a job object");
    }
    processApi.ResumeThread(thread);
    return new WindowsChild({ process, thread, job, ...streams, handles: open.kept.splice(0) });
  } finally {
    for (const handle of [...open.kept, ...open.inherited]) processApi.CloseHandle(handle);
  }
}
