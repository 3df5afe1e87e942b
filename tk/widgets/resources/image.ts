/** Photo and bitmap images. */

import { checkOptions, getPixels, overlayQuickly, putPixels, TclError, type TclType } from "../../../ffi/internal.ts";
import { application } from "../../app/application.ts";
import { checkValues, coreIn, type Face, STRINGS, type Values } from "../model/core.ts";
import type { Bitmap, BitmapOptions, Photo, PhotoOptions } from "../types/widgets.gen.ts";
import { quietly } from "../model/transaction.ts";
import { pushOptions, toWord } from "../schema/subcommands.ts";
import { Resource, resourceBehaviour, resourceNamed } from "./resource.ts";
import { readSpeckledPng } from "./speckled_png.ts";
import type { Behaviour, Option, Schema } from "../model/contracts.ts";
import { checkArea } from "../schema/guards.ts";
import { schemaOf } from "../schema/build.ts";
import type { Region } from "../types/settings.ts";

class Picture extends Resource {
  constructor(type: string, name: string) {
    super(schemaFor(type), "image", application(), name);
  }

  /** Its real width or height. */
  measure(side: string): number {
    return this.live(side).ask("number", "::image", side, this.name);
  }

  /** A photo's `width` and `height` options are 0 until they are set, and then it has the size of its content. */
  override get(option: Option): unknown {
    const value = super.get(option);
    return value === 0 && (option.name === "width" || option.name === "height") ? this.measure(option.name) : value;
  }

  /** Putting a photo's old `file` or `data` back loads it again, over what has been painted since. */
  override apply(values: Values): void {
    const [width, height] = ["width", "height"].map((side) => Number(values[side] ?? this.measure(side)) || 0);
    checkArea(width, height, `set the size of the ${this.schema.noun}`);
    const hasPixels = this.schema.id === "photo" && this.measure("width") > 0;
    const pixels = hasPixels ? getPixels(this.live("configure").interp, this.name) : undefined;
    const region = { width: this.measure("width"), height: this.measure("height") };
    try {
      if (hasPixels || !this.#loadSpeckled(values)) super.apply(values);
    } catch (error) {
      if (pixels !== undefined) quietly(() => writePixels(this, pixels, region));
      throw withHint(error);
    }
  }

  /** Loads an empty photo from a PNG with scattered clear pixels, and returns whether it was one. */
  #loadSpeckled(values: Values): boolean {
    const { file, data, format = "png", ...others } = values;
    if (this.schema.id !== "photo" || !/^png$/i.test(String(format))) return false;
    if (["width", "height", "pixels"].some((name) => name in others) || this.measure("height") > 0) return false;
    const picture = readSpeckledPng(this.live("configure"), file, data);
    if (picture === undefined) return false;
    // Tk still reads the file, so that it checks it and has the option, but with room for only one pixel.
    super.apply({ ...values, width: 1, height: 1 });
    this.change(["-width", 0, "-height", 0]);
    writePixels(this, picture.pixels, { width: picture.width });
    return true;
  }

  override query(option: Option, as: TclType): unknown {
    return this.live(option.name).ask(as, this.name, "cget", option.word);
  }

  override change(words: unknown[]): void {
    this.live("configure").run(this.name, "configure", ...words);
  }
}

/** A region, with the rest of the image where it is silent. A photo that is still empty grows to hold the pixels. */
function fullRegion(photo: Picture, region: Region, bytes?: number): Required<Region> {
  checkOptions(region, ["x", "y", "width", "height"], "use the region");
  const { x = 0, y = 0, width = photo.measure("width") - x } = region;
  const rows = bytes !== undefined && region.width !== undefined && bytes / (4 * width);
  const { height = rows || photo.measure("height") - y } = region;
  return { x, y, width, height };
}

function writePixels(photo: Picture, pixels: Uint8Array, region: Region = {}): void {
  putPixels(photo.live("putPixels").interp, photo.name, pixels, fullRegion(photo, region, pixels?.length));
}

function copy(photo: Picture, source: unknown, options: Values = {}): void {
  const app = photo.live("copy");
  const words = pushOptions([], options, photo, true);
  const from = coreIn(source);
  const run = (name: unknown, ...more: unknown[]) => app.run(photo.name, "copy", name, ...words, ...more);
  // A copy of an empty photo of the same size resizes and clears the target just as the real copy would.
  function prepare(): void {
    const [width, height] = ["width", "height"].map((side) => (from as Picture).measure(side));
    const empty = app.ask("string", "::image", "create", "photo", "-width", width, "-height", height);
    try {
      run(empty);
    } finally {
      app.run("::image", "delete", empty);
    }
  }
  const name = toWord(source, photo);
  const isOther = from instanceof Picture && from !== photo && from.schema.id === "photo";
  const overlay = () => run(name, "-compositingrule", "overlay");
  if (!isOther || !overlayQuickly(app.interp, photo.name, from.name, prepare, overlay)) run(name);
}

const photoBehaviour: Behaviour<Picture> = {
  own: {
    pixels: {
      get: (photo) => getPixels(photo.live("pixels").interp, photo.name),
      set(photo, pixels) {
        const width = photo.get(photo.option("width")) as number;
        if (width === 0) throw new TypeError(`Cannot set "pixels" of the photo: it needs a "width" too`);
        writePixels(photo, pixels as Uint8Array, { width });
      },
    },
  },
  methods: {
    putPixels: writePixels,
    copy,
    getPixels: (photo, region: Region = {}) =>
      getPixels(photo.live("getPixels").interp, photo.name, fullRegion(photo, region)),
    put(photo, content: unknown, options: Values = {}) {
      // One colour is a row of one, so that a name with a space in it is not taken for two.
      const data = typeof content === "string" && options.format === undefined ? [[content]] : content;
      photo.live("put").run(photo.name, "put", data, ...pushOptions([], options, photo, true));
    },
    encode: (photo, format = "png") => photo.live("encode").ask("bytes", photo.name, "data", "-format", format),
  },
};

const schemas = new Map<string, Schema>();

function schemaFor(type: string): Schema {
  const common: Behaviour<Picture> = {
    getters: { type: () => type },
    methods: {
      size: (image) => [image.measure("width"), image.measure("height")],
      inuse: (image) => image.live("inuse").ask("boolean", "::image", "inuse", image.name),
    },
  };
  if (!schemas.has(type)) {
    schemas.set(type, schemaOf(type, [resourceBehaviour, common, type === "photo" ? photoBehaviour : {}]));
  }
  return schemas.get(type)!;
}

/** Adds to Tk's refusal of a format that it does not know the way to load it all the same. */
function withHint(error: unknown): unknown {
  if (!(error instanceof TclError)) return error;
  // Tk 9 tries data that it does not know as a list of colours, and quotes a part of it.
  const isData = /^invalid color name ".*[\p{Cc}<]/su.test(error.message);
  const reason = isData ? "couldn't recognize image data" : error.message;
  if (!/^couldn't recognize|^image (file )?format .* is not supported/.test(reason)) return error;
  const message = `Cannot make the photo: ${reason}. For JPEG, WebP, BMP, ICO and SVG, use await tk.loadImage(...)`;
  return new TclError(message, { errorCode: error.errorCode, errorInfo: error.errorInfo });
}

function createImage(type: string, options: unknown): never {
  checkValues(options, type);
  const image = new Picture(type, application().ask("string", "::image", "create", type));
  try {
    image.configure(options);
  } catch (error) {
    image.dispose();
    throw withHint(error);
  }
  return image.face as never;
}

/**
 * A full-colour image: empty, or from a `file`, a file's `data`, or `pixels`.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const pixels = new Uint8Array(32 * 32 * 4).fill(200); // Rows of red, green, blue and alpha.
 * tk.main([tk.label({ image: tk.photo({ width: 32, pixels }) })]).show();
 * ```
 */
export function photo(options: PhotoOptions = {}): Photo {
  return createImage("photo", options);
}

/**
 * A two-colour image, from XBM source.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const data = "#define dot_width 2\n#define dot_height 2\nstatic char dot_bits[] = { 0x01, 0x02 };";
 * tk.main([tk.label({ image: tk.bitmap({ data, foreground: "red" }) })]).show();
 * ```
 */
export function bitmap(options: BitmapOptions = {}): Bitmap {
  return createImage("bitmap", options);
}

/** Whether a value is one of our images. */
export function isImage(value: unknown): boolean {
  return coreIn(value) instanceof Picture;
}

/** The object of the image with a name, whoever made it, or `null` if there is no such image. */
export function imageNamed(name: string): Face | null {
  if (name === "") return null;
  const known = resourceNamed("image", name);
  if (known !== undefined) return known.face;
  const app = application();
  if (!app.ask(STRINGS, "::image", "names").includes(name)) return null;
  return new Picture(app.ask("string", "::image", "type", name), name).face;
}
