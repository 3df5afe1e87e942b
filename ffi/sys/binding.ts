/**
 * Makes JavaScript functions of a library's C functions, and pays for each only when it is worth it.
 *
 * `Deno.dlopen` compiles machine code for every function that it is given, which takes as long as some hundred calls
 * through an `UnsafeFnPointer`. So no function is compiled before its first use. One that is seldom called starts as a
 * pointer, and is compiled only if it turns out to be called often. That does not suit the others, because V8 makes a
 * fast call only from a place that has never called anything else.
 */

import type { Definition } from "./symbols.ts";

const CALLS_BEFORE_COMPILING = 200;
/** A call through a pointer takes kilobytes of stack, so a function that is re-entered this deep is compiled at once. */
const DEEPEST_THROUGH_POINTER = 8;

type NativeFunction = (...args: unknown[]) => unknown;

/** V8 aborts the process when a callback deoptimises a caller that is waiting for the result of a fast call. */
function mustAvoidFastCalls({ reenters, result }: Definition): boolean {
  return reenters === true && result !== "void";
}

/** Deno's handle is closed again, or a test that used Tcl would be reported as leaking it. The function outlives it. */
function compile(path: string, key: string, definition: Definition): NativeFunction {
  const library = Deno.dlopen(path, { [key]: definition });
  const compiled = library.symbols[key] as NativeFunction;
  library.close();
  // The optimiser does not see through a proxy.
  return mustAvoidFastCalls(definition) ? new Proxy(compiled, {}) : compiled;
}

function compiledAtFirstUse(path: string, key: string, definition: Definition): PropertyDescriptor {
  let compiled: NativeFunction | undefined;
  return { get: () => compiled ??= compile(path, key, definition) };
}

function throughPointer(target: object, path: string, key: string, definition: Definition, at: Deno.PointerObject) {
  let call: NativeFunction | undefined;
  // A compiled function that runs on another thread would need Deno's handle to stay open.
  let callsLeft = definition.nonblocking ? Infinity : CALLS_BEFORE_COMPILING;
  let depth = 0;
  return (...args: unknown[]): unknown => {
    if (call === undefined) {
      const { parameters, result, nonblocking } = definition;
      const pointer = new Deno.UnsafeFnPointer(at as Deno.PointerObject<never>, { parameters, result, nonblocking });
      call = (pointer.call as NativeFunction).bind(pointer);
    } else if (--callsLeft === 0 || (callsLeft > 0 && depth === DEEPEST_THROUGH_POINTER)) {
      callsLeft = 0;
      Reflect.set(target, key, call = compile(path, key, definition));
    }
    depth++;
    try {
      return call(...args);
    } finally {
      depth--;
    }
  };
}

/**
 * Gives `target` the functions of `table`, from a library that must stay loaded. An optional function that the library
 * lacks is `null`.
 */
export function bindFunctions(target: object, path: string, table: Readonly<Record<string, Definition>>): void {
  const wanted: Record<string, Deno.ForeignStatic> = {};
  for (const key in table) wanted[key] = { type: "pointer", name: table[key].name, optional: table[key].optional };
  const library = Deno.dlopen(path, wanted);
  library.close();
  for (const key in table) {
    const [definition, at] = [table[key], library.symbols[key] as Deno.PointerValue];
    // Defined rather than assigned, so that V8 keeps the object in its fast form.
    Object.defineProperty(
      target,
      key,
      at === null || definition.seldom || definition.nonblocking || mustAvoidFastCalls(definition)
        ? { value: at && throughPointer(target, path, key, definition, at), writable: true }
        : compiledAtFirstUse(path, key, definition),
    );
  }
}
