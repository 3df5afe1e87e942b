/**
 * Gives scripts the command frames that they would have under `tclsh`, which is what `info frame` reads.
 *
 * Tcl takes it for granted that some script is under way. A command that C runs as words has none around it, and then
 * `info frame` and `switch` read through a null pointer, also from a coroutine that was resumed so. Running the words as
 * a list would make a frame, and each call half as slow again. So an empty frame lies at the bottom of every interpreter.
 *
 * Tcl has no function for that, nor for saying that a script in memory came from a file. The two fields of its `Interp`
 * are private, so each is found by watching what a public function changes, and is left alone if that is unclear.
 */

import { height, pushChars, unwind } from "../obj/ref_stack.ts";
import { newString, retain } from "../obj/tcl_obj.ts";
import { SharedCallback } from "../sys/c_callbacks.ts";
import { c, size } from "../sys/load.ts";
import { type Address, addressOf, bytesAt, native, pageOf, readLong } from "../sys/memory.ts";

/** How much of an `Interp` is searched. Both versions have more than this, and the fields well within it. */
const SEARCHED_BYTES = 1024;
/** Two of the flags in `evalFlags`. */
const EVAL_FILE = 2, ALLOW_EXCEPTIONS = 4;

/** Where a `CmdFrame` has its level and the text of its command. With all else zero, it is that of a list. */
const Frame = { LEVEL: 4, COMMAND: 56, BYTES: 128 } as const;

const bottomFrame = new DataView(new ArrayBuffer(Frame.BYTES));

/** A copy of the start of an `Interp`, as 32-bit words. */
function wordsOf(interp: Address): Uint32Array {
  return new Uint32Array(bytesAt(interp, SEARCHED_BYTES).slice().buffer);
}

/** The offset of the only word that passes a test. */
function onlyWord(words: Uint32Array, passes: (value: number, index: number) => boolean): number | undefined {
  const index = words.findIndex(passes);
  return index >= 0 && index === words.findLastIndex(passes) ? index * 4 : undefined;
}

/** Finds `cmdFramePtr`, the one field that points somewhere only while a script runs. */
function findFrameField(interp: Address): number | undefined {
  let inside: Uint32Array = new Uint32Array();
  const probe = new SharedCallback({ parameters: [], result: "i32" }, () => (inside = wordsOf(interp), 0));
  const base = height();
  const name = native(pushChars("denotk_probe"));
  const before = wordsOf(interp);
  c.Tcl_NRCreateCommand(native(interp), name, native(probe.address), 0n, 0n, 0n);
  c.Tcl_EvalEx(native(interp), name, size("denotk_probe".length), 0);
  c.Tcl_DeleteCommand(native(interp), name);
  probe.close();
  unwind(base);
  const after = wordsOf(interp);
  const isNull = (words: Uint32Array, i: number) => words[i] === 0 && words[i + 1] === 0;
  // Two small counters side by side are no address.
  const isAddress = (i: number) => inside[i] > 0xff && (inside[i] > 0xffff || inside[i + 1] > 0);
  return onlyWord(inside, (_, i) => i % 2 === 0 && isNull(before, i) && isNull(after, i) && isAddress(i));
}

/** Where an `Interp` has `cmdFramePtr`. It is `null` if that could not be found, and `undefined` before the search. */
let frameField: number | null | undefined;

/** The empty frame at the bottom of one interpreter. */
export class BottomFrame {
  readonly #cells: Int32Array;
  readonly #index: number;
  readonly #low: number;
  readonly #high: number;

  private constructor(field: Address) {
    const [page, frame] = [pageOf(field), addressOf(Deno.UnsafePointer.of(bottomFrame.buffer))];
    this.#cells = page.ints;
    this.#index = (field - page.start) >> 2;
    this.#low = frame | 0;
    this.#high = frame / 2 ** 32 | 0;
  }

  /** Lays it in a new interpreter. Where that cannot be done, the caller must run each command as a list. */
  static lay(interp: Address): BottomFrame | undefined {
    if (frameField === undefined) {
      frameField = findFrameField(interp) ?? null;
      bottomFrame.setInt32(Frame.LEVEL, 1, true);
      bottomFrame.setBigUint64(Frame.COMMAND, native(retain(newString(""))), true);
    }
    if (frameField === null) return undefined;
    const frame = new BottomFrame(interp + frameField);
    if (readLong(interp + frameField) === 0) frame.restore();
    return frame;
  }

  /** Takes it away for a script, which brings its own, if no other is above it. Returns whether to `restore` it. */
  lift(): boolean {
    const cells = this.#cells, index = this.#index;
    if (cells[index] !== this.#low || cells[index + 1] !== this.#high) return false;
    cells[index] = cells[index + 1] = 0;
    return true;
  }

  /** Puts it back. */
  restore(): void {
    this.#cells[this.#index] = this.#low;
    this.#cells[this.#index + 1] = this.#high;
  }
}

/** Makes the `Tcl_EvalEx` that follows take its script for the file that `info script` names, as `source` does. */
export function markAsFile(interp: Address): void {
  const before = wordsOf(interp);
  c.Tcl_AllowExceptions(native(interp));
  const offset = onlyWord(wordsOf(interp), (value, i) => value === before[i] + ALLOW_EXCEPTIONS);
  if (offset === undefined) return;
  const page = pageOf(interp + offset);
  page.ints[(interp + offset - page.start) >> 2] = before[offset / 4] | EVAL_FILE;
}
