/** Loads shared libraries for the life of the process. */

import { bind, type Definition } from "./symbols.ts";

const RTLD_LAZY = 1;
const encoder = new TextEncoder();

/**
 * Takes a reference to a library that is never given back. Deno unloads a library with the isolate that opened it,
 * which would pull Tcl's code from under its own threads when a Worker ends.
 */
export function pin(path: string): void {
  if (Deno.build.os === "windows") {
    const kernel = Deno.dlopen("kernel32.dll", { LoadLibraryW: { parameters: ["buffer"], result: "pointer" } });
    kernel.symbols.LoadLibraryW(Uint16Array.from(`${path}\0`.split(""), (unit) => unit.charCodeAt(0)));
    kernel.close();
    return;
  }
  // A lookup in a library also searches what it links to, whatever the C library is called here.
  const loader = Deno.dlopen(path, { dlopen: { parameters: ["buffer", "i32"], result: "pointer" } });
  loader.symbols.dlopen(encoder.encode(`${path}\0`), RTLD_LAZY);
  loader.close();
}

/**
 * Fills `target` with a library's functions, for good. Deno's handle is closed again, or every test that is the first
 * to use Tcl would be reported as leaking it. The functions do not need the handle, only the pinned code.
 */
export function loadInto(target: object, path: string, table: Record<string, Definition>): void {
  const library = Deno.dlopen(path, table);
  pin(path);
  bind(target, table, library.symbols);
  library.close();
}

/** Gives `use` the address of each export, or `null`, while the library is open. Throws if it cannot be opened. */
export function withExports<T>(path: string, names: string[], use: (...found: Deno.PointerValue[]) => T): T {
  const wanted = { type: "pointer", optional: true } as const;
  const library = Deno.dlopen(path, Object.fromEntries(names.map((name) => [name, wanted])));
  try {
    return use(...names.map((name) => library.symbols[name]));
  } finally {
    library.close();
  }
}

/** The address of something that a library exports, or `null`. Throws if the library cannot be opened. */
export function findExport(path: string, name: string): Deno.PointerValue {
  return withExports(path, [name], (found) => found);
}
