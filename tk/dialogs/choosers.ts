/** The dialogs that choose a colour, a file or a folder. */

import { describe } from "../../ffi/internal.ts";
import { commandWords, type CommonDialogOptions, readArguments } from "./arguments.ts";
import { choosePaths, type FileFilter } from "./choose_paths.ts";
import { chooserCommand } from "./own_choosers.ts";
import { runDialog } from "./queue.ts";

/** Options of {@linkcode chooseColor}. */
export interface ChooseColorOptions extends CommonDialogOptions {
  /** The colour to start from, in any form that Tk knows. */
  initialcolor?: string;
}

/**
 * Asks for a colour. Resolves to it as `"#rrggbb"`, or to `null` on cancel.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const colour = await tk.chooseColor("Background", "#3366cc");
 * if (colour !== null) console.log(colour);
 * ```
 */
export function chooseColor(options?: ChooseColorOptions): Promise<string | null>;
/** Asks for a colour, with a title and, if given, the colour to start from. */
export function chooseColor(
  title: string,
  ...rest: [options?: ChooseColorOptions] | [initialcolor: string, options?: ChooseColorOptions]
): Promise<string | null>;
export async function chooseColor(...args: unknown[]): Promise<string | null> {
  const options = readArguments("chooseColor", args, () => ["title", "initialcolor"], ["initialcolor"]);
  return await runDialog(commandWords(chooserCommand("color")[0], options), "string", options) || null;
}

/** One entry of a file dialog's list of types. */
export interface FileType {
  /** What the list shows, such as `"Text files"`. */
  name: string;
  /** Such as `[".txt", ".md"]`. They match in any case, and `"*"` is any file. */
  extensions: readonly string[];
}

/** What {@linkcode openFile} and {@linkcode saveFile} both take. */
export interface FileDialogOptions extends CommonDialogOptions {
  /** The folder to start in. */
  initialdir?: string;
  /** The file name to start with. */
  initialfile?: string;
  /** The types to offer. The first is chosen. */
  filetypes?: readonly FileType[];
  /** Added to a name that is typed without an extension, such as `".txt"`. */
  defaultextension?: string;
  /** With `false` it is Tk's own chooser, even where the desktop has one. */
  native?: boolean;
}

/** Options of {@linkcode openFile}. */
export interface OpenFileOptions extends FileDialogOptions {
  /** Lets the user choose several files. */
  multiple?: boolean;
}

/** Options of {@linkcode saveFile}. */
export interface SaveFileOptions extends FileDialogOptions {
  /** Whether to ask before choosing a file that exists. By default, true. The desktop's chooser may always ask. */
  confirmoverwrite?: boolean;
}

/** What may follow a file dialog's title: the folder, then the file name, and options last. */
export type FileShortcut<Options> =
  | [options?: Options]
  | [initialdir: string, options?: Options]
  | [initialdir: string, initialfile: string, options?: Options];

function typeWords(filetypes: readonly FileType[]): FileFilter[] {
  const shape = '"filetypes" must be like [{ name: "Text", extensions: [".txt"] }]';
  if (!Array.isArray(filetypes)) throw new TypeError(`Cannot open the dialog: ${shape}, not ${describe(filetypes)}`);
  return filetypes.map((type: FileType) => {
    if (typeof type?.name !== "string" || !Array.isArray(type.extensions)) {
      throw new TypeError(`Cannot open the dialog: ${shape}`);
    }
    // Tk puts a star before each, so "txt" would also match "notxt".
    return [type.name, type.extensions.map((extension) => /^\w+$/.test(extension) ? `.${extension}` : extension)];
  });
}

function fileOptions<T extends FileDialogOptions>(
  dialog: string,
  args: unknown[],
  own: string,
): Omit<T, "filetypes"> & { filetypes?: FileFilter[] } {
  const known = ["initialdir", "initialfile", "filetypes", "defaultextension", "native", own];
  const options = readArguments<T>(dialog, args, () => ["title", "initialdir", "initialfile"], known);
  return { ...options, filetypes: options.filetypes === undefined ? undefined : typeWords(options.filetypes) };
}

/**
 * Asks for one or more files that exist. Resolves to their paths, or to `null` on cancel.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const path = await tk.openFile({ title: "Open a note" });
 * if (path !== null) console.log(path);
 * ```
 */
export function openFile(options: OpenFileOptions & { multiple: true }): Promise<string[] | null>;
/** Asks for a file that exists. Resolves to its path, or to `null` on cancel. */
export function openFile(options?: OpenFileOptions & { multiple?: false }): Promise<string | null>;
/** Asks for a file that exists, with a title and, if given, where to start. */
export function openFile(title: string, ...rest: FileShortcut<FileDialogOptions>): Promise<string | null>;
/** Asks for one or more files that exist, with a title and, if given, where to start. */
export function openFile(
  title: string,
  ...rest: FileShortcut<OpenFileOptions & { multiple: true }>
): Promise<string[] | null>;
/** Asks for a file, or with `multiple` for several. */
export function openFile(options: OpenFileOptions): Promise<string | string[] | null>;
export async function openFile(...args: unknown[]): Promise<string | string[] | null> {
  const options = fileOptions<OpenFileOptions>("openFile", args, "multiple");
  const paths = await choosePaths("open", options);
  return paths.length === 0 ? null : options.multiple ? paths : paths[0];
}

/**
 * Asks where to save a file. Resolves to its path, or to `null` on cancel. It writes nothing.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const path = await tk.saveFile({ initialfile: "notes.txt" });
 * if (path !== null) console.log(path);
 * ```
 */
export function saveFile(options?: SaveFileOptions): Promise<string | null>;
/** Asks where to save a file, with a title and, if given, where to start. */
export function saveFile(title: string, ...rest: FileShortcut<SaveFileOptions>): Promise<string | null>;
export async function saveFile(...args: unknown[]): Promise<string | null> {
  const options = fileOptions<SaveFileOptions>("saveFile", args, "confirmoverwrite");
  return (await choosePaths("save", options))[0] ?? null;
}

/** Options of {@linkcode chooseDirectory}. */
export interface ChooseDirectoryOptions extends CommonDialogOptions {
  /** The folder to start in. */
  initialdir?: string;
  /** Whether only a folder that exists may be chosen. By default, false. */
  mustexist?: boolean;
  /** With `false` it is Tk's own chooser, even where the desktop has one. */
  native?: boolean;
}

/**
 * Asks for a folder. Resolves to its path, or to `null` on cancel.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const folder = await tk.chooseDirectory({ title: "Where to put the copies" });
 * if (folder !== null) console.log(folder);
 * ```
 */
export function chooseDirectory(options?: ChooseDirectoryOptions): Promise<string | null>;
/** Asks for a folder, with a title and, if given, the folder to start in. */
export function chooseDirectory(
  title: string,
  ...rest: [options?: ChooseDirectoryOptions] | [initialdir: string, options?: ChooseDirectoryOptions]
): Promise<string | null>;
export async function chooseDirectory(...args: unknown[]): Promise<string | null> {
  const known = ["initialdir", "mustexist", "native"];
  const options = readArguments<ChooseDirectoryOptions>("chooseDirectory", args, () => ["title", "initialdir"], known);
  return (await choosePaths("folder", options))[0] ?? null;
}
