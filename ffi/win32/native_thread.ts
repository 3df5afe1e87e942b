/**
 * A thread that calls C functions for us, one after another. A native dialog runs its own message loop until it closes,
 * so it needs a thread that has nothing else to do. Deno's `nonblocking` calls would not serve, as each may go to
 * another thread, and a COM object belongs to the thread that made it.
 */

import { findExport } from "../sys/dlopen.ts";
import { libc } from "../sys/libc.ts";
import { type Address, address, addressOf, bytesAt, native } from "../sys/memory.ts";
import { seldom } from "../sys/symbols.ts";
import { loadWithNeighbours, systemLibrary, wide } from "../sys/win32.ts";

/** A Worker is the only thread that JavaScript can start. Its source is text, so that it needs no file. */
const SOURCE = `
onmessage = ({ data: { calls, finished } }) => {
  let result;
  for (const [at, ...args] of calls) {
    const definition = { parameters: args.map(() => "usize"), result: "i32" };
    result = new Deno.UnsafeFnPointer(Deno.UnsafePointer.create(at), definition).call(...args);
  }
  Atomics.add(finished, 0, 1);
  postMessage(result);
};`;

const kernel32 = systemLibrary("kernel32.dll", { Sleep: seldom("void", "u32") });
const user32 = systemLibrary("user32.dll", {
  PeekMessageW: { ...seldom("i32", "buffer", "usize", "u32", "u32", "u32"), reenters: true },
});

/** With this, `PeekMessageW` answers the messages that other threads have sent, and leaves the rest. */
const ONLY_SENT_MESSAGES = 0x400000;
const PATIENCE_MS = 10_000;

/** A function's address, and its arguments. Each is an integer or a pointer. */
export type NativeCall = readonly [at: Address, ...args: (number | bigint)[]];

/** The address of a function of one of Windows' libraries, which stays loaded. */
export function systemFunction(library: string, name: string): Address {
  loadWithNeighbours(library);
  return addressOf(findExport(library, name));
}

/** Answers what another thread is waiting to hear from this one's windows, and gives that thread time to go on. */
function yieldToThread(): void {
  user32.PeekMessageW(new BigUint64Array(8), 0n, 0, 0, ONLY_SENT_MESSAGES);
  kernel32.Sleep(2);
}

/** The thread. It has started once its first call has returned. */
export class NativeThread {
  readonly #worker = new Worker(`data:text/javascript,${encodeURIComponent(SOURCE)}`, { type: "module" });
  readonly #finished = new Int32Array(new SharedArrayBuffer(4));
  readonly #blocks: Address[] = [];
  readonly #lastCalls: NativeCall[] = [];
  #sent = 0;
  #pending: PromiseWithResolvers<number> | undefined;
  #started = false;
  #closed = false;

  constructor() {
    this.#worker.onmessage = ({ data }) => {
      this.#started = true;
      this.#pending?.resolve(data);
    };
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.#started = false;
      this.#pending?.reject(new Error(`Cannot call Windows on a thread of its own: ${event.message}`));
    };
  }

  #send(calls: NativeCall[]): void {
    this.#sent++;
    const exact = calls.map((call) => call.map((value) => BigInt.asUintN(64, BigInt(value))));
    this.#worker.postMessage({ calls: exact, finished: this.#finished });
  }

  #checkOpen(): void {
    if (this.#closed) throw new Error("Cannot call Windows: the thread has been closed");
  }

  /** Calls a function that gives a 32-bit integer. Await it before the next call. It rejects if the thread closes. */
  call(...call: NativeCall): Promise<number> {
    this.#checkOpen();
    this.#send([call]);
    return (this.#pending = Promise.withResolvers()).promise;
  }

  /** Makes a call when the thread closes, before those that were given earlier. */
  atClose(...call: NativeCall): void {
    this.#lastCalls.unshift(call);
  }

  /** Copies data, or text in Windows' form, into memory that lasts until the thread closes. */
  keep(data: ArrayBufferView | string): Address {
    this.#checkOpen();
    const { buffer, byteOffset, byteLength } = typeof data === "string" ? wide(data) : data;
    const block = address(libc.calloc(BigInt(byteLength), 1n));
    bytesAt(block, byteLength).set(new Uint8Array(buffer, byteOffset, byteLength));
    this.#blocks.push(block);
    return block;
  }

  /** A copy of memory that the thread has written to. */
  read(at: Address, length: number): ArrayBuffer {
    this.#checkOpen();
    return bytesAt(at, length).slice().buffer;
  }

  #waitUntilIdle(hurry: () => void): boolean {
    const limit = performance.now() + PATIENCE_MS;
    while (Atomics.load(this.#finished, 0) < this.#sent) {
      if (performance.now() > limit) return false;
      hurry();
      yieldToThread();
    }
    return true;
  }

  /**
   * Ends the thread, and returns when it has nothing left on the screen. While a call is under way, `hurry` is called
   * again and again, and must make it return.
   */
  close(hurry: () => void): void {
    if (this.#closed) return;
    this.#closed = true;
    let idle = !this.#started || this.#waitUntilIdle(hurry);
    if (idle && this.#started && this.#lastCalls.length > 0) {
      this.#send(this.#lastCalls);
      idle = this.#waitUntilIdle(() => {});
    }
    this.#worker.terminate();
    // A call that is stuck may yet write to its memory.
    if (idle) this.#blocks.forEach((block) => libc.free(native(block)));
    this.#pending?.reject(new Error("Cannot finish the call of Windows: the thread has been closed"));
  }
}
