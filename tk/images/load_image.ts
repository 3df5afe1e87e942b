/** The public `loadImage`. The decoders are loaded when it is first called. */

import { checkOptions, ClosedError, describe, messageOf, scriptPath } from "../../ffi/internal.ts";
import type { Photo } from "../widgets/types/widgets.gen.ts";

/** The options of {@linkcode loadImage}. */
export interface LoadImageOptions {
  /** The width to scale it to, in pixels. It keeps its shape, so with `height` too it fits inside both. */
  width?: number;
  /** The height to scale it to, in pixels. */
  height?: number;
  /** Which frame of a GIF to give, counted from 0. */
  frame?: number;
  /** Whether an animated GIF plays, in every widget that shows the photo. */
  play?: boolean;
}

/**
 * Reads a JPEG, PNG, GIF, WebP, BMP, ICO or SVG file into a photo. The format is told from the content, and a photograph
 * is turned upright. Reading a path needs no permission.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const path = await tk.openFile({ title: "Open a picture" });
 * if (path !== null) tk.main([tk.ttk.label({ image: await tk.loadImage(path, { width: 400 }) })]).show();
 * ```
 */
export async function loadImage(source: string | URL | Uint8Array, options: LoadImageOptions = {}): Promise<Photo> {
  checkOptions(options, ["width", "height", "frame", "play"], "load the image");
  const wanted = { ...options };
  for (const [name, least] of [["width", 1], ["height", 1], ["frame", 0]] as const) {
    const value = wanted[name];
    if (value === undefined || (Number.isFinite(value) && value >= least && (least > 0 || Number.isInteger(value)))) {
      continue;
    }
    throw new RangeError(
      `Cannot load the image: "${name}" is ${describe(value)}, and must be a number from ${least} up`,
    );
  }
  const isPath = typeof source === "string" || (source instanceof URL && source.protocol === "file:");
  if (!isPath && !(source instanceof Uint8Array)) {
    throw new TypeError(`Cannot load the image: ${describe(source)} is not a path, a file: URL or a Uint8Array`);
  }
  const file = source instanceof Uint8Array ? new Uint8Array(source) : scriptPath(source);
  const { decodeImage } = await import("./decode.ts");
  try {
    return await decodeImage(file, wanted);
  } catch (cause) {
    if (cause instanceof ClosedError) throw cause;
    const message = `Cannot load the image${typeof file === "string" ? ` ${file}` : ""}: ${messageOf(cause)}`;
    throw new (cause instanceof RangeError ? RangeError : Error)(message, { cause });
  }
}
