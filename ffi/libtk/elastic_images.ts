/**
 * A type of Tk image for the theme's pictures on X11. A photo costs a round trip to the server for each level of colour
 * before the first is shown, and another each time a half-clear pixel is drawn, and Tk fills an area with it a tile at
 * a time. One of these is sent to the server when it is first shown, and fills any area in one step.
 */

import type { RawInterp } from "../interp/raw_interp.ts";
import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import { findExport, loadInto } from "../sys/dlopen.ts";
import { libc } from "../sys/libc.ts";
import { ctk, loadTk } from "../sys/load.ts";
import { type Address, address, addressOf, bytesAt, native, readLong } from "../sys/memory.ts";
import { type Bound, reentrant, seldom } from "../sys/symbols.ts";
import { Renderer } from "./xrender.ts";

/** A picture. Along an axis that `stretches`, its middle column or row is repeated to fill the room. */
export interface ElasticPicture {
  readonly width: number;
  readonly height: number;
  /** RGBA, one pixel an element. It is read only when the picture is first shown. */
  readonly pixels: Int32Array;
  readonly stretches?: readonly [across: boolean, down: boolean];
}

const SYMBOLS = {
  Tk_CreateImageType: seldom("void", "buffer"),
  Tk_ImageChanged: { ...reentrant("void", "usize", "i32", "i32", "i32", "i32", "i32", "i32"), seldom: true as const },
};

const lib = {} as Bound<typeof SYMBOLS>;

const TYPE = "denotk";
/** The size that Tk is told along an axis that stretches, so that it asks for the whole area at once. */
const ENDLESS = 32767;
/** Where a `Tk_Window` keeps its visual. It starts with its `Display *`. */
const VISUAL_OFFSET = 24;
const [TCL_OK, TCL_ERROR] = [0, 1];

/** Part of a picture along one axis: where it starts there and how long it is, and the same in the area to fill. */
type Span = readonly [from: number, length: number, to: number, room: number, skipped: number];

/** The ends keep their length, as far as there is room, and the middle takes the rest. */
function spansOf(length: number, stretches: boolean, first: number, room: number): Span[] {
  if (!stretches) return [[0, length, 0, room, first]];
  const middle = length >> 1, rest = length - middle - 1;
  const head = Math.min(middle, room >> 1), tail = Math.min(rest, room - head);
  return [
    [0, middle, 0, head, 0],
    [middle, 1, head, room - head - tail, 0],
    [middle + 1, rest, room - tail, tail, rest - tail],
  ];
}

class ElasticImage {
  readonly #renderer: Renderer;
  /** The server's copy of each part that has been shown, or 0 for one that is all clear. */
  #parts: (bigint | undefined)[] = [];
  #picture: ElasticPicture;

  constructor(renderer: Renderer, picture: ElasticPicture) {
    this.#renderer = renderer;
    this.#picture = picture;
  }

  get size(): number[] {
    const { width, height, stretches } = this.#picture;
    return [stretches?.[0] ? ENDLESS : width, stretches?.[1] ? ENDLESS : height];
  }

  /** Frees the server's copies, and goes on with a picture of the same size. */
  reset(picture = this.#picture): void {
    for (const part of this.#parts) if (part) this.#renderer.free(part);
    this.#parts = [];
    this.#picture = picture;
  }

  #upload(drawable: bigint, [left, width]: Span, [top, height]: Span): bigint {
    const { pixels, width: pitch } = this.#picture;
    const part = new Int32Array(width * height);
    for (let y = 0, start = top * pitch + left; y < height; y++, start += pitch) {
      part.set(pixels.subarray(start, start + width), y * width);
    }
    return part.some((pixel) => pixel >>> 24 !== 0) ? this.#renderer.upload(drawable, part, width, height) : 0n;
  }

  draw(drawable: bigint, fromX: number, fromY: number, width: number, height: number, x: number, y: number): void {
    const picture = this.#picture;
    const columns = spansOf(picture.width, picture.stretches?.[0] ?? false, fromX, width);
    const rows = spansOf(picture.height, picture.stretches?.[1] ?? false, fromY, height);
    const target = this.#renderer.target(drawable);
    for (let i = 0; i < columns.length * rows.length; i++) {
      const column = columns[i % columns.length], row = rows[i / columns.length | 0];
      if (column[3] <= 0 || row[3] <= 0) continue;
      const part = this.#parts[i] ??= this.#upload(drawable, column, row);
      if (part) this.#renderer.draw(part, column[4], row[4], target, [x + column[2], y + row[2], column[3], row[3]]);
    }
    this.#renderer.free(target);
  }
}

const images = new CallbackTable<ElasticImage>("elastic images");
/** The id of the image that is being created. A script that tries the type by itself is refused. */
let creating = 0;
/** Tk's copy of the type, as the last image was created with it. */
let typeInUse: Address = 0;

const longsAt = (at: Address, count: number): BigUint64Array => {
  const { buffer, byteOffset } = bytesAt(at, count * 8);
  return new BigUint64Array(buffer, byteOffset, count);
};

// Tk_ImageCreateProc: the interpreter, the name, the options' count and words, the type, the model, and where our data goes.
const createProc = new SharedCallback(
  { parameters: ["usize", "usize", "i32", "usize", "usize", "usize", "usize"], result: "i32" },
  (_interp, _name, _count, _words, type, model, data) => {
    try {
      const [width, height] = images.get(creating)!.size;
      typeInUse = address(BigInt(type));
      longsAt(address(BigInt(data)), 1)[0] = BigInt(creating);
      lib.Tk_ImageChanged(BigInt(model), 0, 0, 0, 0, width, height);
      return TCL_OK;
    } catch {
      return TCL_ERROR;
    }
  },
);

// Tk_ImageGetProc. Every use of an image shares its id.
const getProc = new SharedCallback({ parameters: ["usize", "i32"], result: "u64" }, (_window, id) => BigInt(id));

// Tk_ImageDisplayProc.
const displayProc = new SharedCallback(
  { parameters: ["i32", "i32", "usize", "i32", "i32", "i32", "i32", "i32", "i32"], result: "void" },
  (id, _display, drawable, fromX, fromY, width, height, x, y) => {
    try {
      if (width > 0 && height > 0) images.get(id)?.draw(BigInt(drawable), fromX, fromY, width, height, x, y);
    } catch { /* Tk has no way to hear of it. */ }
  },
);

/** The elastic images of one interpreter, which last as long as it does. */
export class ElasticImages {
  readonly #interp: RawInterp;
  readonly #renderer: Renderer;
  readonly #ids = new Map<string, number>();

  private constructor(interp: RawInterp, renderer: Renderer) {
    this.#interp = interp;
    this.#renderer = renderer;
    if (!("Tk_ImageChanged" in lib)) loadInto(lib, loadTk(), SYMBOLS);
    // Tk keeps a type, and its name, for the life of the thread, which may be longer than our callbacks live. This C
    // function does no harm whatever it is given, and its result is never TCL_OK.
    const harmless = native(addressOf(findExport(loadTk(), "getpid")));
    const name = libc.calloc(1n, BigInt(TYPE.length + 1));
    new TextEncoder().encodeInto(TYPE, bytesAt(address(name), TYPE.length));
    const ours = [createProc, getProc, displayProc].map((callback) => native(callback.address));
    // Tk_ImageType: its name, then the functions to create, get, display, free, delete and print, and two spare fields.
    lib.Tk_CreateImageType(BigUint64Array.of(name, ...ours, harmless, harmless, 0n, 0n, 0n));
    interp.onClose(() => {
      if (this.#ids.size > 0) longsAt(typeInUse, 4).fill(harmless, 1);
      for (const id of this.#ids.values()) {
        images.get(id)!.reset();
        images.delete(id);
      }
      renderer.close();
    });
  }

  /** For an interpreter whose Tk is on X11. Gives `undefined` where such images cannot be drawn. */
  static open(interp: RawInterp): ElasticImages | undefined {
    if (Deno.build.os !== "linux") return undefined;
    const main = address(interp.use(() => ctk.Tk_MainWindow(native(interp.address))));
    const renderer = Renderer.open(BigInt(readLong(main)), BigInt(readLong(main + VISUAL_OFFSET)));
    return renderer && new ElasticImages(interp, renderer);
  }

  /** Creates an image, or gives one another picture of the same size, which shows when it is next drawn. */
  set(name: string, picture: ElasticPicture): void {
    if (this.#ids.has(name)) return images.get(this.#ids.get(name)!)!.reset(picture);
    this.#ids.set(name, creating = images.add(new ElasticImage(this.#renderer, picture)));
    try {
      this.#interp.invoke("::image", ["create", TYPE, name], "none");
    } finally {
      creating = 0;
    }
  }
}
