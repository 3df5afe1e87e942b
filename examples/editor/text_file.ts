// Reads and writes text files so that saving changes only what was edited.

import { basename, dirname, join } from "node:path";
import * as tk from "../../mod.ts";

/** How a file stores its text. */
export interface Format {
  /** A name that Tcl knows. */
  encoding: string;
  /** Whether it starts with a byte-order mark. */
  bom: boolean;
  newline: "\n" | "\r\n" | "\r";
}

/** A file's text, with `\n` between its lines. `guessed` says that nothing in the file told its encoding. */
export interface TextFile {
  text: string;
  format: Format;
  guessed: boolean;
}

const BOM = "\ufeff";

/** The encodings that the bytes may be in, likeliest first. */
function candidates(bytes: Uint8Array): string[] {
  const [first, second, third] = bytes;
  if (first === 0xff && second === 0xfe) return ["utf-16le"];
  if (first === 0xfe && second === 0xff) return ["utf-16be"];
  if (first === 0xef && second === 0xbb && third === 0xbf) return ["utf-8"];
  // With no mark, UTF-16 shows by the zero half of its spaces and line ends.
  const blank = bytes.findIndex((byte, i) => (byte === 0x20 || byte === 0x0a) && bytes[i ^ 1] === 0);
  const zero = blank >= 0 ? blank ^ 1 : bytes.indexOf(0);
  if (zero >= 0) return [zero % 2 === 1 ? "utf-16le" : "utf-16be"];
  return ["utf-8", "cp1252", "iso8859-1"];
}

/** The text, if it is free of NUL, and encoding it gives the same bytes back. */
function decode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const text = tk.interpreter().toUtf8(bytes, encoding);
    const again = tk.interpreter().fromUtf8(text, encoding);
    const same = again.length === bytes.length && again.every((byte, i) => byte === bytes[i]);
    return same && !text.includes("\0") ? text : undefined;
  } catch (error) {
    if (!(error instanceof tk.TclError)) throw error;
  }
}

/** Mixed line ends count as `\n`, so each `\r` stays in the text, and in the file. */
function newlineOf(text: string): Format["newline"] {
  if (!text.includes("\n")) return text.includes("\r") ? "\r" : "\n";
  return /(?<!\r)\n|\r\r\n/.test(text) ? "\n" : "\r\n";
}

/** Reads a file in the given encoding, or else in the one that it seems to have. */
export function readTextFile(path: string, chosen?: string): TextFile {
  if (!Deno.statSync(path).isFile) throw new Error("It is not a plain file.");
  const bytes = Deno.readFileSync(path);
  for (const encoding of chosen ? [chosen] : candidates(bytes)) {
    const text = decode(bytes, encoding);
    if (text === undefined) continue;
    const format = { encoding, bom: text.startsWith(BOM), newline: newlineOf(text) };
    const guessed = !chosen && !format.bom && encoding !== "utf-8";
    return { text: text.slice(format.bom ? 1 : 0).replaceAll(format.newline, "\n"), format, guessed };
  }
  throw new Error(chosen ? `It is not text in ${chosen}.` : "It is binary, damaged, or in UTF-32.");
}

/** Replaces a file in one step: a crash or a full disk leaves the old one whole. A link is followed, and stays. */
export function writeTextFile(path: string, text: string, { encoding, bom, newline }: Format): void {
  const lines = newline === "\n" ? text : text.replace(/\r?\n/g, newline);
  const bytes = tk.interpreter().fromUtf8(bom ? BOM + lines : lines, encoding);
  let mode: number | undefined;
  try {
    path = Deno.realPathSync(path);
    // Renaming would replace even a file that may not be written to.
    using old = Deno.openSync(path, { write: true });
    mode = old.statSync().mode ?? undefined;
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
  const draft = join(dirname(path), `.${basename(path).slice(0, 32)}.${crypto.randomUUID()}`);
  const file = Deno.openSync(draft, { write: true, createNew: true, mode });
  try {
    try {
      for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
      file.syncSync();
    } finally {
      file.close();
    }
    if (mode !== undefined) Deno.chmodSync(draft, mode);
    Deno.renameSync(draft, path);
  } catch (error) {
    Deno.removeSync(draft);
    throw error;
  }
}
