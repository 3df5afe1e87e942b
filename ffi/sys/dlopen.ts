/** Loads shared libraries for the life of the process. */

import { bindFunctions } from "./binding.ts";
import type { Definition } from "./symbols.ts";
import { loadWithNeighbours } from "./win32.ts";

const DLOPEN = { parameters: ["buffer", "i32"], result: "pointer" } as const;
const RTLD_LAZY = 1;
const encoder = new TextEncoder();

/**
 * Takes a reference to a library that is never given back. Deno unloads a library with the isolate that opened it,
 * which would pull Tcl's code from under its own threads when a Worker ends.
 */
export function pin(path: string): void {
  if (Deno.build.os === "windows") return void loadWithNeighbours(path);
  // A lookup in a library also searches what it links to, whatever the C library is called here.
  withExports(path, ["dlopen"], (dlopen) => {
    new Deno.UnsafeFnPointer(dlopen as Deno.PointerObject<typeof DLOPEN>, DLOPEN)
      .call(encoder.encode(`${path}\0`), RTLD_LAZY);
  });
}

/** Fills `target` with a library's functions, for good. */
export function loadInto(target: object, path: string, table: Record<string, Definition>): void {
  pin(path);
  bindFunctions(target, path, table);
}

/** Gives `use` the address of each export, or `null`, while the library is open. Throws if it cannot be opened. */
export function withExports<T>(path: string, names: string[], use: (...found: Deno.PointerValue[]) => T): T {
  const wanted = { type: "pointer", optional: true } as const;
  const release = Deno.build.os === "windows" ? loadWithNeighbours(path) : undefined;
  const library = Deno.dlopen(path, Object.fromEntries(names.map((name) => [name, wanted])));
  try {
    return use(...names.map((name) => library.symbols[name]));
  } finally {
    library.close();
    release?.();
  }
}

/** The address of something that a library exports, or `null`. Throws if the library cannot be opened. */
export function findExport(path: string, name: string): Deno.PointerValue {
  return withExports(path, [name], (found) => found);
}
