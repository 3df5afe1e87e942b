/** Bounds that turn what would abort Tcl or V8 into a `RangeError`. */

/** How deeply lists and dicts may nest. Tcl prints them recursively, on the C stack. */
export const MAX_NESTING = 1000;

/** How many bytes of text and binary data one call may carry, each way. Tcl 8.6 aborts on a value past 2 GiB. */
export const MAX_BYTES = 2 ** 28;

/** How many words and elements one call may carry, each way. */
export const MAX_ELEMENTS = 2 ** 24;

/** How many calls into Tcl may be under way at once, each made from a callback of the one before. */
export const MAX_CALL_DEPTH = 200;

/** Throws if a value is nested past the limit. */
export function checkNesting(depth: number): void {
  if (depth > MAX_NESTING) throw new RangeError(`Cannot convert the value: it is nested more than ${MAX_NESTING} deep`);
}

/** Throws if a count of bytes is past the limit. */
export function checkBytes(count: number): void {
  if (count > MAX_BYTES) throw new RangeError(`Cannot convert the value: it is larger than ${MAX_BYTES / 2 ** 20} MiB`);
}

/** Throws if a count of words or elements is past the limit. */
export function checkElements(count: number): void {
  if (count > MAX_ELEMENTS) {
    throw new RangeError(`Cannot convert the value: it has more than ${MAX_ELEMENTS} words and elements`);
  }
}
