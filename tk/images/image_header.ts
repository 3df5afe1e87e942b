/** Tells an image file's format and size from its first bytes, so that one that is too large is refused before it is read. */

/** What a file says of itself. An SVG file has no size here. */
export interface ImageHeader {
  readonly format: "PNG" | "GIF" | "JPEG" | "WebP" | "BMP" | "ICO" | "SVG";
  readonly size?: readonly [width: number, height: number];
}

const latin1 = new TextDecoder("latin1");

function formatOf(bytes: Uint8Array): ImageHeader["format"] | undefined {
  const start = latin1.decode(bytes.subarray(0, 4096));
  if (start.startsWith("PNG\r\n", 1)) return "PNG";
  if (/^GIF8[79]a/.test(start)) return "GIF";
  if (start.startsWith("ÿØÿ")) return "JPEG";
  if (/^RIFF.{4}WEBP/s.test(start)) return "WebP";
  if (start.startsWith("BM")) return "BMP";
  if (start.startsWith("\0\0\x01\0")) return "ICO";
  return /^(ï»¿)?\s*</.test(start) && /<svg[\s>]/.test(start) ? "SVG" : undefined;
}

/** Walks the segments to the one that starts the frame. Decoders fill a file that is cut off with grey, so that is refused. */
function jpegSize(view: DataView): [number, number] {
  for (let at = 2;; at += view.getUint8(at + 1) === 0xff ? 1 : 2 + view.getUint16(at + 2)) {
    const marker = view.getUint8(at + 1);
    if (marker >> 4 !== 0xc || [0xc4, 0xc8, 0xcc].includes(marker)) continue;
    for (let end = view.byteLength - 2; end > at; end--) {
      if (view.getUint16(end) === 0xffd9) return [view.getUint16(at + 7), view.getUint16(at + 5)];
    }
    throw new RangeError();
  }
}

function webpSize(view: DataView): [number, number] {
  const kind = String.fromCharCode(view.getUint8(15));
  if (kind === "X") return [(view.getUint32(24, true) & 0xffffff) + 1, (view.getUint32(27, true) & 0xffffff) + 1];
  const packed = view.getUint32(21, true);
  if (kind === "L") return [(packed & 0x3fff) + 1, (packed >> 14 & 0x3fff) + 1];
  return [view.getUint16(26, true) & 0x3fff, view.getUint16(28, true) & 0x3fff];
}

function bmpSize(view: DataView): [number, number] {
  // The oldest header has 16 bits for each. A negative height means that the top row comes first.
  if (view.getUint32(14, true) === 12) return [view.getUint16(18, true), view.getUint16(20, true)];
  return [view.getInt32(18, true), Math.abs(view.getInt32(22, true))];
}

const SIZES: Record<ImageHeader["format"], (view: DataView) => ImageHeader["size"]> = {
  PNG: (view) => [view.getUint32(16), view.getUint32(20)],
  GIF: (view) => [view.getUint16(6, true), view.getUint16(8, true)],
  JPEG: jpegSize,
  WebP: webpSize,
  BMP: bmpSize,
  ICO: (view) => [view.getUint8(6) || 256, view.getUint8(7) || 256],
  SVG: () => undefined,
};

/** The header of a file. An error's message is a clause about "it", the file. */
export function readImageHeader(bytes: Uint8Array): ImageHeader {
  const format = formatOf(bytes);
  if (format === undefined) throw new Error("it is not a JPEG, PNG, GIF, WebP, BMP, ICO or SVG file");
  try {
    return { format, size: SIZES[format](new DataView(bytes.buffer, bytes.byteOffset, bytes.length)) };
  } catch {
    throw new Error(`it is a ${format} file that is damaged or cut off`);
  }
}
