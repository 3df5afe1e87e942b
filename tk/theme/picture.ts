/** Draws small anti-aliased pictures. A shape is worked out once, and then painted in any number of colours. */

/**
 * Runs of a sheet's pixels, three numbers each: the first pixel, the one after the last, and how much of each is
 * covered, from 1 to 255. The theme is drawn before V8 has compiled anything, so visiting every pixel would be slow.
 */
type Runs = readonly number[];

/** Gives the runs of a shape, which are worked out when they are first needed. */
export type Shape = () => Runs;

function lazily(work: () => Runs): Shape {
  let runs: Runs | undefined;
  return () => runs ??= work();
}

/** A shape in a colour, and how opaque it is if not wholly. */
export type Layer = readonly [shape: Shape, color: string, opacity?: number];

/** RGBA pixels, one an element. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  /** They are painted when they are first read, as most states of most widgets are never shown. */
  readonly pixels: Int32Array;
  /** Whether its middle column, and its middle row, are repeated to fill the room that it is given. */
  readonly stretches?: readonly [across: boolean, down: boolean];
}

class LazyPicture implements Picture {
  readonly #paint: () => Int32Array;
  #pixels: Int32Array | undefined;

  constructor(
    readonly width: number,
    readonly height: number,
    paint: () => Int32Array,
    readonly stretches?: Picture["stretches"],
  ) {
    this.#paint = paint;
  }

  get pixels(): Int32Array {
    return this.#pixels ??= this.#paint();
  }
}

/**
 * How many levels each of red, green and blue has in a photo. Before Tk shows its first photo it asks the X server
 * for every level in turn, which is slow with all 256. Colours are rounded to a level.
 */
export const LEVELS = 86;
const STEP = 255 / (LEVELS - 1);

/** An area to draw on. Lengths are in units of `scale` pixels, and straight edges are moved onto whole pixels. */
export class Sheet {
  readonly width: number;
  readonly height: number;
  readonly #scale: number;

  constructor(width: number, height: number, scale: number) {
    this.#scale = scale;
    this.width = Math.round(width * scale);
    this.height = Math.round(height * scale);
  }

  /** A rounded box, at a distance from each side. With a `line` width in pixels, only that much of its edge. */
  box(margins: number | readonly number[], radius: number, line = 0): Shape {
    return lazily(() => this.#box(margins, radius, line));
  }

  #box(margins: number | readonly number[], radius: number, line: number): Runs {
    const sides = typeof margins === "number" ? [margins, margins, margins, margins] : margins;
    const [left, top, fromRight, fromBottom] = sides.map((side) => Math.round(side * this.#scale));
    const right = this.width - fromRight, bottom = this.height - fromBottom;
    const round = Math.min(radius * this.#scale, (right - left) / 2, (bottom - top) / 2);
    // Further in than this from the left and the right, a row is the same throughout.
    const rim = Math.min(Math.ceil(Math.max(round, line)), (right - left) >> 1);
    const shape: number[] = [];
    for (let y = top; y < bottom; y++) {
      const dy = round - Math.min(y + 0.5 - top, bottom - y - 0.5), row = y * this.width;
      for (let x = 0; x <= rim; x++) {
        const dx = round - x - 0.5;
        const depth = round - (dx > 0 && dy > 0 ? Math.sqrt(dx * dx + dy * dy) : dx > dy ? dx : dy);
        const cover = ((line > 0 && depth > line / 2 ? line - depth : depth) + 0.5) * 255 | 0;
        if (cover <= 0) continue;
        const first = row + left + x, last = row + right - x - 1;
        if (x === rim || (cover >= 255 && line === 0)) {
          shape.push(first, last + 1, Math.min(cover, 255));
          break;
        }
        shape.push(first, first + 1, Math.min(cover, 255), last, last + 1, Math.min(cover, 255));
      }
    }
    return shape;
  }

  /** Lines with round ends, each through its `x, y` points. A line of one point is a dot. */
  stroke(thickness: number, ...lines: readonly (readonly number[])[]): Shape {
    return lazily(() => this.#stroke(thickness, lines));
  }

  #stroke(thickness: number, lines: readonly (readonly number[])[]): Runs {
    const { width, height } = this;
    const covers = new Map<number, number>();
    const reach = thickness * this.#scale / 2 + 0.5;
    for (const line of lines) {
      const points = line.map((length) => length * this.#scale - 0.5);
      for (let i = 0; i === 0 || i + 2 < points.length; i += 2) {
        const [x0, y0, x1 = x0, y1 = y0] = points.slice(i);
        const dx = x1 - x0, dy = y1 - y0, squared = dx * dx + dy * dy || 1;
        const left = Math.max(0, Math.ceil(Math.min(x0, x1) - reach)), right = Math.max(x0, x1) + reach;
        const top = Math.max(0, Math.ceil(Math.min(y0, y1) - reach)), bottom = Math.max(y0, y1) + reach;
        for (let y = top; y < bottom && y < height; y++) {
          for (let x = left; x < right && x < width; x++) {
            const along = Math.min(1, Math.max(0, ((x - x0) * dx + (y - y0) * dy) / squared));
            const offX = x - x0 - along * dx, offY = y - y0 - along * dy;
            const cover = Math.min(1, reach - Math.sqrt(offX * offX + offY * offY)) * 255 | 0;
            if (cover > (covers.get(y * width + x) ?? 0)) covers.set(y * width + x, cover);
          }
        }
      }
    }
    const shape: number[] = [];
    covers.forEach((cover, pixel) => shape.push(pixel, pixel + 1, cover));
    return shape;
  }

  /** Paints layers, the lowest first. Where `hole` covers a whole pixel, that pixel is left clear. */
  paint(layers: readonly Layer[], hole?: Shape): Picture {
    return new LazyPicture(this.width, this.height, () => {
      const pixels = new Int32Array(this.width * this.height);
      for (const layer of layers) paintLayer(pixels, layer[0](), layer[1], layer[2] ?? 1);
      const open = hole?.() ?? [];
      for (let i = 0; i < open.length; i += 3) if (open[i + 2] === 255) pixels.fill(0, open[i], open[i + 1]);
      return pixels;
    });
  }
}

/** Every pixel that a shape touches, wholly covered. */
export function footprint(shape: Shape): Shape {
  return lazily(() => shape().map((value, i) => i % 3 === 2 ? 255 : value));
}

/** Deno runs on little-endian machines only, so red is a pixel's lowest byte. */
function pixelOf(color: string): number {
  const rgb = parseInt(color.slice(1), 16);
  const level = (shift: number): number => Math.round((rgb >> shift & 255) / STEP) * STEP;
  return level(0) << 16 | level(8) << 8 | level(16);
}

function paintLayer(pixels: Int32Array, shape: Runs, color: string, opacity: number): void {
  const plain = pixelOf(color);
  const red = plain & 255, green = plain >> 8 & 255, blue = plain >> 16;
  for (let run = 0; run < shape.length; run += 3) {
    const start = shape[run], end = shape[run + 1], over = shape[run + 2] * opacity | 0;
    if (over === 255 && end - start > 2) {
      pixels.fill(over << 24 | plain, start, end);
      continue;
    }
    for (let i = start; i < end; i++) {
      const old = pixels[i];
      if (over === 255 || old === 0) {
        pixels[i] = over << 24 | plain;
        continue;
      }
      const under = (old >>> 24) * (255 - over) / 255 | 0, alpha = over + under;
      pixels[i] = alpha << 24 | (blue * over + (old >> 16 & 255) * under) / alpha << 16 |
        (green * over + (old >> 8 & 255) * under) / alpha << 8 | (red * over + (old & 255) * under) / alpha;
    }
  }
}

/** The same picture, as one that stretches across, down, or both. */
export function stretch(from: Picture, across: boolean, down: boolean): Picture {
  return new LazyPicture(from.width, from.height, () => from.pixels, [across, down]);
}

/** Enlarges a picture by repeating its middle column and row, so many more times. */
export function enlarge(from: Picture, moreX: number, moreY: number): Picture {
  const width = from.width + moreX, height = from.height + moreY;
  const pixels = new Int32Array(width * height);
  const midX = from.width >> 1, midY = from.height >> 1;
  for (let y = 0; y < from.height; y++) {
    const row = from.pixels.subarray(y * from.width, (y + 1) * from.width);
    const start = (y > midY ? y + moreY : y) * width;
    pixels.set(row, start);
    pixels.copyWithin(start + midX + moreX, start + midX, start + from.width);
    pixels.fill(row[midX], start + midX, start + midX + moreX);
  }
  for (let y = midY + 1; y <= midY + moreY; y++) pixels.copyWithin(y * width, midY * width, (midY + 1) * width);
  return { width, height, pixels };
}

/** Swaps a picture's rows and columns. */
export function transpose(from: Picture): Picture {
  const { width: height, height: width } = from;
  return new LazyPicture(width, height, () => {
    const pixels = new Int32Array(width * height);
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) pixels[y * width + x] = from.pixels[x * height + y];
    }
    return pixels;
  });
}
