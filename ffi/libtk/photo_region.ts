/**
 * Keeps a photo's record of which pixels are not clear. That is an Xlib region: a sorted list of boxes. Tk adds one run
 * of pixels at a time, and Xlib copies the whole list for each, so scattered clear pixels cost the square of their
 * number. Here the list is written in one go.
 */

import { loadInto } from "../sys/dlopen.ts";
import { loadTk } from "../sys/load.ts";
import { address, bytesAt, readLong } from "../sys/memory.ts";
import { type Bound, seldom } from "../sys/symbols.ts";

const HANDLE = "usize";
const optional = <T>(definition: T) => ({ ...definition, optional: true as const });

/** Xlib's functions are found through libtk, where that links to it. */
const SYMBOLS = {
  TkPhotoGetValidRegion: optional(seldom(HANDLE, HANDLE)),
  XCreateRegion: optional(seldom(HANDLE)),
  XDestroyRegion: optional(seldom("i32", HANDLE)),
  XUnionRectWithRegion: optional(seldom("i32", "buffer", HANDLE, HANDLE)),
  XSubtractRegion: optional(seldom("i32", HANDLE, "buffer", HANDLE)),
};

const lib = {} as Bound<typeof SYMBOLS>;

// A region, as `Xregion.h` has it, is its capacity, its count, the address of its boxes, and the box around them all.
// A box is four shorts: left, right, top and bottom.
const COUNT_OFFSET = 8;
const BOXES_OFFSET = 16;
const HEAD_SHORTS = 16;

let usable: boolean | undefined;

/** Whether regions can be written here: on X11, with an Xlib whose regions are laid out as expected. */
export function canWriteRegions(): boolean {
  if (usable !== undefined) return usable;
  if (Deno.build.os !== "linux") return usable = false;
  loadInto(lib, loadTk(), SYMBOLS);
  if (Object.keys(SYMBOLS).some((name) => Reflect.get(lib, name) === null)) return usable = false;
  const probe = lib.XCreateRegion!();
  lib.XUnionRectWithRegion!(Int16Array.of(1, 2, 4, 8), probe, probe);
  const boxAt = (at: number): string => new Int16Array(bytesAt(at, 8).slice().buffer).join();
  const at = address(probe);
  usable = readLong(at + COUNT_OFFSET) === 1 && boxAt(at + BOXES_OFFSET + 8) === "1,5,2,10" &&
    boxAt(readLong(at + BOXES_OFFSET)) === "1,5,2,10";
  lib.XDestroyRegion!(probe);
  return usable;
}

/** Makes a photo's region one box over all of it, which adding runs leaves as it is. */
export function fillRegion(photo: bigint, width: number, height: number): void {
  const valid = lib.TkPhotoGetValidRegion!(photo);
  lib.XUnionRectWithRegion!(Int16Array.of(0, 0, width, height), valid, valid);
}

/** How many boxes a photo's region has. It says 0 until regions have first been written, so as to cost nothing. */
export function boxesIn(photo: bigint): number {
  return usable ? readLong(address(lib.TkPhotoGetValidRegion!(photo)) + COUNT_OFFSET) : 0;
}

/**
 * Takes the clear pixels of a block out of a photo's region. `pixels` holds the block's RGBA rows, each `pitch` bytes
 * after the one before.
 */
export function cutClearPixels(
  photo: bigint,
  pixels: Uint8Array | Uint8ClampedArray,
  pitch: number,
  { x, y, width, height }: { x: number; y: number; width: number; height: number },
): void {
  // The head and the boxes are in one block, so that neither is collected before the other.
  const region = new Int16Array(HEAD_SHORTS + 4 * Math.ceil(width / 2) * height);
  let end = HEAD_SHORTS;
  for (let row = 0; row < height; row++) {
    for (let column = 0, alpha = row * pitch + 3; column < width; column++, alpha += 4) {
      if (pixels[alpha] !== 0) continue;
      region[end] = x + column;
      for (; column < width && pixels[alpha] === 0; column++) alpha += 4;
      region[end + 1] = x + column;
      region[end + 2] = y + row;
      region[end + 3] = y + row + 1;
      end += 4;
    }
  }
  if (end === HEAD_SHORTS) return;
  const count = BigInt((end - HEAD_SHORTS) / 4);
  const boxes = Deno.UnsafePointer.value(Deno.UnsafePointer.of(region)) + BigInt(HEAD_SHORTS * 2);
  new BigUint64Array(region.buffer, 0, 3).set([count, count, boxes]);
  region.set([x, x + width, region[HEAD_SHORTS + 2], region[end - 1]], HEAD_SHORTS - 4);
  const valid = lib.TkPhotoGetValidRegion!(photo);
  lib.XSubtractRegion!(valid, region, valid);
}
