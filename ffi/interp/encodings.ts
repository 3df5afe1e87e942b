/** Converts between text and bytes. What an encoding cannot hold is an error on both versions, never a guess. */

import { TclError } from "../base/errors.ts";
import { Status } from "./error_bridge.ts";
import type { RawInterp } from "./raw_interp.ts";
import { c, size, tcl9 } from "../sys/load.ts";
import { checkBytes } from "../base/limits.ts";
import { native, OutParameter } from "../sys/memory.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { cStringAt, decode, encodeInto } from "../obj/tcl_utf8.ts";
import { checkString, describe } from "../base/checks.ts";

/** Bytes that are not text in the encoding that they were read as. */
export class UndecodableError extends TclError {
  /** `before` is the text up to the first bad byte. */
  constructor(readonly encoding: string, readonly before: string) {
    super(`Cannot decode the bytes: they stop being ${encoding} after ${before.length} characters`, {
      errorCode: ["TCL", "ENCODING", "ILLEGALSEQUENCE"],
    });
  }
}

/** Tcl 8.6 lacks UTF-16, and reads bad UTF-8 as Latin-1, so these are converted here. */
const UNICODE = ["utf-8", "utf-16le", "utf-16be"];
const START_AND_END = 0x3;
const STOP_ON_ERROR = 0x4;
const NO_SPACE = -4;
const [read, wrote] = [new OutParameter(), new OutParameter()];

function withEncoding<T>(interp: RawInterp, name: string, work: (encoding: bigint) => T): T {
  return interp.use(() => {
    const encoding = c.Tcl_GetEncoding(native(interp.address), native(pushChars(name)));
    if (encoding === 0n) interp.check(Status.ERROR);
    try {
      return work(encoding);
    } finally {
      c.Tcl_FreeEncoding(encoding);
    }
  });
}

/** Runs one of Tcl's converters, as far as it gets. */
function convert(
  converter: typeof c.Tcl_UtfToExternal,
  encoding: bigint,
  source: Uint8Array<ArrayBuffer>,
): { bytes: Uint8Array<ArrayBuffer>; consumed: number } {
  // Tcl 9 stops at an error unless told otherwise.
  const flags = START_AND_END | (tcl9 ? 0 : STOP_ON_ERROR);
  for (let room = source.length * 2 + 64;; room *= 2) {
    checkBytes(room / 4);
    const target = new Uint8Array(room);
    const input = source.length === 0 ? target : source;
    const status = converter(
      0n,
      encoding,
      input,
      size(source.length),
      flags,
      0n,
      target,
      size(room),
      read.buffer,
      wrote.buffer,
      0n,
    );
    if (status !== NO_SPACE) return { bytes: target.slice(0, wrote.value), consumed: read.value };
  }
}

function resolve(interp: RawInterp, name: string | undefined, action: string): string {
  interp.checkOpen();
  if (name === undefined) return cStringAt(Number(c.Tcl_GetEncodingName(0n)));
  checkString(name, action, "the encoding");
  return name;
}

function decodeUnicode(bytes: Uint8Array, encoding: string): string {
  const attempt = (end: number, stream: boolean) => {
    try {
      return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes.subarray(0, end), { stream });
    } catch {
      return undefined;
    }
  };
  const text = attempt(bytes.length, false);
  if (text !== undefined) return text;
  let [good, bad] = [0, bytes.length + 1];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (attempt(middle, true) === undefined) bad = middle;
    else good = middle;
  }
  throw new UndecodableError(encoding, attempt(good, true)!);
}

/** Text from bytes in an encoding, by default the system's. */
export function decodeBytes(interp: RawInterp, bytes: Uint8Array, name?: string): string {
  if (!(bytes instanceof Uint8Array)) throw new TypeError(`Cannot decode ${describe(bytes)}: a Uint8Array is needed`);
  const encoding = resolve(interp, name, "decode the bytes");
  const source = new Uint8Array(bytes);
  checkBytes(source.length);
  if (UNICODE.includes(encoding)) return decodeUnicode(source, encoding);
  const result = withEncoding(interp, encoding, (handle) => convert(c.Tcl_ExternalToUtf, handle, source));
  const text = decode(result.bytes);
  if (result.consumed < source.length) throw new UndecodableError(encoding, text);
  return text;
}

function unencodable(text: string, index: number, encoding: string): TclError {
  const point = text.codePointAt(index)!.toString(16).toUpperCase().padStart(4, "0");
  return new TclError(`Cannot encode the text: ${encoding} has no U+${point}, which is at index ${index}`, {
    errorCode: ["TCL", "ENCODING", "ILLEGALSEQUENCE"],
  });
}

function encodeUnicode(text: string, encoding: string): Uint8Array<ArrayBuffer> {
  if (!text.isWellFormed()) throw unencodable(text, text.search(/\p{Surrogate}/u), encoding);
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), encoding === "utf-16le");
  return new Uint8Array(view.buffer);
}

/** Text as bytes in an encoding, by default the system's. */
export function encodeText(interp: RawInterp, text: string, name?: string): Uint8Array<ArrayBuffer> {
  checkString(text, "encode", "the text");
  checkBytes(text.length);
  const encoding = resolve(interp, name, "encode the text");
  if (UNICODE.includes(encoding)) return encodeUnicode(text, encoding);
  const room = new Uint8Array(text.length * 3);
  const source = room.subarray(0, encodeInto(text, room, tcl9));
  const { bytes, consumed } = withEncoding(interp, encoding, (handle) => convert(c.Tcl_UtfToExternal, handle, source));
  if (consumed < source.length) throw unencodable(text, decode(source.subarray(0, consumed)).length, encoding);
  return bytes;
}

/** The names that the functions above take, sorted. */
export function encodingNames(interp: RawInterp): string[] {
  return interp.use(() => {
    c.Tcl_GetEncodingNames(native(interp.address));
    return [...new Set([...interp.read(interp.result(), { list: "string" }) as string[], ...UNICODE])].sort();
  });
}
