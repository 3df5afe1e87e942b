/** Moves RGBA pixels in and out of Tk's photo images, as blocks of memory. */

import { TclError } from "../base/errors.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { ctk } from "../sys/load.ts";
import { bytesAt, native } from "../sys/memory.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { describe } from "../base/checks.ts";

/** A rectangle of a photo, in pixels. */
export interface Region {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const COMPOSITE_SET = 1;
/** X11 has 16-bit coordinates, and Tk computes a photo's size in an `int`. */
const MAX_SIDE = 2 ** 15 - 1;
const MAX_PIXELS = 2 ** 28;

function findPhoto(interp: RawInterp, name: string): bigint {
  const photo = ctk.Tk_FindPhoto(native(interp.address), native(pushChars(name)));
  if (photo !== 0n) return photo;
  throw new TclError(`image "${name}" doesn't exist or is not a photo`, { errorCode: ["TK", "LOOKUP", "PHOTO", name] });
}

function checkRegion({ x, y, width, height }: Region, action: string): Region {
  const region = { x, y, width, height };
  for (const [name, value] of Object.entries(region)) {
    if (!Number.isInteger(value) || value < 0) {
      throw new RangeError(`Cannot ${action}: ${name} is ${describe(value)}, and must be a whole number from 0 up`);
    }
  }
  if (x + width > MAX_SIDE || y + height > MAX_SIDE || (x + width) * (y + height) > MAX_PIXELS) {
    throw new RangeError(`Cannot ${action}: a photo has at most ${MAX_SIDE} pixels a side, and ${MAX_PIXELS} in all`);
  }
  return region;
}

/** Replaces a region of a photo, which grows to hold it unless its size is fixed. `pixels` holds RGBA rows. */
export function putPixels(
  interp: RawInterp,
  name: string,
  pixels: Uint8Array | Uint8ClampedArray,
  region: Region,
): void {
  const action = "write the pixels";
  const { x, y, width, height } = checkRegion(region, action);
  if (!(pixels instanceof Uint8Array || pixels instanceof Uint8ClampedArray)) {
    throw new TypeError(`Cannot ${action}: they must be a Uint8Array, not ${describe(pixels)}`);
  }
  // Not `pixels.length`, which a subclass can replace.
  const length: number = Reflect.get(Uint8Array.prototype, "length", pixels);
  if (length !== width * height * 4) {
    throw new RangeError(`Cannot ${action}: ${width} by ${height} needs ${width * height * 4} bytes, not ${length}`);
  }
  interp.use(() => {
    const photo = findPhoto(interp, name);
    if (length === 0) return;
    // Tk_PhotoImageBlock: the pixels, width, height, bytes a row, bytes a pixel, and where R, G, B and A are.
    const block = Int32Array.of(0, 0, width, height, width * 4, 4, 0, 1, 2, 3);
    new BigUint64Array(block.buffer)[0] = Deno.UnsafePointer.value(
      Deno.UnsafePointer.of(pixels as Uint8Array<ArrayBuffer>),
    );
    interp.check(ctk.Tk_PhotoPutBlock(native(interp.address), photo, block, x, y, width, height, COMPOSITE_SET));
  });
}

/** Copies a region of a photo, or all of it, as RGBA rows. */
export function getPixels(interp: RawInterp, name: string, region?: Region): Uint8Array<ArrayBuffer> {
  const action = "read the pixels";
  const wanted = region && checkRegion(region, action);
  return interp.use(() => {
    const block = new Int32Array(10);
    ctk.Tk_PhotoGetImage(findPhoto(interp, name), block);
    const [, , fullWidth, fullHeight, pitch] = block;
    const { x, y, width, height } = wanted ?? { x: 0, y: 0, width: fullWidth, height: fullHeight };
    if (x + width > fullWidth || y + height > fullHeight) {
      throw new RangeError(
        `Cannot ${action}: the region reaches outside the image, which is ${fullWidth} by ${fullHeight}`,
      );
    }
    const source = bytesAt(Number(new BigUint64Array(block.buffer)[0]), pitch * fullHeight);
    const pixels = new Uint8Array(width * height * 4);
    for (let row = 0; row < height; row++) {
      const start = (y + row) * pitch + x * 4;
      pixels.set(source.subarray(start, start + width * 4), row * width * 4);
    }
    return pixels;
  });
}
