/** Asks for files or a folder: through the desktop's portal where there is one, and otherwise through Tk. */

import type { PortalAnswer } from "../../ffi/desktop/mod.ts";
import { describe } from "../../ffi/internal.ts";
import { type Application, application } from "../app/application.ts";
import { commandWords, type CommonDialogOptions, dialogParentPath } from "./arguments.ts";
import { askDesktop } from "./desktop_chooser.ts";
import { messageBox } from "./messages.ts";
import { chooserCommand, wantsNative } from "./own_choosers.ts";
import { runDialog } from "./queue.ts";

/** A type of file, as Tk takes it. */
export type FileFilter = [name: string, extensions: string[]];

type Kind = "open" | "save" | "folder";

interface PathOptions extends CommonDialogOptions {
  native?: boolean;
  multiple?: boolean;
  initialdir?: string;
  initialfile?: string;
  defaultextension?: string;
  confirmoverwrite?: boolean;
  filetypes?: FileFilter[];
}

const TITLES = { open: "Open", save: "Save As", folder: "Choose Directory" };

/** One of Tk's messages, in the user's language. */
function translated(app: Application, ...words: string[]): string {
  return app.ask("string", "::namespace", "eval", "::tk", ["::msgcat::mc", ...words]);
}

function askThroughPortal(app: Application, kind: Kind, options: PathOptions): ReturnType<typeof askDesktop> {
  const patternOf = (extension: string): string => String(extension).replace(/^\./, "*.");
  const question = {
    kind,
    title: String(options.title ?? "") || translated(app, TITLES[kind]),
    multiple: Boolean(options.multiple),
    folder: String(options.initialdir ?? ""),
    name: String(options.initialfile ?? ""),
    filters: (options.filetypes ?? []).map(([name, extensions]) => [name, extensions.map(patternOf)] as const),
  };
  return askDesktop(app, question, dialogParentPath(options.parent)(app), options.signal);
}

/** A path to save at, with the extension that Tk's chooser would have added: the default, or else that of the type. */
function withExtension(path: string, { defaultextension, filetypes = [] }: PathOptions, filter?: string): string {
  if (/\.[^/]*$/.test(path)) return path;
  const [, extensions = []] = filetypes.find(([name]) => name === filter) ?? filetypes[0] ?? [];
  return path + (defaultextension || (extensions.find((extension) => /^\.\w+$/.test(extension)) ?? ""));
}

/** Resolves to the paths that were chosen, of which there are none after a cancel. */
export async function choosePaths(kind: Kind, { native, ...options }: PathOptions): Promise<string[]> {
  if (native !== undefined && typeof native !== "boolean") {
    throw new TypeError(`Cannot open the dialog: "native" must be true or false, not ${describe(native)}`);
  }
  const command = chooserCommand(kind, native);
  const tkWords = commandWords(command[0], options);
  let answer: PortalAnswer | undefined;
  const chosen = await runDialog(
    (app) => [...command, ...tkWords(app).slice(1)],
    options.multiple ? { list: "string" } : "string",
    options,
    (app) =>
      wantsNative(native) ? askThroughPortal(app, kind, options)?.then((given) => (answer = given) && "") : undefined,
  );
  if (answer === undefined) return [chosen ?? []].flat().filter((path) => path !== "");
  if (kind !== "save" || answer.paths.length === 0) return answer.paths;

  // The portal has asked about overwriting only the name as it was typed.
  const app = application();
  const path = withExtension(answer.paths[0], options, answer.filter);
  const isUnasked = path !== answer.paths[0] && options.confirmoverwrite !== false;
  if (!isUnasked || !app.ask("boolean", "::file", "exists", path)) return [path];
  const { parent, signal } = options;
  const message = translated(app, 'File "%1$s" already exists.\nDo you want to overwrite it?', path);
  if (await messageBox({ message, type: "yesno", icon: "warning", parent, signal }) === "yes") return [path];
  const name = path.lastIndexOf("/") + 1;
  return app.ended
    ? []
    : choosePaths(kind, { ...options, initialdir: path.slice(0, name), initialfile: path.slice(name) });
}
