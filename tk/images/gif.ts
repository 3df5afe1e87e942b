/** Reads the frames of a GIF file. Each is stored as a patch over the frames before it, and is given as a whole picture. */

import type { Raster } from "./resample.ts";

/** A frame, and how long it shows. */
export interface GifFrame extends Raster {
  readonly milliseconds: number;
  /** How often the file asks to be played. */
  readonly plays: number;
}

const EXTENSION = 0x21, IMAGE = 0x2c, END = 0x3b, CONTROL = 0xf9, APPLICATION = 0xff;
const CLEAR_AFTER = 2, RESTORE_AFTER = 3;
const MOST_CODES = 4096;
/** Browsers show a frame for this long if it asks for 10 ms or less, and files are made for browsers. */
const USUAL_MS = 100;

const damaged = () => new Error("it is a GIF file that is damaged or cut off");

/** Undoes the LZW compression. A code stands for an earlier run of the output, with one more index after it. */
function decompress(data: Uint8Array, rootBits: number, length: number): Uint8Array {
  if (rootBits < 1 || rootBits > 11) throw damaged();
  const out = new Uint8Array(length), starts = new Int32Array(MOST_CODES), lengths = new Int32Array(MOST_CODES);
  const clear = 1 << rootBits;
  let next = clear + 2, bits = rootBits + 1, held = 0, heldBits = 0, from = 0, done = 0, lastLength = 0;
  while (done < length) {
    for (; heldBits < bits; heldBits += 8) {
      if (from === data.length) throw damaged();
      held |= data[from++] << heldBits;
    }
    const code = held & ((1 << bits) - 1);
    held >>= bits;
    heldBits -= bits;
    if (code === clear) {
      [next, bits, lastLength] = [clear + 2, rootBits + 1, 0];
      continue;
    }
    if (lastLength > 0 && next < MOST_CODES) {
      [starts[next], lengths[next]] = [done - lastLength, lastLength + 1];
      if (++next >= 1 << bits && bits < 12) bits++;
    }
    if (code === clear + 1 || code >= next) throw damaged();
    lastLength = code < clear ? 1 : lengths[code];
    if (code < clear) out[done] = code;
    else for (let i = 0; i < lastLength; i++) out[done + i] = out[starts[code] + i];
    done += lastLength;
  }
  return out;
}

/** The rows in the order in which they are stored. An interlaced frame has them in four passes. */
function rowOrder(height: number, isInterlaced: boolean): number[] {
  const passes = isInterlaced ? [[0, 8], [4, 8], [2, 4], [1, 2]] : [[0, 1]];
  return passes.flatMap(([first, step]) =>
    Array.from({ length: Math.ceil((height - first) / step) }, (_, i) => first + i * step)
  );
}

/** The frames of a file, whose size has been checked. An error's message is a clause about "it", the file. */
export function* gifFrames(bytes: Uint8Array): Generator<GifFrame> {
  let at = 6;
  function take(count: number): Uint8Array {
    if (at + count > bytes.length) throw damaged();
    return bytes.subarray(at, at += count);
  }
  const byte = () => take(1)[0];
  const word = () => byte() + 256 * byte();
  const paletteOf = (flags: number) => flags & 0x80 ? take(6 << (flags & 7)) : undefined;
  function blocks(): Uint8Array {
    const parts = [];
    for (let size; (size = byte()) > 0;) parts.push(take(size));
    const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
    parts.reduce((start, part) => (joined.set(part, start), start + part.length), 0);
    return joined;
  }

  const [width, height, screenFlags] = [word(), word(), take(3)[0]];
  const shared = paletteOf(screenFlags);
  let screen = new Uint8Array(4 * width * height), control: Uint8Array = new Uint8Array(4), plays = 1;
  // Many files lack the byte that marks the end.
  for (let kind; at < bytes.length && (kind = byte()) !== END;) {
    if (kind === EXTENSION) {
      const [label, data] = [byte(), blocks()];
      if (label === CONTROL) control = data;
      const isLoop = label === APPLICATION && new TextDecoder().decode(data.subarray(0, 11)) === "NETSCAPE2.0";
      if (isLoop) plays = (data[12] + 256 * data[13] || Infinity) + 1;
      continue;
    }
    if (kind !== IMAGE) throw damaged();
    const [left, top, across, down, flags] = [word(), word(), word(), word(), byte()];
    const palette = paletteOf(flags) ?? shared;
    if (palette === undefined || across * down > Math.max(4 * width * height, 2 ** 20)) throw damaged();
    const rootBits = byte();
    const indexes = decompress(blocks(), rootBits, across * down);
    const [clearIndex, disposal, hundredths] = [
      control[0] & 1 ? control[3] : -1,
      control[0] >> 2 & 7,
      control[1] + 256 * control[2],
    ];
    const pixels = screen.slice();
    const visible = Math.max(0, Math.min(across, width - left));
    for (const [stored, row] of rowOrder(down, (flags & 0x40) !== 0).entries()) {
      for (let x = 0, to = 4 * ((top + row) * width + left); x < visible; x++, to += 4) {
        const index = indexes[stored * across + x];
        if (index === clearIndex) continue;
        for (let part = 0; part < 3; part++) pixels[to + part] = palette[3 * index + part];
        pixels[to + 3] = 255;
      }
    }
    yield { width, height, pixels, milliseconds: hundredths > 1 ? 10 * hundredths : USUAL_MS, plays };
    if (disposal !== RESTORE_AFTER) screen = pixels.slice();
    for (let row = top; disposal === CLEAR_AFTER && row < top + down; row++) {
      screen.fill(0, 4 * (row * width + left), 4 * (row * width + left + visible));
    }
    control = new Uint8Array(4);
  }
}
