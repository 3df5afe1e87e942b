/** What all code that calls Windows shares: its libraries, and its form of text. */

import { bindFunctions } from "./binding.ts";
import { address, bytesAt } from "./memory.ts";
import type { Bound, Definition } from "./symbols.ts";

/**
 * The functions of one of Windows' own libraries, which is loaded for good when the first is asked for. So a module can
 * declare its table on any system.
 */
export function systemLibrary<const T extends Record<string, Definition>>(name: string, table: T): Bound<T> {
  const functions = Object.create(
    new Proxy(
      {},
      {
        get(_, key): unknown {
          // Kernel32 never leaves a process.
          if (name !== "kernel32.dll") loader.LoadLibraryExW(wide(name), 0n, SEARCH_SYSTEM_FOLDER);
          bindFunctions(functions, name, table);
          return Reflect.get(Object.setPrototypeOf(functions, null), key);
        },
      },
    ),
  );
  return functions;
}

const SEARCH_SYSTEM_FOLDER = 0x800;
const SEARCH_BESIDE_LIBRARY = 0x8;
/** The most units that a path or an environment variable can have. Its size in bytes must fit in 16 bits. */
const LONGEST_TEXT = 32767;

const loader = systemLibrary("kernel32.dll", {
  LoadLibraryExW: { parameters: ["buffer", "usize", "u32"], result: "usize", seldom: true },
  GetEnvironmentVariableW: { parameters: ["buffer", "buffer", "u32"], result: "u32", seldom: true },
  SetEnvironmentVariableW: { parameters: ["buffer", "buffer"], result: "i32", seldom: true },
  FreeLibrary: { parameters: ["usize"], result: "i32", seldom: true },
  GetFullPathNameW: { parameters: ["buffer", "u32", "buffer", "usize"], result: "u32", seldom: true },
  lstrlenW: { parameters: ["usize"], result: "i32", seldom: true },
});

/** Text as Windows takes it: UTF-16, with a NUL at the end. */
export function wide(text: string): Uint16Array<ArrayBuffer> {
  const units = new Uint16Array(text.length + 1);
  for (let i = 0; i < text.length; i++) units[i] = text.charCodeAt(i);
  return units;
}

/** The text of UTF-16 units, up to the first NUL. Half a surrogate pair, which a file's name may hold, is kept. */
export function fromWide(units: Uint16Array): string {
  let text = "";
  for (let i = 0; i < units.length && units[i] !== 0; i++) text += String.fromCharCode(units[i]);
  return text;
}

/** The text that Windows keeps at an address. */
export function wideTextAt(at: bigint): string {
  return fromWide(new Uint16Array(bytesAt(address(at), loader.lstrlenW(at) * 2).slice().buffer));
}

/** The text that a function of Windows writes into a buffer, or `""` if it writes none. */
export function writtenText(write: (buffer: Uint16Array<ArrayBuffer>, length: number) => unknown): string {
  const buffer = new Uint16Array(LONGEST_TEXT);
  write(buffer, buffer.length);
  return fromWide(buffer);
}

/** An environment variable, or `""`. This needs no permission. */
export function windowsVariable(name: string): string {
  return writtenText((buffer, length) => loader.GetEnvironmentVariableW(wide(name), buffer, length));
}

/** Sets an environment variable. This needs no permission. */
export function setWindowsVariable(name: string, value: string): void {
  loader.SetEnvironmentVariableW(wide(name), wide(value));
}

/**
 * Loads a DLL so that those it needs, such as zlib1.dll, are found beside it. Windows would look beside the program
 * instead. Returns a function that gives the reference back. If the DLL does not load, opening it again tells why.
 */
export function loadWithNeighbours(path: string): () => void {
  const handle = /[\\/]/.test(path)
    ? loader.LoadLibraryExW(
      wide(writtenText((buffer, length) => loader.GetFullPathNameW(wide(path), length, buffer, 0n))),
      0n,
      SEARCH_BESIDE_LIBRARY,
    )
    : loader.LoadLibraryExW(wide(path), 0n, 0);
  return () => void (handle !== 0n && loader.FreeLibrary(handle));
}
