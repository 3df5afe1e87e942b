import { joined, pageAt, wordAt } from "../sys/memory.ts";
import { BYTES, integerType, type Obj, release, storeInteger, storeShortString, TYPE, VALUE } from "./tcl_obj.ts";
import { pushHalves } from "./ref_stack.ts";

const HIGH = 2 ** 32;
const cell = new BigUint64Array(new ArrayBuffer(8));
const cellHalves = new Int32Array(cell.buffer);

/** A reference that we keep between calls. Its place in memory is looked up once, so looking at it costs little. */
export class ObjRef {
  #ints!: Int32Array;
  #at = 0;
  #low = 0;
  #high = 0;
  #notedLow = 0;
  #notedHigh = 0;

  /** Takes a reference. */
  constructor(obj: Obj) {
    this.#take(obj | 0, obj / HIGH | 0);
  }

  #take(low: number, high: number): void {
    this.#low = low;
    this.#high = high;
    this.#ints = pageAt(low, high).ints;
    this.#at = wordAt(low);
    this.#ints[this.#at]++;
    this.noteType();
  }

  /** The object. */
  get obj(): Obj {
    return joined(this.#low, this.#high);
  }

  /** How many references it has, this one included. */
  get references(): number {
    return this.#ints[this.#at];
  }

  /** Whether Tcl holds it as another type than when it was taken, or `noteType` was called. */
  get changedType(): boolean {
    return this.#ints[this.#at + TYPE] !== this.#notedLow || this.#ints[this.#at + TYPE + 1] !== this.#notedHigh;
  }

  /** Makes the present type the one that `changedType` compares with. */
  noteType(): void {
    this.#notedLow = this.#ints[this.#at + TYPE];
    this.#notedHigh = this.#ints[this.#at + TYPE + 1];
  }

  /** Gives a new 32-bit value to an integer that has no text and no other holder. Returns whether it is one. */
  overwrite(value: number): boolean {
    const ints = this.#ints;
    const at = this.#at;
    if (ints[at] !== 1 || (ints[at + BYTES] | ints[at + BYTES + 1]) !== 0) return false;
    if (ints[at + TYPE] !== integerType[0] || ints[at + TYPE + 1] !== integerType[1]) return false;
    ints[at + VALUE] = value;
    ints[at + VALUE + 1] = value >> 31;
    return true;
  }

  /** Puts the object on the stack. */
  push(): void {
    pushHalves(this.#low, this.#high);
    this.#ints[this.#at]++;
  }

  /** Writes the halves of its address into `target`, from `at`. */
  storeIn(target: Int32Array, at: number): void {
    target[at] = this.#low;
    target[at + 1] = this.#high;
  }

  /** Gives the reference back, and takes one to a new string of at most `SHORT_STRING` units. */
  replaceWithText(text: string): void {
    storeShortString(cell, 0, text);
    this.#replace();
  }

  /** Gives the reference back, and takes one to a new integer of 32 bits. */
  replaceWithInteger(value: number): void {
    storeInteger(cell, 0, value);
    this.#replace();
  }

  #replace(): void {
    this.release();
    this.#take(cellHalves[0], cellHalves[1]);
  }

  /** Gives the reference back. */
  release(): void {
    if (this.#ints[this.#at] > 1) this.#ints[this.#at]--;
    else release(this.obj);
  }
}
