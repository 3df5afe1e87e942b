/**
 * Reads the pixels of a PNG file that has scattered clear ones, over which Tk's own reader would take seconds. It knows
 * only the usual form of such a file: 8 bits each of red, green, blue and alpha, and not interlaced.
 */

import { isSpeckled, TclError } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";

const SIGNATURE = "89504e470d0a1a0a0000000d49484452";
/** The depth, colour type, compression, filtering and interlacing in the header. */
const PLAIN_RGBA = "0806000000";
/** Tk is quick enough over fewer pixels, and is left to refuse more. */
const [FEWEST_PIXELS, MOST_PIXELS] = [10_000, 2 ** 26];
const SAMPLED_ROWS = 7;
const FEW_CHANGES = 100;

/** Gives a file's bytes if it starts as a PNG does. It leaves alone what could block, such as a pipe. */
const READ = [
  "path",
  String.raw`
    if {![file isfile $path]} return
    set channel [open $path rb]
    try {
      if {[read $channel 4] eq "\x89PNG"} {seek $channel 0; read $channel}
    } finally {close $channel}
`,
];

/** Inflates no more than a number of bytes. */
const INFLATE = [
  "data count",
  "set stream [zlib stream decompress]; try {$stream put -finalize $data; $stream get $count} finally {$stream close}",
];

/** A picture as RGBA rows. */
export interface DecodedPng {
  readonly width: number;
  readonly pixels: Uint8Array;
}

/** The content of all the chunks that hold pixels. */
function compressedPart(file: Uint8Array, view: DataView): Uint8Array {
  const all = new Uint8Array(file.length);
  let length = 0;
  for (let at = 8; at + 12 <= file.length; at += 12 + view.getUint32(at)) {
    if (view.getUint32(at + 4) !== 0x49444154) continue;
    const content = file.subarray(at + 8, at + 8 + view.getUint32(at));
    all.set(content, length);
    length += content.length;
  }
  return all.subarray(0, length);
}

/** Whether the alpha of some rows changes often. That shows before their filters are undone, and costs little to see. */
function alphaVaries(rows: Uint8Array, pitch: number): boolean {
  let changes = 0;
  for (let start = 0; start < rows.length && changes < FEW_CHANGES; start += SAMPLED_ROWS * (pitch + 1)) {
    for (let at = start + 8; at <= start + pitch; at += 4) if (rows[at] !== rows[at - 4]) changes++;
  }
  return changes >= FEW_CHANGES;
}

/** What a row's filter expects of a byte, from those to its left, above it, and above that on the left. */
function predicted(filter: number, left: number, above: number, corner: number): number {
  if (filter < 4) return filter === 1 ? left : filter === 2 ? above : filter === 3 ? left + above >> 1 : 0;
  const offLeft = Math.abs(above - corner), offAbove = Math.abs(left - corner);
  const offCorner = Math.abs(left + above - 2 * corner);
  return offLeft <= offAbove && offLeft <= offCorner ? left : offAbove <= offCorner ? above : corner;
}

function unfiltered(rows: Uint8Array, pitch: number, height: number): Uint8Array {
  const pixels = new Uint8Array(pitch * height);
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    const filter = rows[from++];
    for (let x = 0; x < pitch; x++, to++) {
      const left = x < 4 ? 0 : pixels[to - 4], above = y === 0 ? 0 : pixels[to - pitch];
      pixels[to] = rows[from++] + predicted(filter, left, above, x < 4 || y === 0 ? 0 : pixels[to - pitch - 4]);
    }
  }
  return pixels;
}

function decode(app: Application, file: Uint8Array): DecodedPng | undefined {
  if (file.subarray(0, 16).toHex() !== SIGNATURE || file.subarray(24, 29).toHex() !== PLAIN_RGBA) return undefined;
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const [width, height] = [view.getUint32(16), view.getUint32(20)];
  if (width * height < FEWEST_PIXELS || width * height > MOST_PIXELS) return undefined;
  // Each row starts with the number of its filter.
  const [pitch, length] = [width * 4, (width * 4 + 1) * height];
  const rows = app.ask("bytes", "::apply", INFLATE, compressedPart(file, view), length);
  if (rows.length !== length || !alphaVaries(rows, pitch)) return undefined;
  const pixels = unfiltered(rows, pitch, height);
  return isSpeckled(pixels, width, height) ? { width, pixels } : undefined;
}

/** The picture that a photo's `file` or `data` holds, if it is such a PNG. It does not check that the file is sound. */
export function readSpeckledPng(app: Application, file: unknown, data: unknown): DecodedPng | undefined {
  try {
    if (typeof file === "string" && file !== "") return decode(app, app.ask("bytes", "::apply", READ, file));
    if (data instanceof Uint8Array) return decode(app, data);
    const isBase64 = typeof data === "string" && /^\s*iVBOR/.test(data);
    return isBase64 ? decode(app, app.ask("bytes", "::binary", "decode", "base64", data)) : undefined;
  } catch (error) {
    // Tk will say what is wrong with it.
    if (error instanceof TclError) return undefined;
    throw error;
  }
}
