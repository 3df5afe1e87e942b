/** Draws SVG with librsvg, which Linux desktops have. Cairo's and GLib's functions are found through it. */

import { loadInto } from "../../sys/dlopen.ts";
import { address, bytesAt, readLong } from "../../sys/memory.ts";
import { type Bound, seldom } from "../../sys/symbols.ts";
import { cStringAt } from "../../obj/tcl_utf8.ts";

const HANDLE = "usize";
const SYMBOLS = {
  rsvg_handle_new_from_data: seldom(HANDLE, "buffer", "usize", "buffer"),
  rsvg_handle_set_dpi: seldom("void", HANDLE, "f64"),
  rsvg_handle_get_dimensions: seldom("void", HANDLE, "buffer"),
  rsvg_handle_render_cairo: seldom("i32", HANDLE, HANDLE),
  cairo_image_surface_create: seldom(HANDLE, "i32", "i32", "i32"),
  cairo_image_surface_get_data: seldom(HANDLE, HANDLE),
  cairo_surface_flush: seldom("void", HANDLE),
  cairo_surface_destroy: seldom("void", HANDLE),
  cairo_create: seldom(HANDLE, HANDLE),
  cairo_scale: seldom("void", HANDLE, "f64", "f64"),
  cairo_destroy: seldom("void", HANDLE),
  g_object_unref: seldom("void", HANDLE),
  g_error_free: seldom("void", HANDLE),
};
const ARGB = 0, ERROR_MESSAGE = 8;

const rsvg = {} as Bound<typeof SYMBOLS>;

/** Loads the library. Gives `false` if the system does not have it. */
export function loadRsvg(): boolean {
  try {
    if (!("g_error_free" in rsvg)) {
      loadInto(rsvg, Deno.build.os === "darwin" ? "librsvg-2.2.dylib" : "librsvg-2.so.2", SYMBOLS);
    }
    return true;
  } catch {
    return false;
  }
}

/** Cairo keeps blue first, and each colour multiplied by the opacity. */
function toRgba(cairo: Uint8Array): Uint8Array<ArrayBuffer> {
  const pixels = new Uint8Array(cairo.length);
  for (let at = 0; at < cairo.length; at += 4) {
    const alpha = pixels[at + 3] = cairo[at + 3];
    for (let part = 0; part < 3 && alpha > 0; part++) {
      pixels[at + part] = Math.round(cairo[at + 2 - part] * 255 / alpha);
    }
  }
  return pixels;
}

/**
 * Draws a document at the size that `choose` gives for its own. It reads no file that the document names. An error's
 * message is a clause about "it", the document.
 */
export function drawSvg(
  source: Uint8Array<ArrayBuffer>,
  choose: (width: number, height: number) => { width: number; height: number },
): { width: number; height: number; pixels: Uint8Array<ArrayBuffer> } {
  const error = new BigUint64Array(1);
  const handle = rsvg.rsvg_handle_new_from_data(source, BigInt(source.length), error);
  if (handle === 0n) {
    const reason = cStringAt(readLong(Number(error[0]) + ERROR_MESSAGE)).trim();
    rsvg.g_error_free(error[0]);
    throw new Error(`it is a damaged SVG file (${reason})`);
  }
  let surface = 0n;
  try {
    const own = new Int32Array(6);
    rsvg.rsvg_handle_set_dpi(handle, 96);
    rsvg.rsvg_handle_get_dimensions(handle, own);
    const { width, height } = choose(own[0], own[1]);
    surface = rsvg.cairo_image_surface_create(ARGB, width, height);
    const context = rsvg.cairo_create(surface);
    rsvg.cairo_scale(context, width / own[0], height / own[1]);
    const drawn = rsvg.rsvg_handle_render_cairo(handle, context);
    rsvg.cairo_destroy(context);
    if (!drawn) throw new Error("it is an SVG file that librsvg could not draw");
    rsvg.cairo_surface_flush(surface);
    return {
      width,
      height,
      pixels: toRgba(bytesAt(address(rsvg.cairo_image_surface_get_data(surface)), 4 * width * height)),
    };
  } finally {
    if (surface !== 0n) rsvg.cairo_surface_destroy(surface);
    rsvg.g_object_unref(handle);
  }
}
