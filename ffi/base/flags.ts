import { describe } from "./checks.ts";

/** Flags for evaluation, variable access and traces, with the values that they have in Tcl. Combine them with `|`. */
export const Flags = {
  /** Look the variable up in the global namespace only. */
  GLOBAL_ONLY: 0x1,
  /** Look the variable up in the current namespace only. Wins over `GLOBAL_ONLY`. */
  NAMESPACE_ONLY: 0x2,
  /** Append to the variable instead of replacing its value. */
  APPEND_VALUE: 0x4,
  /** Store the value as a list element. */
  LIST_ELEMENT: 0x8,
  /** Trace reads. */
  TRACE_READS: 0x10,
  /** Trace writes. */
  TRACE_WRITES: 0x20,
  /** Trace the variable's removal. */
  TRACE_UNSETS: 0x40,
  /** Trace uses of the `array` command. */
  TRACE_ARRAY: 0x800,
  /** Evaluate at global level, whatever procedure is running. */
  EVAL_GLOBAL: 0x20000,
} as const;
Object.freeze(Flags);

/**
 * For each of `wanted`, gives it back if all its bits are set in `flags`, and `undefined` if not.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const [reads, writes] = tk.checkFlags(tk.Flags.TRACE_READS, tk.Flags.TRACE_READS, tk.Flags.TRACE_WRITES);
 * console.log(reads !== undefined, writes !== undefined); // true false
 * ```
 */
export function checkFlags(flags: number, ...wanted: number[]): (number | undefined)[] {
  for (const value of [flags, ...wanted]) {
    if (!Number.isInteger(value)) throw new TypeError(`Cannot check flags: ${describe(value)} is not an integer`);
  }
  return wanted.map((flag) => (flags & flag) === flag ? flag : undefined);
}

/** Returns `flags` if they are among `allowed`. Tcl has other bits, and some of them make it free or follow pointers. */
export function onlyFlags(flags: number, allowed: number, action: string): number {
  if (typeof flags === "number" && (flags & allowed) === flags) return flags;
  const names = Object.entries(Flags).filter(([, bit]) => bit & allowed).map(([name]) => `Flags.${name}`);
  throw new TypeError(`Cannot ${action}: the flags are ${describe(flags)}, and only ${names.join(", ")} may be set`);
}
