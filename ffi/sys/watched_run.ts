/**
 * One run of a program under `deno run --watch`, and what it leaves to the next.
 *
 * On each save Deno drops the isolate and starts another on the same thread, where Tcl and its windows live on. After
 * an uncaught error, and always with `--watch-hmr`, it does so without an `unload`. So a run cannot count on tidying up
 * after itself. It keeps notes of what it holds in native memory instead, where the next run finds them.
 *
 * Deno frees an isolate's callbacks with it, and Tcl calls them as its interpreters are deleted. So in such a run, C is
 * given the address of a jump to each callback, which the next run points at a function that does nothing.
 */

import { findExport } from "./dlopen.ts";
import { hasFfi, restartsOnSave } from "./host.ts";
import { libc } from "./libc.ts";
import { type Address, address, addressOf, bytesAt, native, pointer } from "./memory.ts";
import { systemLibrary } from "./win32.ts";

/** The environment variable that holds the process's id and the address of the latest run's block. */
const VARIABLE = "DENOTK_WATCHED_RUN";
/** The parts of a run's block, which is never freed. The code has pages to itself, of the largest size in use. */
const Block = { CODE: 0, TARGETS: 0x10000, SETTING: 0x11000, NOTES: 0x11100, BYTES: 0x50000 } as const;
/** The code has this many places of 8 bytes. The first returns zero, and each other jumps to the target for its place. */
const PLACES = 256;
/** Those two, for each processor, as 64-bit words. */
const INSTRUCTIONS = {
  // xor eax, eax; ret. And jmp [rip + 0xfffa].
  x86_64: { returnZero: 0xc3_c031n, jump: 0x0000fffa_25ffn },
  // mov x0, 0; ret. And ldr x16, [pc + 0x10000]; br x16.
  aarch64: { returnZero: 0xd65f03c0_d2800000n, jump: 0xd61f0200_58080010n },
};

const WINDOWS = Deno.build.os === "windows";
const kernel = systemLibrary("kernel32.dll", {
  VirtualAlloc: { parameters: ["usize", "usize", "u32", "u32"], result: "usize", seldom: true },
  VirtualProtect: { parameters: ["usize", "usize", "u32", "buffer"], result: "i32", seldom: true },
});

function wordsAt(at: Address): BigUint64Array {
  const { buffer, byteOffset } = bytesAt(at, PLACES * 8);
  return new BigUint64Array(buffer, byteOffset, PLACES);
}

function writeText(at: Address, text: string): void {
  const bytes = new TextEncoder().encode(`${text}\0`);
  bytesAt(at, bytes.length).set(bytes);
}

/** A block whose code is ready, or 0 if the system allows no such memory. */
function newBlock(): Address {
  const [bytes, codeBytes] = [BigInt(Block.BYTES), BigInt(Block.TARGETS)];
  const [COMMIT_AND_RESERVE, PAGE_READWRITE, PAGE_EXECUTE_READ, READ_WRITE, READ_EXECUTE] = [0x3000, 4, 0x20, 3, 5];
  const privateAndAnonymous = Deno.build.os === "linux" ? 0x22 : 0x1002;
  const block = WINDOWS
    ? kernel.VirtualAlloc(0n, bytes, COMMIT_AND_RESERVE, PAGE_READWRITE)
    : libc.mmap(0n, bytes, READ_WRITE, privateAndAnonymous, -1, 0n);
  if (BigInt.asIntN(64, block) <= 0n) return 0;
  const { returnZero, jump } = INSTRUCTIONS[Deno.build.arch];
  wordsAt(address(block)).fill(jump)[0] = returnZero;
  const canRun = WINDOWS
    ? kernel.VirtualProtect(block, codeBytes, PAGE_EXECUTE_READ, new Uint32Array(1)) !== 0
    : libc.mprotect(block, codeBytes, READ_EXECUTE) === 0;
  return canRun ? address(block) : 0;
}

/** Makes the callbacks of the run before harmless, and returns its notes. */
function inherit(): [string, string][] {
  const value = libc.getenv(new TextEncoder().encode(`${VARIABLE}\0`));
  const [pid, block] = (value ? Deno.UnsafePointerView.getCString(value) : "").split(" ").map(Number);
  if (pid !== Deno.pid) return [];
  wordsAt(block + Block.TARGETS).fill(native(block + Block.CODE));
  return JSON.parse(Deno.UnsafePointerView.getCString(pointer(block + Block.NOTES)!));
}

const CALL = { parameters: ["usize"], result: "void" } as const;

/** The run of this isolate. */
export class WatchedRun {
  readonly #block: Address;
  /** Text by name, oldest first. A note passes from run to run until it is removed. */
  readonly #notes = new Map(inherit());
  readonly #places = new Map<object, number>();
  #lastCall = 0;

  constructor(block: Address) {
    this.#block = block;
    this.#save();
    writeText(block + Block.SETTING, `${VARIABLE}=${Deno.pid} ${block}`);
    libc.putenv(native(block + Block.SETTING));
    for (const [, calls] of this.takeNotes("call ")) {
      const [argument, ...functions] = calls.split(" ").map(Number);
      for (const at of functions) {
        new Deno.UnsafeFnPointer(pointer(at) as Deno.PointerObject<typeof CALL>, CALL).call(native(argument));
      }
    }
    for (const [descriptor] of this.takeNotes("descriptor ")) libc.close(Number(descriptor));
  }

  #save(): void {
    const text = JSON.stringify([...this.#notes]);
    // Some thousands of notes fit. With more, the next run must not be left older ones, which may be untrue by then.
    writeText(this.#block + Block.NOTES, text.length * 3 < Block.BYTES - Block.NOTES ? text : "[]");
  }

  /** What a note says, whichever run made it. */
  read(name: string): string | undefined {
    return this.#notes.get(name);
  }

  /** Makes or changes a note, or with no text removes it. */
  note(name: string, text?: string): void {
    if (this.#notes.get(name) === text) return;
    if (text === undefined) this.#notes.delete(name);
    else this.#notes.set(name, text);
    this.#save();
  }

  /** Removes the notes whose names start with `prefix`. Returns the rest of each name, and the text. */
  takeNotes(prefix: string): [string, string][] {
    const found = [...this.#notes].filter(([name]) => name.startsWith(prefix));
    for (const [name] of found) this.note(name);
    return found.map(([name, text]) => [name.slice(prefix.length), text]);
  }

  /** Has the next run close a descriptor. Returns a function that cancels it. */
  closeAtRestart(descriptor: number): () => void {
    this.note(`descriptor ${descriptor}`, "");
    return () => this.note(`descriptor ${descriptor}`);
  }

  /**
   * Has the next run call functions of a library that stays loaded, in this order, each with `argument` alone. Returns a
   * function that cancels it.
   */
  callAtRestart(library: string, functions: string[], argument: Address): () => void {
    const name = `call ${++this.#lastCall}`;
    this.note(name, [argument, ...functions.map((each) => addressOf(findExport(library, each)))].join(" "));
    return () => this.note(name);
  }

  /** The address of a jump to `target`. Each `owner` has one jump. */
  jumpTo(owner: object, target: Address): Address {
    const place = this.#places.get(owner) ?? this.#places.size + 1;
    if (place >= PLACES) throw new RangeError(`Cannot make a callback: ${PLACES - 1} kinds are in use`);
    this.#places.set(owner, place);
    wordsAt(this.#block + Block.TARGETS)[place] = native(target);
    return this.#block + Block.CODE + place * 8;
  }
}

function start(): WatchedRun | undefined {
  // A second copy of this package in the same isolate must not take the first for a run that has ended.
  const holder = globalThis as Record<symbol, WatchedRun | undefined>;
  const key = Symbol.for(VARIABLE);
  if (key in holder || !hasFfi() || !restartsOnSave()) return holder[key];
  const block = newBlock();
  return holder[key] = block === 0 ? undefined : new WatchedRun(block);
}

/** This run, if the program is being watched. It starts on import, so that the run before gives its descriptors back. */
export const watchedRun: WatchedRun | undefined = start();
