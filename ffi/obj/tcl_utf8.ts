/**
 * Text in Tcl's internal form, which is not quite UTF-8. NUL is `C0 80`. A character past U+FFFF is two 3-byte
 * surrogates in Tcl 8.6, which crashes on the 4-byte form, and 4 bytes in Tcl 9. Lone surrogates are kept.
 */

import { type Address, byteAt, bytesAt, OVERLAP, pageOf } from "../sys/memory.ts";

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
const chars = String.fromCharCode;

/** Writes `text` into `target`, which has room for three bytes a UTF-16 unit. Returns the number of bytes. */
export function encodeInto(text: string, target: Uint8Array, joinPairs: boolean): number {
  let end = 0;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x80 && unit !== 0) {
      target[end++] = unit;
      continue;
    }
    const point = joinPairs && unit >= 0xd800 ? text.codePointAt(i)! : unit;
    if (point < 0x800) {
      target[end++] = 0xc0 | point >> 6;
    } else {
      if (point < 0x10000) {
        target[end++] = 0xe0 | point >> 12;
      } else {
        target[end++] = 0xf0 | point >> 18;
        target[end++] = 0x80 | point >> 12 & 0x3f;
        i++;
      }
      target[end++] = 0x80 | point >> 6 & 0x3f;
    }
    target[end++] = 0x80 | point & 0x3f;
  }
  return end;
}

/** The code point of the `length` bytes at `start`, or -1 if they are not a sequence. */
function sequenceAt(bytes: Uint8Array, start: number, length: number): number {
  let point = bytes[start] & 0xff >> length + 1;
  for (let i = start + 1; i < start + length; i++) {
    if ((bytes[i] & 0xc0) !== 0x80) return -1;
    point = point << 6 | bytes[i] & 0x3f;
  }
  const shortest = length === 2 ? point >= 0x80 || point === 0 : length === 3 ? point >= 0x800 : point >= 0x10000;
  return shortest && point <= 0x10ffff ? point : -1;
}

function decodeAnyForm(bytes: Uint8Array): string {
  let text = "";
  let units: number[] = [];
  for (let i = 0; i < bytes.length;) {
    const lead = bytes[i];
    const length = lead < 0xc0 || lead > 0xf7 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    const point = length === 1 ? -1 : sequenceAt(bytes, i, length);
    // As in Tcl, a byte that starts no sequence stands for itself.
    if (point < 0) units.push(lead);
    else if (point < 0x10000) units.push(point);
    else units.push(0xd7c0 + (point >> 10), 0xdc00 | point & 0x3ff);
    i += point < 0 ? 1 : length;
    if (units.length >= 4096) {
      text += chars(...units);
      units = [];
    }
  }
  return text + chars(...units);
}

/** Reads text of either version's form. */
export function decode(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  // Every form that is special to Tcl is an error to the standard decoder.
  return text.includes("\ufffd") ? decodeAnyForm(bytes) : text;
}

/** Up to this length, building the string here is quicker than a call to the decoder. */
const SHORT = 12;

function shortAscii(b: Uint8Array, i: number, length: number): string {
  switch (length) {
    case 0:
      return "";
    case 1:
      return chars(b[i]);
    case 2:
      return chars(b[i], b[i + 1]);
    case 3:
      return chars(b[i], b[i + 1], b[i + 2]);
    case 4:
      return chars(b[i], b[i + 1], b[i + 2], b[i + 3]);
    case 5:
      return chars(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4]);
    default: {
      const head = chars(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5]);
      return length === 6 ? head : head + shortAscii(b, i + 6, length - 6);
    }
  }
}

/** Reads at most `OVERLAP` bytes of text from a page. */
export function textIn(bytes: Uint8Array, first: number, length: number): string {
  if (length <= SHORT) {
    let bits = 0;
    for (let i = first; i < first + length; i++) bits |= bytes[i];
    if (bits < 0x80) return shortAscii(bytes, first, length);
  }
  return decode(bytes.subarray(first, first + length));
}

/** Reads `length` bytes of native text. */
export function textAt(at: Address, length: number): string {
  return length <= OVERLAP ? textIn(pageOf(at).bytes, byteAt(at | 0), length) : decode(bytesAt(at, length));
}

/** Reads native text that ends with a zero byte. */
export function cStringAt(at: Address): string {
  for (let length = 0;; length += OVERLAP) {
    const { bytes, start } = pageOf(at + length);
    const first = at + length - start;
    // Byte by byte: what follows the text may be unmapped.
    for (let i = 0; i < OVERLAP; i++) if (bytes[first + i] === 0) return textAt(at, length + i);
  }
}
