/** Shows Windows' dialogs for files and folders, which are COM objects. */

import { type Address, native, readLong } from "../sys/memory.ts";
import { seldom } from "../sys/symbols.ts";
import { systemLibrary, wide, wideTextAt } from "../sys/win32.ts";
import type { NativeDialog } from "./native_dialog.ts";
import { type NativeThread, systemFunction } from "./native_thread.ts";

/** What to ask for. Paths have backslashes. */
export interface FileRequest {
  readonly kind: "open" | "save" | "folder";
  readonly title?: string;
  readonly folder?: string;
  readonly name?: string;
  /** What is added to a name that has no extension, without the dot. */
  readonly extension?: string;
  /** The list of types. The patterns of each are joined by semicolons. */
  readonly types: readonly { readonly label: string; readonly patterns: string }[];
  /** The index of the type to start with. */
  readonly type: number;
  readonly multiple: boolean;
  readonly confirmOverwrite: boolean;
}

const ole32 = systemLibrary("ole32.dll", {
  CLSIDFromString: seldom("i32", "buffer", "buffer"),
  CoTaskMemFree: seldom("void", "usize"),
});

/** The ids of each dialog's class and interface. */
const OPEN_DIALOG = ["DC1C5A9C-E88A-4DDE-A5A1-60F82A20AEF7", "D57C7288-D4AD-4768-BE02-9D969532D960"];
const SAVE_DIALOG = ["C0B4E2F3-BA21-4773-8DBA-335EC946EB8B", "84BCCD23-5FDE-4CDB-AEA4-AF64B83D78AB"];
const SHELL_ITEM = "43826D1E-E718-42EE-BC55-A1E261C37BFE";

/** The place of each method in its interface's table. */
const Method = {
  Release: 2,
  // IFileDialog
  Show: 3,
  SetFileTypes: 4,
  SetFileTypeIndex: 5,
  GetFileTypeIndex: 6,
  SetOptions: 9,
  SetFolder: 12,
  SetFileName: 15,
  SetTitle: 17,
  GetResult: 20,
  SetDefaultExtension: 22,
  // IFileOpenDialog
  GetResults: 27,
  // IShellItem
  GetDisplayName: 5,
  // IShellItemArray
  GetCount: 7,
  GetItemAt: 8,
} as const;

const Option = {
  OVERWRITE_PROMPT: 0x2,
  KEEP_WORKING_FOLDER: 0x8,
  PICK_FOLDERS: 0x20,
  ONLY_FILE_SYSTEM: 0x40,
  MULTIPLE: 0x200,
  PATH_MUST_EXIST: 0x800,
  FILE_MUST_EXIST: 0x1000,
} as const;

const APARTMENT_THREADED = 2;
const IN_PROCESS = 1;
const AS_PATH = 0x80058000;
const CANCELLED = 0x800704c7 | 0;

function succeed(status: number): void {
  if (status < 0) throw new Error(`Cannot show the file dialog: Windows failed with 0x${(status >>> 0).toString(16)}`);
}

/** Makes and calls COM objects on a thread, which releases them when it closes. */
class Apartment {
  readonly #thread: NativeThread;
  /** Where a call leaves the pointer or number that it gives. */
  readonly out: Address;

  constructor(thread: NativeThread) {
    this.#thread = thread;
    this.out = thread.keep(new BigUint64Array(1));
  }

  async enter(): Promise<void> {
    succeed(await this.#thread.call(systemFunction("ole32.dll", "CoInitializeEx"), 0, APARTMENT_THREADED));
    this.#thread.atClose(systemFunction("ole32.dll", "CoUninitialize"));
  }

  guid(text: string): Address {
    const bytes = new Uint8Array(16);
    ole32.CLSIDFromString(wide(`{${text}}`), bytes);
    return this.#thread.keep(bytes);
  }

  #method(object: Address, name: keyof typeof Method): Address {
    // Through the thread, which refuses once it has released its objects.
    return readLong(this.#pointerAt(object) + Method[name] * 8);
  }

  #pointerAt(at: Address): Address {
    return Number(new BigUint64Array(this.#thread.read(at, 8))[0]);
  }

  /** Resolves to a method's status. */
  attempt(object: Address, name: keyof typeof Method, ...args: (number | bigint)[]): Promise<number> {
    return this.#thread.call(this.#method(object, name), object, ...args);
  }

  async call(object: Address, name: keyof typeof Method, ...args: (number | bigint)[]): Promise<void> {
    succeed(await this.attempt(object, name, ...args));
  }

  /** The number that the last call gave. */
  count(): number {
    return new Uint32Array(this.#thread.read(this.out, 4))[0];
  }

  /** The object that the last call gave. */
  object(): Address {
    const object = this.#pointerAt(this.out);
    this.#thread.atClose(this.#method(object, "Release"), object);
    return object;
  }

  async pathOf(item: Address): Promise<string> {
    await this.call(item, "GetDisplayName", AS_PATH, this.out);
    const text = native(this.#pointerAt(this.out));
    const path = wideTextAt(text);
    ole32.CoTaskMemFree(text);
    return path;
  }
}

function optionsOf({ kind, multiple, confirmOverwrite }: FileRequest): number {
  const common = Option.KEEP_WORKING_FOLDER | Option.ONLY_FILE_SYSTEM | Option.PATH_MUST_EXIST;
  if (kind === "save") return common | (confirmOverwrite ? Option.OVERWRITE_PROMPT : 0);
  return common | (kind === "folder" ? Option.PICK_FOLDERS : Option.FILE_MUST_EXIST) | (multiple ? Option.MULTIPLE : 0);
}

async function prepare(thread: NativeThread, com: Apartment, dialog: Address, request: FileRequest): Promise<void> {
  await com.call(dialog, "SetOptions", optionsOf(request));
  if (request.title) await com.call(dialog, "SetTitle", thread.keep(request.title));
  if (request.name) await com.call(dialog, "SetFileName", thread.keep(request.name));
  if (request.extension) await com.call(dialog, "SetDefaultExtension", thread.keep(request.extension));
  if (request.types.length > 0) {
    const pointers = request.types.flatMap(({ label, patterns }) => [label, patterns].map((text) => thread.keep(text)));
    await com.call(dialog, "SetFileTypes", request.types.length, thread.keep(BigUint64Array.from(pointers, native)));
    await com.call(dialog, "SetFileTypeIndex", request.type + 1);
  }
  if (!request.folder) return;
  const parse = systemFunction("shell32.dll", "SHCreateItemFromParsingName");
  // If there is no such folder, the dialog starts where it last was.
  if (await thread.call(parse, thread.keep(request.folder), 0, com.guid(SHELL_ITEM), com.out) < 0) return;
  await com.attempt(dialog, "SetFolder", com.object());
}

async function chosenPaths(com: Apartment, dialog: Address, multiple: boolean): Promise<string[]> {
  await com.call(dialog, multiple ? "GetResults" : "GetResult", com.out);
  const chosen = com.object();
  if (!multiple) return [await com.pathOf(chosen)];
  await com.call(chosen, "GetCount", com.out);
  const paths: string[] = [];
  for (const count = com.count(); paths.length < count;) {
    await com.call(chosen, "GetItemAt", paths.length, com.out);
    paths.push(await com.pathOf(com.object()));
  }
  return paths;
}

/** Resolves to the chosen paths and the index of the chosen type, or to `undefined` on cancel. */
export async function showFiles(
  shown: NativeDialog,
  request: FileRequest,
): Promise<{ paths: string[]; type: number } | undefined> {
  const { thread } = shown;
  const com = new Apartment(thread);
  await com.enter();
  const [classId, interfaceId] = (request.kind === "save" ? SAVE_DIALOG : OPEN_DIALOG).map((id) => com.guid(id));
  const create = systemFunction("ole32.dll", "CoCreateInstance");
  succeed(await thread.call(create, classId, 0, IN_PROCESS, interfaceId, com.out));
  const dialog = com.object();
  await prepare(thread, com, dialog, request);
  const status = await com.attempt(dialog, "Show", shown.owner);
  if (status === CANCELLED) return undefined;
  succeed(status);
  const paths = await chosenPaths(com, dialog, request.multiple);
  return { paths, type: await com.attempt(dialog, "GetFileTypeIndex", com.out) < 0 ? request.type : com.count() - 1 };
}
