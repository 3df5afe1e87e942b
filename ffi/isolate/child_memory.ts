/**
 * Holds a child to `limits.memory`.
 *
 * The system's limit stops a script in the middle of a command, but it counts V8's memory too, so it must leave room
 * for that. A script could take that room for itself, so what it keeps is also checked after each call.
 */

import { TclError } from "../base/errors.ts";
import type { ChildSystem } from "./child_link.ts";
import { OUT_OF_MEMORY } from "./protocol.ts";

const { gc } = globalThis as { gc?: () => void };

const MIB = 2 ** 20;
/** Room for JavaScript. A compiled program cannot be given V8's flags, and so needs far more of this and the next. */
const RESERVE = (gc ? 16 : 128) * MIB;
/** What V8's compilers and the C library come to hold in a busy child, which cannot be told from Tcl's memory. */
const TOLERANCE = (gc ? 4 : 64) * MIB;
/** Garbage is collected once there may be this much, which is looked into whenever the process has grown by a step. */
const [MOST_GARBAGE, STEP] = [3 * MIB, MIB];

function heapAndBuffers(): number {
  const { heapTotal, external } = Deno.memoryUsage();
  return heapTotal + external;
}

/** Measures from the moment that it is made. */
export class MemoryMeter {
  readonly #system: ChildSystem;
  readonly #limit: number;
  readonly #start: number = 0;
  readonly #heapAtStart: number = 0;
  /** The least that has been in use since the garbage was last looked into. */
  #lowest = Infinity;
  #afterCollection = 0;

  constructor(system: ChildSystem, limit: number) {
    this.#system = system;
    this.#limit = limit;
    if (limit === Infinity) return;
    this.#start = system.memoryInUse();
    this.#heapAtStart = Deno.memoryUsage().heapTotal;
    this.#afterCollection = heapAndBuffers();
  }

  /** How many more bytes the system should allow the process. */
  get headroom(): number {
    return this.#limit + RESERVE;
  }

  /** Collects garbage if there is much. V8 would wait for more, and does not hear when Tcl is refused memory. */
  tidy(): void {
    if (this.#limit === Infinity) return;
    const inUse = this.#system.memoryInUse();
    this.#lowest = Math.min(this.#lowest, inUse);
    if (inUse - this.#lowest < STEP) return;
    if (heapAndBuffers() - this.#afterCollection > MOST_GARBAGE) this.#collect();
    this.#lowest = this.#system.memoryInUse();
  }

  #collect(): void {
    gc?.();
    this.#afterCollection = heapAndBuffers();
  }

  #isOver(): boolean {
    const excess = this.#system.memoryInUse() - this.#start - this.#limit - TOLERANCE;
    return excess > 0 && excess > Deno.memoryUsage().heapTotal - this.#heapAtStart;
  }

  /** Ends the process if scripts hold more than the limit. */
  check(): void {
    if (this.#limit === Infinity || !this.#isOver()) return;
    this.#collect();
    if (this.#isOver()) this.#system.die(OUT_OF_MEMORY);
  }

  /** Ends the process if an error says that memory was refused. Some commands survive that, where most would abort. */
  review(error: unknown): void {
    if (this.#limit === Infinity) return;
    const refused = error instanceof TclError
      ? error.errorCode[0] === "TCL" && error.errorCode[1] === "MEMORY" || error.errorCode[1] === "REG_ESPACE"
      : error instanceof RangeError && /allocation failed/.test(error.message);
    if (refused) this.#system.die(OUT_OF_MEMORY);
  }
}
