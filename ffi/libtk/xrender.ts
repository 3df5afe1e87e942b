/** Draws RGBA pixels through X11's RENDER extension, which blends on the server and so never waits for it. */

import { loadInto } from "../sys/dlopen.ts";
import { loadTk } from "../sys/load.ts";
import { type Bound, reentrant } from "../sys/symbols.ts";

const HANDLE = "usize";
const INT = "i32";
const VOID = "void";

/** Any request may find that an earlier one failed, and so call the handler of errors. */
function request<const P extends Deno.NativeType[], const R extends Deno.NativeResultType>(result: R, ...types: P) {
  return { ...reentrant(result, ...types), optional: true as const, seldom: true as const };
}

/** They are found through libtk, where that links to Xft. */
const SYMBOLS = {
  XRenderFindVisualFormat: request(HANDLE, HANDLE, HANDLE),
  XRenderFindStandardFormat: request(HANDLE, HANDLE, INT),
  XRenderCreatePicture: request(HANDLE, HANDLE, HANDLE, HANDLE, HANDLE, "buffer"),
  XRenderFreePicture: request(VOID, HANDLE, HANDLE),
  XRenderComposite: request(VOID, HANDLE, INT, HANDLE, HANDLE, HANDLE, INT, INT, INT, INT, INT, INT, INT, INT),
  XCreatePixmap: request(HANDLE, HANDLE, HANDLE, INT, INT, INT),
  XFreePixmap: request(INT, HANDLE, HANDLE),
  XCreateGC: request(HANDLE, HANDLE, HANDLE, HANDLE, HANDLE),
  XFreeGC: request(INT, HANDLE, HANDLE),
  XInitImage: request(INT, "buffer"),
  XPutImage: request(INT, HANDLE, HANDLE, HANDLE, "buffer", INT, INT, INT, INT, INT, INT),
};

const x11 = {} as Bound<typeof SYMBOLS>;

const ARGB32 = 0;
const OVER = 3;
const Z_PIXMAP = 2;
/** The mask and the attributes of a picture that repeats. */
const REPEAT = 1n;
const REPEATING = Int32Array.of(1, ...new Int32Array(17));
/** The 32-bit words that an `XImage` takes. */
const IMAGE_WORDS = 34;

/** Draws on the windows and pixmaps of one visual. */
export class Renderer {
  readonly #display: bigint;
  readonly #format: bigint;
  readonly #argb: bigint;
  #gc = 0n;

  private constructor(display: bigint, format: bigint, argb: bigint) {
    this.#display = display;
    this.#format = format;
    this.#argb = argb;
  }

  /** Gives `undefined` where Tk or the server has no RENDER. */
  static open(display: bigint, visual: bigint): Renderer | undefined {
    if (!("XPutImage" in x11)) loadInto(x11, loadTk(), SYMBOLS);
    if (x11.XRenderComposite === null || x11.XPutImage === null) return undefined;
    const format = x11.XRenderFindVisualFormat!(display, visual);
    const argb = format && x11.XRenderFindStandardFormat!(display, ARGB32);
    return argb === 0n ? undefined : new Renderer(display, format, argb);
  }

  /** Sends pixels, each with red in its lowest byte, to the screen of `drawable`. Drawn larger, they repeat. */
  upload(drawable: bigint, pixels: Int32Array, width: number, height: number): bigint {
    const display = this.#display;
    // An XImage, followed by its pixels. RENDER has blue lowest, and each colour multiplied by the alpha.
    const image = new Int32Array(IMAGE_WORDS + pixels.length);
    for (let i = 0; i < pixels.length; i++) {
      const pixel = pixels[i], alpha = pixel >>> 24, share = alpha / 255;
      image[IMAGE_WORDS + i] = alpha << 24 | (pixel & 255) * share << 16 | (pixel >> 8 & 255) * share << 8 |
        (pixel >> 16 & 255) * share;
    }
    // Its size, offset and format; its address; then byte order, unit, bit order, padding, depth, pitch, bits a pixel.
    image.set([width, height, 0, Z_PIXMAP, 0, 0, 0, 32, 0, 32, 32, width * 4, 32]);
    const start = Deno.UnsafePointer.value(Deno.UnsafePointer.of(image));
    new BigUint64Array(image.buffer, 16, 1)[0] = start + BigInt(IMAGE_WORDS * 4);
    x11.XInitImage!(image);
    const pixmap = x11.XCreatePixmap!(display, drawable, width, height, 32);
    this.#gc ||= x11.XCreateGC!(display, pixmap, 0n, 0n);
    x11.XPutImage!(display, pixmap, this.#gc, image, 0, 0, 0, 0, width, height);
    const picture = x11.XRenderCreatePicture!(display, pixmap, this.#argb, REPEAT, REPEATING);
    x11.XFreePixmap!(display, pixmap);
    return picture;
  }

  /** A window or pixmap as something to draw on. It must be freed. */
  target(drawable: bigint): bigint {
    return x11.XRenderCreatePicture!(this.#display, drawable, this.#format, 0n, null);
  }

  /** Lays uploaded pixels, from a point in them, over a box of a target. */
  draw(source: bigint, fromX: number, fromY: number, target: bigint, box: readonly number[]): void {
    x11.XRenderComposite!(this.#display, OVER, source, 0n, target, fromX, fromY, 0, 0, box[0], box[1], box[2], box[3]);
  }

  /** Frees a target, or uploaded pixels. */
  free(picture: bigint): void {
    x11.XRenderFreePicture!(this.#display, picture);
  }

  /** Frees what it holds itself. */
  close(): void {
    if (this.#gc !== 0n) x11.XFreeGC!(this.#display, this.#gc);
  }
}
