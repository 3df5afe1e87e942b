// What makes a file an application: its names, its version and its icon.

import { basename } from "node:path";
import type { Bytes } from "../../ffi/pack/archive.ts";
import type { BuildOptions } from "./options.ts";

/** An application, as the desktop and the package manager know it. */
export interface Identity {
  /** What people read. */
  name: string;
  /** The name of its package, command and window class. */
  id: string;
  version: string;
  /** Its icon as PNG files, by their width, smallest first. It is empty if no icon was given. */
  icons: Map<number, Bytes>;
}

const ICON_SIZES = [16, 24, 32, 48, 64, 128, 256];
/** dpkg reads no path of more than 100 bytes from our archives, and the longest holds the id. */
const LONGEST_ID = 50;

const stemOf = (output: string): string => basename(output).replace(/\.(exe|deb)$/i, "");
const hasOtherScript = (name: string): boolean => /[^\p{ASCII}\p{Script=Latin}\p{M}]/u.test(name);

/**
 * The name of the folder in which a compiled program keeps `localStorage` and the like. It must not change from one
 * build to the next, or the program loses its data. So a name in Latin letters is always cut down to its ASCII.
 */
export function storageName({ name, output }: Pick<BuildOptions, "name" | "output">): string {
  const given = name ?? stemOf(output);
  const ascii = given.replace(/[^\w-]/g, "");
  const kept = ascii !== "" && !hasOtherScript(given) ? ascii : given.replace(/[\s.\\/<>:"|?*\p{Cc}]/gu, "") || "app";
  // Deno refuses the names of Windows' devices on every system.
  return /^(con|prn|aux|nul|com\d|lpt\d)$/i.test(kept) ? `${kept}_` : kept;
}

/** A name as Debian allows it for a package, or `undefined` if too little of it is left. */
function slugOf(name: string): string | undefined {
  const slug = name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/[^a-z0-9]+/g, "-")
    .slice(0, LONGEST_ID).replace(/^-|-$/g, "");
  return slug.length > 1 && !hasOtherScript(name) ? slug : undefined;
}

async function scaled(file: Blob, size: number): Promise<Bytes> {
  const canvas = new OffscreenCanvas(size, size);
  const bitmap = await createImageBitmap(file, { resizeWidth: size, resizeHeight: size, resizeQuality: "high" });
  canvas.getContext("bitmaprenderer")!.transferFromImageBitmap(bitmap);
  return await (await canvas.convertToBlob()).bytes();
}

async function readIcons(path: string): Promise<Map<number, Bytes>> {
  const refusal = (reason: string) => new Error(`Cannot use ${path} as the icon: ${reason}`);
  if (typeof OffscreenCanvas === "undefined") {
    throw refusal(`Deno ${Deno.version.deno} cannot scale it; use 2.9 or later`);
  }
  const file = new Blob([Deno.readFileSync(path)]);
  const { width, height } = await createImageBitmap(file).catch(() => {
    throw refusal("it is damaged, or is not a PNG file");
  });
  if (width !== height || width < ICON_SIZES[0]) {
    throw refusal(`it is ${width} by ${height} pixels, and a square of 16 or more is needed; 256 is best`);
  }
  const icons = new Map<number, Bytes>();
  for (const size of ICON_SIZES) if (size <= width) icons.set(size, await scaled(file, size));
  return icons;
}

/** The identity that a command line asks for. */
export async function identityOf(options: BuildOptions): Promise<Identity> {
  const stem = stemOf(options.output);
  // A package's file is often named NAME_VERSION_ARCHITECTURE.deb.
  const command = options.output.endsWith(".deb") ? stem.replace(/_\d.*/, "") : stem;
  const id = slugOf(command) ?? slugOf(options.name ?? "");
  if (id === undefined && options.output.endsWith(".deb")) {
    throw new Error(`Cannot name the package "${command}": Debian needs at least two Latin letters or digits`);
  }
  return {
    name: options.name ?? command,
    id: id ?? command,
    version: options.appVersion ?? "0.0.0",
    icons: options.icon === undefined ? new Map() : await readIcons(options.icon),
  };
}

/** The icon as a Windows `.ico` file: a header, a row for each picture, and then the pictures. */
export function icoFile(icons: Map<number, Bytes>): Promise<Bytes> {
  const table = new DataView(new ArrayBuffer(6 + 16 * icons.size));
  table.setUint16(2, 1, true);
  table.setUint16(4, icons.size, true);
  let row = 6, start = table.byteLength;
  for (const [size, png] of icons) {
    // A size of 256 is written as 0. There is one plane, of 32 bits a pixel.
    new Uint8Array(table.buffer, row).set([size, size, 0, 0, 1, 0, 32, 0]);
    table.setUint32(row + 8, png.length, true);
    table.setUint32(row + 12, start, true);
    row += 16;
    start += png.length;
  }
  return new Blob([table.buffer, ...icons.values()]).bytes();
}
