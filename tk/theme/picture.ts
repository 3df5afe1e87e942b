/** Draws small anti-aliased pictures. A shape is worked out once, and then painted in any number of colours. */

import { channelsOf } from "./palette.ts";

/** How much of each pixel of a sheet something covers, from 0 to 255. */
export type Shape = Uint8ClampedArray;

/** A shape in a colour, and how opaque it is if not wholly. */
export type Layer = readonly [shape: Shape, color: string, opacity?: number];

/** RGBA pixels, one an element. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint32Array;
}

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
    const sides = typeof margins === "number" ? [margins, margins, margins, margins] : margins;
    const [left, top, right, bottom] = sides.map((side) => Math.round(side * this.#scale));
    const { width, height } = this;
    const halfX = (width - left - right) / 2, halfY = (height - top - bottom) / 2;
    const round = Math.min(radius * this.#scale, halfX, halfY);
    const shape = new Uint8ClampedArray(width * height);
    for (let y = top; y < height - bottom; y++) {
      const dy = Math.abs(y + 0.5 - top - halfY) - halfY + round;
      for (let x = left; x < width - right; x++) {
        const dx = Math.abs(x + 0.5 - left - halfX) - halfX + round;
        const depth = round - (dx > 0 && dy > 0 ? Math.sqrt(dx * dx + dy * dy) : dx > dy ? dx : dy);
        shape[y * width + x] = (line > 0 && depth > line / 2 ? line - depth + 0.5 : depth + 0.5) * 255;
      }
    }
    return shape;
  }

  /** Lines with round ends, each through its `x, y` points. A line of one point is a dot. */
  stroke(thickness: number, ...lines: readonly (readonly number[])[]): Shape {
    const { width, height } = this;
    const shape = new Uint8ClampedArray(width * height);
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
            const cover = (reach - Math.sqrt(offX * offX + offY * offY)) * 255;
            if (cover > shape[y * width + x]) shape[y * width + x] = cover;
          }
        }
      }
    }
    return shape;
  }

  /** Paints layers, the lowest first. Where `hole` covers a whole pixel, that pixel is left clear. */
  paint(layers: readonly Layer[], hole?: Shape): Picture {
    const pixels = new Uint32Array(this.width * this.height);
    for (const [shape, color, opacity = 1] of layers) paintLayer(pixels, shape, color, opacity);
    if (hole) { for (let i = hole.indexOf(255); i >= 0; i = hole.indexOf(255, i + 1)) pixels[i] = 0; }
    return { width: this.width, height: this.height, pixels };
  }
}

// Deno runs on little-endian machines only, so red is a pixel's lowest byte.
function paintLayer(pixels: Uint32Array, shape: Shape, color: string, opacity: number): void {
  const [red, green, blue] = channelsOf(color);
  const plain = blue << 16 | green << 8 | red;
  for (let i = 0; i < shape.length; i++) {
    if (shape[i] === 0) continue;
    const over = shape[i] * opacity, old = pixels[i];
    if (over === 255 || old === 0) {
      pixels[i] = over << 24 | plain;
      continue;
    }
    const under = (old >>> 24) * (1 - over / 255), alpha = over + under;
    pixels[i] = alpha + 0.5 << 24 | (blue * over + (old >> 16 & 255) * under) / alpha + 0.5 << 16 |
      (green * over + (old >> 8 & 255) * under) / alpha + 0.5 << 8 | (red * over + (old & 255) * under) / alpha + 0.5;
  }
}

/** Enlarges a picture by repeating its middle column and row. */
export function stretch(from: Picture, width: number, height: number): Picture {
  const pixels = new Uint32Array(width * height);
  const midX = from.width >> 1, midY = from.height >> 1;
  const moreX = width - from.width, moreY = height - from.height;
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
  const pixels = from.pixels.map((_, i) => from.pixels[i % width * height + Math.floor(i / width)]);
  return { width, height, pixels };
}
