/** Scales pixels smoothly. */

/** A picture as rows of red, green, blue and alpha. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array<ArrayBuffer>;
}

/**
 * Scales each row to `length` pixels, and gives the result turned on its side, so that a second call does the columns.
 * A new pixel is a mean of the old ones near it, whose weights fall off in a straight line.
 */
function scaleRows(values: Float32Array, width: number, height: number, length: number): Float32Array {
  const result = new Float32Array(4 * length * height);
  const step = width / length, reach = Math.max(step, 1);
  for (let x = 0; x < length; x++) {
    const centre = (x + 0.5) * step - 0.5;
    const [first, last] = [Math.max(0, Math.ceil(centre - reach)), Math.min(width - 1, Math.floor(centre + reach))];
    const weights = Array.from({ length: last - first + 1 }, (_, i) => 1 - Math.abs(first + i - centre) / reach);
    const total = weights.reduce((sum, weight) => sum + weight);
    for (let y = 0; y < height; y++) {
      const to = 4 * (x * height + y);
      for (let i = 0, from = 4 * (y * width + first); i < weights.length; i++, from += 4) {
        for (let part = 0; part < 4; part++) result[to + part] += values[from + part] * weights[i] / total;
      }
    }
  }
  return result;
}

/** A picture at another size. Colours count by their opacity, so that what is clear leaves no dark fringe. */
export function resample(source: Raster, width: number, height: number): Raster {
  if (width === source.width && height === source.height) return source;
  const values = new Float32Array(source.pixels);
  for (let at = 0; at < values.length; at++) if (at % 4 !== 3) values[at] *= values[at | 3];
  const scaled = scaleRows(scaleRows(values, source.width, source.height, width), source.height, width, height);
  const pixels = new Uint8ClampedArray(scaled.length);
  for (let at = 0; at < scaled.length; at++) pixels[at] = at % 4 === 3 ? scaled[at] : scaled[at] / scaled[at | 3];
  return { width, height, pixels: new Uint8Array(pixels.buffer) };
}
