/**
 * The two calls that nearly all work goes through, `Tcl_EvalObjv` and `Tcl_EvalObjEx`.
 *
 * They re-enter and return a value, so V8 may call them only the slow way. A function that returns nothing is safe on
 * its fast path, and libffi's `ffi_call` is one: it makes the call for us, and stores the status in memory. Most Linux
 * systems have that library. It is looked for once a program has made enough calls to gain by it.
 */

import { loadInto, withExports } from "../sys/dlopen.ts";
import type { ObjRef } from "../obj/obj_ref.ts";
import { c, functionAddress, size, tcl9 } from "../sys/load.ts";
import { type Address, address, addressOf, native, pointer } from "../sys/memory.ts";
import { height, pointerAt, push, storeArrayAt } from "../obj/ref_stack.ts";
import { type Bound, LIBFFI_SYMBOLS } from "../sys/symbols.ts";

const CALLS_BEFORE_LOADING = 5000;
const LIBRARIES = ["libffi.so.8", "libffi.so.7"];
const FFI_UNIX64 = 2;

const libffi = {} as Bound<typeof LIBFFI_SYMBOLS>;

/** Up to four arguments and then the status, eight bytes each. `ffi_call` has read the first before it can re-enter. */
const values = new Int32Array(new ArrayBuffer(40));
const STATUS = 8;

function addressOfArray(array: Int32Array<ArrayBuffer> | BigUint64Array<ArrayBuffer>): Address {
  return addressOf(Deno.UnsafePointer.of(array));
}

/** A C function that is called through libffi, with the arguments in `values`. */
class Relay {
  /** The four arguments of `ffi_call`, then the addresses of the values and of their types, then the `ffi_cif`. */
  readonly #memory = new BigUint64Array(new ArrayBuffer(256));

  constructor(name: string, result: Address, parameters: Address[]) {
    const [start, first] = [addressOfArray(this.#memory), addressOfArray(values)];
    const [addresses, types, cif] = [start + 32, start + 64, start + 96];
    const call = [cif, functionAddress(name), first + STATUS * 4, addresses];
    this.#memory.set([...call, first, first + 8, first + 16, first + 24, ...parameters].map(BigInt));
    if (libffi.ffi_prep_cif(native(cif), FFI_UNIX64, parameters.length, native(result), native(types)) !== 0) {
      throw new Error("libffi does not know this calling convention");
    }
  }

  call(): number {
    const memory = this.#memory;
    libffi.ffi_call(memory[0], memory[1], memory[2], memory[3]);
    return values[STATUS];
  }
}

let relays: { readonly words: Relay; readonly script: Relay } | undefined;
let callsLeft = CALLS_BEFORE_LOADING;

function loadRelays(path: string): typeof relays {
  return withExports(path, ["ffi_type_sint32", "ffi_type_sint64", "ffi_type_pointer"], (...types) => {
    const [int, long, reference] = types.map(addressOf);
    loadInto(libffi, path, LIBFFI_SYMBOLS);
    return {
      words: new Relay("Tcl_EvalObjv", int, [reference, tcl9 ? long : int, reference, int]),
      script: new Relay("Tcl_EvalObjEx", int, [reference, reference, int]),
    };
  });
}

/** Starts calling through libffi once there have been enough calls, if that can be done. */
function countCall(): void {
  if (callsLeft === 0 || --callsLeft > 0) return;
  for (const path of Deno.build.target === "x86_64-unknown-linux-gnu" ? LIBRARIES : []) {
    try {
      relays ??= loadRelays(path);
    } catch { /* It is not installed, and the slow way serves. */ }
  }
}

/** Evaluates in one interpreter. Each method returns Tcl's status. */
export class Evaluator {
  readonly #pointer: Deno.PointerValue;
  readonly #low: number;
  readonly #high: number;

  constructor(interp: Address) {
    this.#pointer = pointer(interp);
    this.#low = interp | 0;
    this.#high = interp / 2 ** 32 | 0;
  }

  /** Runs the command whose words are on the stack, from the height `first` up. */
  words(first: number, flags: number): number {
    if (relays === undefined) return this.#wordsSlowly(first, flags);
    values[0] = this.#low;
    values[1] = this.#high;
    values[2] = height() - first;
    values[3] = 0;
    storeArrayAt(first, values, 4);
    values[6] = flags;
    return relays.words.call();
  }

  #wordsSlowly(first: number, flags: number): number {
    countCall();
    return c.Tcl_EvalObjv(this.#pointer, size(height() - first), pointerAt(first), flags);
  }

  /** Runs the same command as a list, which is slower, and gives it a frame of its own. */
  list(first: number, flags: number): number {
    const list = c.Tcl_NewListObj(size(height() - first), native(addressOf(pointerAt(first))));
    return c.Tcl_EvalObjEx(this.#pointer, pointer(push(address(list))), flags);
  }

  /** Runs the script that an object holds. */
  script(script: ObjRef, flags: number): number {
    if (relays === undefined) {
      countCall();
      return c.Tcl_EvalObjEx(this.#pointer, pointer(script.obj), flags);
    }
    values[0] = this.#low;
    values[1] = this.#high;
    script.storeIn(values, 2);
    values[4] = flags;
    return relays.script.call();
  }
}
