/**
 * What host and child say to each other, and the stream that carries it.
 *
 * They take turns, as caller and callee do in one process: the child runs Tcl only while the host waits for it. The
 * first value of a message is its kind.
 *
 * | From  | Kind                                  | Is                                                       |
 * | ----- | ------------------------------------- | -------------------------------------------------------- |
 * | host  | a method's name, such as `evaluate`   | a request, which the child answers                       |
 * | child | `call`, `trace`, `held`, `env`, ...   | a question during a request, which the host answers      |
 * | both  | `value`, `error`                      | the answer to the innermost request or question          |
 * | host  | `pending`                             | the answer that a function returned a promise            |
 * | child | `freed`, `settled`, `allowance`       | a notice during a request, which gets no answer          |
 * | child | `wake`                                | the one notice between requests: a channel has an event  |
 *
 * The host may make requests before it answers a question, to any depth that Tcl allows.
 */

import type { TclType } from "../base/values.ts";
import type { Reading } from "../interp/raw_interp.ts";
import type { Settings } from "../sandbox/options.ts";
import type { Runtime } from "../sys/library_paths.ts";
import { encodeMessage, HEADER, MessageReader, type MessageTaker } from "./wire.ts";

/** The first message, as JSON. */
export interface Setup {
  readonly granted: Settings["granted"];
  /** A limit that was not given is `null`. */
  readonly limits: Record<keyof Settings["limits"], number | null>;
  /** The Tcl that the host has loaded. */
  readonly runtime: Runtime;
  readonly hostPid: number;
  /** How many words at the end of the host's command line are its program's, and not Deno's. */
  readonly hostArgumentCount: number;
}

/** What a child writes to its standard error before it ends for want of memory. Tcl, V8 and Rust say the like. */
export const OUT_OF_MEMORY = "out of memory";

/** One end of a stream of bytes. Each method waits until it has moved at least one byte, and returns how many. */
export interface ByteStream {
  write(bytes: Uint8Array<ArrayBuffer>, length: number): number;
  read(buffer: Uint8Array<ArrayBuffer>, length: number): number;
}

let stackFiller: (() => void) | undefined;

/**
 * Throws V8's `RangeError` unless the stack has room for 64 KiB of arguments. An overflow between sending a message and
 * reading its answer would leave the two sides out of step, while one before it is an error like any other.
 */
export function checkStackRoom(): void {
  // Bound arguments are the fastest to push, and behind a proxy the optimiser cannot leave them out.
  stackFiller ??= new Proxy((function () {} as (...args: number[]) => void).bind(null, ...new Uint8Array(2 ** 13)), {});
  stackFiller();
}

const INBOX_SIZE = 2 ** 16;

/** Most messages move in one piece, and making a view takes as long as a system call. */
function from(bytes: Uint8Array<ArrayBuffer>, offset: number): Uint8Array<ArrayBuffer> {
  return offset === 0 ? bytes : bytes.subarray(offset);
}

/** Whole messages over a stream of bytes. */
export class MessageStream {
  readonly #stream: ByteStream;
  readonly #longest: number;
  /** What has been read and not yet decoded is from `#start` to `#end`. */
  readonly #inbox = new Uint8Array(INBOX_SIZE);
  readonly #view = new DataView(this.#inbox.buffer);
  readonly #reader = new MessageReader(this.#inbox);
  #start = 0;
  #end = 0;

  /** A message longer than `longest` bytes is refused before any room is made for it. */
  constructor(stream: ByteStream, longest: number) {
    this.#stream = stream;
    this.#longest = longest;
  }

  /** Sends a message. If a value cannot be encoded, this throws, and nothing has been sent. */
  send(values: readonly unknown[]): void {
    encodeMessage(values, this.sendEncoded);
  }

  /** Sends what `encodeMessage` made. */
  readonly sendEncoded: MessageTaker = (bytes, length) => {
    for (let sent = 0; sent < length;) sent += this.#stream.write(from(bytes, sent), length - sent);
  };

  /** Waits for the next message. */
  receive(): unknown[] {
    this.#fill(HEADER);
    const length = this.#view.getUint32(this.#start, true);
    this.#start += HEADER;
    if (length > this.#longest) throw new RangeError(`it is ${length} bytes long`);
    if (length > INBOX_SIZE) return this.#receiveLong(length);
    this.#fill(length);
    return this.#reader.decode(this.#start, this.#start += length);
  }

  #fill(count: number): void {
    if (this.#end - this.#start >= count) return;
    if (this.#start < this.#end) this.#inbox.copyWithin(0, this.#start, this.#end);
    this.#end -= this.#start;
    this.#start = 0;
    while (this.#end < count) this.#end += this.#stream.read(from(this.#inbox, this.#end), INBOX_SIZE - this.#end);
  }

  #receiveLong(length: number): unknown[] {
    const bytes = new Uint8Array(length);
    bytes.set(this.#inbox.subarray(this.#start, this.#end));
    for (let count = this.#end - this.#start; count < length;) {
      count += this.#stream.read(from(bytes, count), length - count);
    }
    this.#start = this.#end = 0;
    const values = new MessageReader(bytes).decode(0, length);
    // The collector would free it too late for a child that is near its limit.
    bytes.buffer.transfer(0);
    return values;
  }
}

/** A way to read a value, as it is sent. */
export function packReading(as: Reading): string {
  return typeof as === "string" ? as : JSON.stringify(as);
}

/** The reverse of `packReading`. */
export function unpackReading(text: string): Reading {
  return text.startsWith("{") ? JSON.parse(text) : text as Reading;
}

function allEntries(value: unknown, as: TclType | "value"): boolean {
  if (!(value instanceof Map)) return false;
  for (const [key, entry] of value) if (typeof key !== "string" || !conforms(entry, as)) return false;
  return true;
}

/** Whether a decoded value is one that reading it `as` that could have given. */
export function conforms(value: unknown, as: Reading): boolean {
  if (typeof as !== "string") {
    if ("dict" in as) return allEntries(value, as.dict);
    return Array.isArray(value) && value.every((element) => conforms(element, as.list));
  }
  const type = typeof value;
  if (as === "none") return value === undefined;
  if (as === "bytes") return value instanceof Uint8Array;
  if (as !== "value") return type === as;
  if (type === "string" || type === "number" || type === "bigint" || value instanceof Uint8Array) return true;
  return Array.isArray(value) ? value.every((element) => conforms(element, as)) : allEntries(value, as);
}
