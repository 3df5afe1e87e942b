/** Reads the options of Tk's dialog commands as requests for Windows' own dialogs. */

import { TclError } from "../../ffi/internal.ts";
import type { FileRequest, MessageRequest } from "../../ffi/win32/mod.ts";
import type { Runner } from "../command/runner.ts";

/** What a dialog command asks for. `cancel` is the command's result when nothing is chosen. */
export type DialogRequest =
  & { readonly parent: string; readonly title: string | undefined; readonly cancel: string }
  & (
    | { readonly message: MessageRequest; readonly detail: string }
    | { readonly color: readonly number[] }
    | { readonly files: FileRequest; readonly typeNames: readonly string[]; readonly typeVariable: string | undefined }
  );

type Options = ReadonlyMap<string, string>;

const FILE_OPTIONS = ["-defaultextension", "-filetypes", "-initialdir", "-initialfile", "-typevariable"];
/** The options of each command, besides `-parent` and `-title`. */
export const NATIVE_DIALOG_OPTIONS: Readonly<Record<string, readonly string[]>> = {
  tk_messageBox: ["-default", "-detail", "-icon", "-message", "-type"],
  tk_chooseColor: ["-initialcolor"],
  tk_getOpenFile: [...FILE_OPTIONS, "-multiple"],
  tk_getSaveFile: [...FILE_OPTIONS, "-confirmoverwrite"],
  tk_chooseDirectory: ["-initialdir", "-mustexist"],
};

/** The buttons of each type of message box, in the order of Windows' numbers for the types. */
const BOX_TYPES = ["ok", "ok cancel", "abort retry ignore", "yes no cancel", "yes no", "retry cancel"];
/** In the order of Windows' numbers, from 1. */
const ICONS = ["error", "question", "warning", "info"];
const STRINGS = { list: "string" } as const;

function refuse(): never {
  throw new TclError("Tk does not take these options");
}

function messageRequest(options: Options, parent: string): DialogRequest {
  const type = BOX_TYPES.findIndex((names) => names.replaceAll(" ", "") === (options.get("-type") ?? "ok"));
  const buttons = BOX_TYPES[type]?.split(" ") ?? refuse();
  const preferred = buttons.indexOf(options.get("-default") ?? buttons[0]);
  const icon = ICONS.indexOf(options.get("-icon") ?? "info") + 1;
  if (preferred < 0 || icon === 0) refuse();
  const detail = options.get("-detail") ?? "";
  // Windows would end the text at a NUL.
  const text = [options.get("-message") ?? "", ...detail ? [detail] : []].join("\n\n").replaceAll("\0", "\ufffd");
  const cancel = ["cancel", "no", "abort"].find((name) => buttons.includes(name)) ?? "ok";
  const flags = preferred << 8 | icon << 4 | type;
  const title = options.get("-title") ?? "";
  return { parent, title, cancel, detail, message: { title, text, flags } };
}

/** The patterns of each type by its name. As in Tk, entries with one name are one type. */
function patternsOf(app: Runner, filetypes: string): Map<string, string[]> {
  const types = new Map<string, string[]>();
  for (const entry of app.ask({ list: STRINGS }, "::lrange", filetypes, 0, "end")) {
    if (entry.length < 2 || entry.length > 3) refuse();
    const patterns = app.ask(STRINGS, "::lrange", entry[1], 0, "end")
      .map((ending) => ending === "*" ? "*.*" : ending === "" ? "*." : ending.replace(/^(?!\*)/, "*"));
    types.set(entry[0], [...types.get(entry[0]) ?? [], ...patterns]);
  }
  return types;
}

function fileRequest(app: Runner, kind: FileRequest["kind"], options: Options, parent: string): DialogRequest {
  const isTrue = (name: string, usual: string) =>
    app.ask("boolean", "::return", "-level", 0, options.get(name) ?? usual);
  // Windows' dialog gives only folders that exist, but the option must still be a boolean.
  isTrue("-mustexist", "0");
  const types = [...patternsOf(app, options.get("-filetypes") ?? "")];
  const typeNames = types.map(([name]) => name);
  const typeVariable = options.get("-typevariable") || undefined;
  const read = ["name", "upvar #0 $name value; if {[info exists value]} {set value}"];
  const folder = options.get("-initialdir");
  const files: FileRequest = {
    kind,
    title: options.get("-title"),
    folder: folder && app.ask("string", "::file", "normalize", folder).replaceAll("/", "\\"),
    name: options.get("-initialfile")?.replaceAll("/", "\\"),
    extension: options.get("-defaultextension")?.replace(/^\./, ""),
    types: types.map(([name, patterns]) => ({
      label: `${name} (${patterns.join(",")})`,
      patterns: patterns.join(";"),
    })),
    type: typeVariable ? Math.max(0, typeNames.indexOf(app.ask("string", "::apply", read, typeVariable))) : 0,
    multiple: isTrue("-multiple", "0"),
    confirmOverwrite: isTrue("-confirmoverwrite", "1"),
  };
  return { parent, title: files.title, cancel: "", files, typeNames, typeVariable };
}

function read(app: Runner, command: string, words: readonly string[]): DialogRequest {
  const known = ["-parent", "-title", ...NATIVE_DIALOG_OPTIONS[command]];
  const options = new Map<string, string>();
  for (let i = 0; i < words.length; i += 2) {
    const [name, ...others] = known.filter((name) => name.startsWith(words[i]));
    if (name === undefined || others.length > 0) refuse();
    options.set(name, words[i + 1] ?? refuse());
  }
  const parent = app.ask("string", "::winfo", "toplevel", options.get("-parent") ?? ".");
  if (command === "tk_messageBox") return messageRequest(options, parent);
  if (command === "tk_chooseColor") {
    const color = app.ask({ list: "number" }, "::winfo", "rgb", ".", options.get("-initialcolor") ?? "#a0a0a0");
    return { parent, cancel: "", color: color.map((part) => part >> 8), title: options.get("-title") };
  }
  const kind = command === "tk_getOpenFile" ? "open" : command === "tk_getSaveFile" ? "save" : "folder";
  return fileRequest(app, kind, options, parent);
}

/** The request, or `undefined` if something is wrong with the words. Tk's own command then says what. */
export function readDialogRequest(app: Runner, command: string, words: readonly string[]): DialogRequest | undefined {
  try {
    return read(app, command, words);
  } catch (error) {
    if (error instanceof TclError) return undefined;
    throw error;
  }
}
