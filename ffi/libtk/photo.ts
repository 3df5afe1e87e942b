/** Moves RGBA pixels in and out of Tk's photo images, as blocks of memory. */

import { TclError } from "../base/errors.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { ctk } from "../sys/load.ts";
import { bytesAt, native } from "../sys/memory.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { boxesIn, canWriteRegions, cutClearPixels, fillRegion } from "./photo_region.ts";
import { describe } from "../base/checks.ts";

/** A rectangle of a photo, in pixels. */
export interface PixelRegion {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

type Pixels = Uint8Array | Uint8ClampedArray;

const COMPOSITE_SET = 1;
/** Where a pixel's alpha is, and what tells Tk that there is none. */
const [ALPHA, NO_ALPHA] = [3, -1];
/** Tk takes about a millisecond over this many runs of clear pixels. One row in so many is looked at. */
const MANY_EDGES = 500;
const SAMPLED_ROWS = 7;
/** X11 has 16-bit coordinates, and Tk computes a photo's size in an `int`. */
const MAX_SIDE = 2 ** 15 - 1;
const MAX_PIXELS = 2 ** 28;

function findPhoto(interp: RawInterp, name: string): bigint {
  const photo = ctk.Tk_FindPhoto(native(interp.address), native(pushChars(name)));
  if (photo !== 0n) return photo;
  throw new TclError(`Cannot use the pixels: image "${name}" doesn't exist or is not a photo`, {
    errorCode: ["TK", "LOOKUP", "PHOTO", name],
  });
}

function checkRegion({ x, y, width, height }: PixelRegion, action: string): PixelRegion {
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

function putBlock(interp: RawInterp, photo: bigint, pixels: Pixels, region: PixelRegion, alphaOffset: number): void {
  const { x, y, width, height } = region;
  // Tk_PhotoImageBlock: the pixels, width, height, bytes a row, bytes a pixel, and where R, G, B and A are.
  const block = Int32Array.of(0, 0, width, height, width * 4, 4, 0, 1, 2, alphaOffset);
  new BigUint64Array(block.buffer)[0] = Deno.UnsafePointer.value(
    Deno.UnsafePointer.of(pixels as Uint8Array<ArrayBuffer>),
  );
  interp.check(ctk.Tk_PhotoPutBlock(native(interp.address), photo, block, x, y, width, height, COMPOSITE_SET));
}

/** A photo's own pixels, which hold until its size changes. */
function contentOf(photo: bigint): { bytes: Uint8Array; width: number; height: number; pitch: number } {
  const block = new Int32Array(10);
  ctk.Tk_PhotoGetImage(photo, block);
  const [, , width, height, pitch] = block;
  return { bytes: bytesAt(Number(new BigUint64Array(block.buffer)[0]), pitch * height), width, height, pitch };
}

/** Whether RGBA rows go from clear to not clear so often that Tk would be slow over them. It looks at a sample. */
export function isSpeckled(pixels: Pixels, width: number, height: number): boolean {
  if (width * height < 2 * MANY_EDGES) return false;
  let edges = 0;
  for (let row = 0; row < height && edges * SAMPLED_ROWS < MANY_EDGES; row += SAMPLED_ROWS) {
    for (let alpha = row * width * 4 + 7, end = alpha + (width - 1) * 4; alpha < end; alpha += 4) {
      if (pixels[alpha] === 0 && pixels[alpha - 4] !== 0) edges++;
    }
  }
  return edges * SAMPLED_ROWS >= MANY_EDGES;
}

/** Gives Tk the pixels as opaque ones, and then writes their alpha, and the region that goes with it. */
function putSpeckled(interp: RawInterp, photo: bigint, pixels: Pixels, region: PixelRegion): void {
  putBlock(interp, photo, pixels, region, NO_ALPHA);
  const { x, y } = region;
  const content = contentOf(photo);
  // A photo of a fixed size has taken only what fits.
  const [width, height] = [Math.min(region.width, content.width - x), Math.min(region.height, content.height - y)];
  if (width <= 0 || height <= 0) return;
  let halfClear: PixelRegion | undefined;
  for (let row = 0; row < height; row++) {
    const [from, to] = [row * region.width * 4 + ALPHA, (y + row) * content.pitch + x * 4 + ALPHA];
    for (let offset = 0; offset < width * 4; offset += 4) {
      const alpha = content.bytes[to + offset] = pixels[from + offset];
      if (alpha !== 0 && alpha !== 255) halfClear ??= { x: x + offset / 4, y: y + row, width: 1, height: 1 };
    }
  }
  cutClearPixels(photo, pixels, region.width * 4, { x, y, width, height });
  if (halfClear === undefined) return;
  // Tk blends a photo only if it has been given such a pixel.
  const start = halfClear.y * content.pitch + halfClear.x * 4;
  putBlock(interp, photo, content.bytes.slice(start, start + 4), halfClear, ALPHA);
}

/** Replaces a region of a photo, which grows to hold it unless its size is fixed. `pixels` holds RGBA rows. */
export function putPixels(
  interp: RawInterp,
  name: string,
  pixels: Pixels,
  region: PixelRegion,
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
    const block = { x, y, width, height };
    const isSlow = isSpeckled(pixels, width, height) || (height > 1 && boxesIn(photo) > 4 * MANY_EDGES);
    if (isSlow && canWriteRegions()) putSpeckled(interp, photo, pixels, block);
    else putBlock(interp, photo, pixels, block, ALPHA);
  });
}

/**
 * If `source` has scattered clear pixels, calls `prepare`, which must give `target` its final size, and then `overlay`,
 * which lays the one over the other, without Tk's slow way with such pixels. Returns whether it did.
 */
export function overlayQuickly(
  interp: RawInterp,
  target: string,
  source: string,
  prepare: () => void,
  overlay: () => void,
): boolean {
  const find = (name: string): bigint => interp.use(() => findPhoto(interp, name));
  const from = contentOf(find(source));
  if (!isSpeckled(from.bytes, from.width, from.height) || !canWriteRegions()) return false;
  prepare();
  const { width, height } = contentOf(find(target));
  if (width > MAX_SIDE || height > MAX_SIDE) return overlay(), true;
  fillRegion(find(target), width, height);
  try {
    overlay();
  } finally {
    const content = contentOf(find(target));
    cutClearPixels(find(target), content.bytes, content.pitch, {
      x: 0,
      y: 0,
      width: content.width,
      height: content.height,
    });
  }
  return true;
}

/** Copies a region of a photo, or all of it, as RGBA rows. */
export function getPixels(interp: RawInterp, name: string, region?: PixelRegion): Uint8Array<ArrayBuffer> {
  const action = "read the pixels";
  const wanted = region && checkRegion(region, action);
  return interp.use(() => {
    const { bytes: source, width: fullWidth, height: fullHeight, pitch } = contentOf(findPhoto(interp, name));
    const { x, y, width, height } = wanted ?? { x: 0, y: 0, width: fullWidth, height: fullHeight };
    if (x + width > fullWidth || y + height > fullHeight) {
      throw new RangeError(
        `Cannot ${action}: the region reaches outside the image, which is ${fullWidth} by ${fullHeight}`,
      );
    }
    const pixels = new Uint8Array(width * height * 4);
    for (let row = 0; row < height; row++) {
      const start = (y + row) * pitch + x * 4;
      pixels.set(source.subarray(start, start + width * 4), row * width * 4);
    }
    return pixels;
  });
}
