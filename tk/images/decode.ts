/** Makes a photo of an image file. The message of each error here is a clause about "it", the file. */

import { messageOf, TclError } from "../../ffi/internal.ts";
import { drawSvg, loadRsvg } from "../../ffi/shell/svg/mod.ts";
import { type Application, application } from "../app/application.ts";
import { Callback, ScriptHandler } from "../command/callbacks.ts";
import { coreIn } from "../widgets/model/core.ts";
import { photo } from "../widgets/resources/image.ts";
import type { Resource } from "../widgets/resources/resource.ts";
import type { Photo } from "../widgets/types/widgets.gen.ts";
import { type GifFrame, gifFrames } from "./gif.ts";
import { readImageHeader } from "./image_header.ts";
import type { LoadImageOptions } from "./load_image.ts";
import { type Raster, resample } from "./resample.ts";

const MOST_PIXELS = 2 ** 26, LONGEST_SIDE = 32767, MOST_BYTES = 2 ** 28;

/** Tcl reads the file, as it does for `photo`, so that no permission is needed. A pipe or a device might never end. */
const READ = `{path most} {
  if {[file exists $path] && ![file isfile $path]} { error "it is not a file" }
  if {[file size $path] > $most} { error "it is larger than [expr {$most >> 20}] MiB" }
  set file [open $path rb]
  try { read $file } finally { close $file }
}`;

function checkSize(width: number, height: number, verb = "is"): void {
  if (width < 1 || height < 1) throw new Error("it has no size");
  if (width * height <= MOST_PIXELS && Math.max(width, height) <= LONGEST_SIDE) return;
  throw new RangeError(
    `it ${verb} ${width} by ${height} pixels, and the most is ${MOST_PIXELS} in all and ${LONGEST_SIDE} a side`,
  );
}

/** The size that keeps a picture's shape, and fits the width and the height that were asked for. */
function sizeFor(width: number, height: number, wanted: LoadImageOptions): { width: number; height: number } {
  if (width < 1 || height < 1) throw new Error("it has no size");
  const factor = Math.min((wanted.width ?? Infinity) / width, (wanted.height ?? Infinity) / height);
  const [across, down] = [width, height].map((side) =>
    factor === Infinity ? side : Math.max(1, Math.round(side * factor))
  );
  checkSize(across, down, factor === Infinity ? "is" : "would be");
  return { width: across, height: down };
}

const photoOf = ({ width, pixels }: Raster): Photo => photo({ width, pixels });

function rasterOf(temporary: Photo): Raster {
  using image = temporary;
  return { width: image.width, height: image.height, pixels: image.getPixels() as Uint8Array<ArrayBuffer> };
}

async function decodeWithDeno(
  bytes: Uint8Array<ArrayBuffer>,
  format: string,
  options: LoadImageOptions,
): Promise<Photo> {
  if (typeof OffscreenCanvas === "undefined") {
    throw new Error(`it is a ${format} file, and Deno ${Deno.version.deno} cannot decode those. Use Deno 2.9 or later`);
  }
  const whole = await createImageBitmap(new Blob([bytes])).catch((cause) => {
    throw new Error(`it is a ${format} file that is damaged, cut off or of an unusual kind (${messageOf(cause)})`, {
      cause,
    });
  });
  const { width, height } = sizeFor(whole.width, whole.height, options);
  // Deno scales quickly, but darkens the edges of what is clear, so only formats that are always opaque are left to it.
  const resize = { resizeWidth: width, resizeHeight: height, resizeQuality: "high" } as const;
  const bitmap = format === "JPEG" && width !== whole.width ? await createImageBitmap(whole, resize) : whole;
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  canvas.getContext("bitmaprenderer")!.transferFromImageBitmap(bitmap);
  whole.close();
  const image = photo({ data: await (await canvas.convertToBlob()).bytes() });
  return image.width === width && image.height === height ? image : photoOf(resample(rasterOf(image), width, height));
}

function decodeSvg(app: Application, bytes: Uint8Array<ArrayBuffer>, options: LoadImageOptions): Photo {
  if (!app.tk9) {
    if (loadRsvg()) return photoOf(drawSvg(bytes, (width, height) => sizeFor(width, height, options)));
    throw new Error("it is an SVG file, which needs Tk 9 or the library librsvg, and this system has neither");
  }
  const data = new TextDecoder().decode(bytes);
  const draw = (...format: (string | number)[]) => photo({ data, format: ["svg", ...format].join(" ") });
  try {
    // Tk tells a document's size only by drawing it, so a small copy first shows whether that is safe.
    const probe = rasterOf(draw("-scale", 1 / 256));
    checkSize(Math.max(1, 256 * (probe.width - 1)), Math.max(1, 256 * (probe.height - 1)), "is over");
    const own = draw();
    const { width, height } = sizeFor(own.width, own.height, options);
    if (width === own.width && height === own.height) return own;
    own.delete();
    return photoOf(resample(rasterOf(draw("-scaletowidth", width)), width, height));
  } catch (error) {
    throw error instanceof TclError ? new Error(`it is a damaged SVG file (${error.message})`) : error;
  }
}

/** Shows the frames in turn. Tcl's timer does not keep the process alive, and ends with the photo or the application. */
function play(app: Application, image: Photo, frames: GifFrame[], first: number): void {
  const resource = coreIn(image) as Resource;
  const last = frames.length * frames[0].plays - 1;
  let shown = first;
  const next = () => app.run("::after", frames[shown % frames.length].milliseconds, step.script);
  const step: Callback = new Callback(
    new ScriptHandler(() => {
      if (app.root.get(`image ${resource.name}`) !== resource || ++shown > last) return step.free();
      if (image.inuse()) image.putPixels(frames[shown % frames.length].pixels);
      next();
    }),
  ).giveTo(app.root);
  next();
}

function decodeGif(app: Application, bytes: Uint8Array, options: LoadImageOptions): Photo {
  const { frame: wanted = 0, play: plays = false } = options;
  const frames: GifFrame[] = [];
  let count = 0;
  for (const frame of gifFrames(bytes)) {
    if (count++ < wanted && !plays) continue;
    const { width, height } = sizeFor(frame.width, frame.height, options);
    const scaled = { ...frame, ...resample(frame, width, height) };
    if (!plays) return photoOf(scaled);
    if (frames.push(scaled) * scaled.pixels.length > MOST_BYTES) {
      throw new RangeError(`its frames need more than ${MOST_BYTES >> 20} MiB. Give a smaller width or height`);
    }
  }
  if (wanted >= count) throw new RangeError(`it has ${count} frames, so there is no frame ${wanted}`);
  const image = photoOf(frames[wanted]);
  if (count > 1) play(app, image, frames, wanted);
  return image;
}

/** A photo of a file, which is given by its path or its bytes. */
export async function decodeImage(source: string | Uint8Array<ArrayBuffer>, options: LoadImageOptions): Promise<Photo> {
  const app = application();
  const bytes = typeof source === "string" ? app.ask("bytes", "::apply", READ, source, MOST_BYTES) : source;
  const { format, size } = readImageHeader(bytes);
  if (size !== undefined) checkSize(...size);
  if (format === "GIF") return decodeGif(app, bytes, options);
  if (options.frame) throw new RangeError(`it is a ${format} file, and only a GIF has a frame ${options.frame}`);
  return format === "SVG" ? decodeSvg(app, bytes, options) : await decodeWithDeno(bytes, format, options);
}
