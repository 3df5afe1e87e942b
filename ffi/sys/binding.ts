/**
 * Makes JavaScript functions of a library's C functions, and pays for each only when it is worth it.
 *
 * `Deno.dlopen` compiles machine code for every function that it is given, which takes as long as some hundred calls
 * through an `UnsafeFnPointer`. Most functions are called only a few times before the first window shows, or never. So
 * each starts as a pointer, and is compiled once it has been called often.
 */

import type { Definition } from "./symbols.ts";

const CALLS_BEFORE_COMPILING = 200;

type NativeFunction = (...args: unknown[]) => unknown;

/** Deno's handle is closed again, or a test that used Tcl would be reported as leaking it. The function outlives it. */
function compile(path: string, key: string, definition: Definition): NativeFunction {
  const library = Deno.dlopen(path, { [key]: definition });
  const compiled = library.symbols[key] as NativeFunction;
  library.close();
  // V8 aborts the process when a callback deoptimises a caller that is waiting for the result of a fast call. The
  // optimiser does not see through a proxy, so it makes no fast call.
  return definition.reenters && definition.result !== "void" ? new Proxy(compiled, {}) : compiled;
}

function throughPointer(target: object, path: string, key: string, definition: Definition, at: Deno.PointerObject) {
  let call: NativeFunction | undefined;
  // A compiled function that runs on another thread would need Deno's handle to stay open.
  let callsLeft = definition.nonblocking ? Infinity : CALLS_BEFORE_COMPILING;
  return (...args: unknown[]): unknown => {
    if (call === undefined) {
      const { parameters, result, nonblocking } = definition;
      const pointer = new Deno.UnsafeFnPointer(at as Deno.PointerObject<never>, { parameters, result, nonblocking });
      call = (pointer.call as NativeFunction).bind(pointer);
    } else if (--callsLeft === 0) {
      call = compile(path, key, definition);
      // Defined once and never assigned, so that V8 treats the field as a constant.
      Object.defineProperty(target, key, { value: call });
    }
    return call(...args);
  };
}

/**
 * Gives `target` the functions of `table`, from a library that must stay loaded. An optional function that the library
 * lacks is `null`. The slow forms are on the prototype of `target`, where each compiled one comes to hide its own.
 */
export function bindFunctions(target: object, path: string, table: Readonly<Record<string, Definition>>): void {
  const wanted: Record<string, Deno.ForeignStatic> = {};
  for (const key in table) wanted[key] = { type: "pointer", name: table[key].name, optional: table[key].optional };
  const library = Deno.dlopen(path, wanted);
  const functions: Record<string, NativeFunction | null> = {};
  for (const key in table) {
    const at = library.symbols[key] as Deno.PointerValue;
    functions[key] = at && throughPointer(target, path, key, table[key], at);
  }
  library.close();
  Object.setPrototypeOf(target, functions);
}
