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

/** Room for JavaScript's garbage. A compiled program cannot be given V8's flags, and so needs far more. */
const RESERVE = (gc ? 24 : 128) * 2 ** 20;
/** What V8's compilers and the C library come to hold in a busy child, which cannot be told from Tcl's memory. */
const TOLERANCE = 8 * 2 ** 20;
/** Values that have crossed are garbage here. It is collected after this many bytes of them. */
const TRAFFIC_PER_COLLECTION = 4 * 2 ** 20;

function javaScriptMemory(): number {
  const { heapTotal, external } = Deno.memoryUsage();
  return heapTotal + external;
}

/** Measures from the moment that it is made. */
export class MemoryMeter {
  readonly #system: ChildSystem;
  readonly #limit: number;
  readonly #start: number;
  readonly #javaScriptAtStart: number;
  #trafficCollected = 0;

  constructor(system: ChildSystem, limit: number) {
    this.#system = system;
    this.#limit = limit;
    this.#start = limit === Infinity ? 0 : system.memoryInUse();
    this.#javaScriptAtStart = limit === Infinity ? 0 : javaScriptMemory();
  }

  /** How many more bytes the system should allow the process. */
  get headroom(): number {
    return this.#limit + RESERVE;
  }

  /** Collects garbage if that is due, given all the bytes that have crossed so far. */
  tidy(traffic: number): void {
    if (this.#limit === Infinity || traffic - this.#trafficCollected < TRAFFIC_PER_COLLECTION) return;
    this.#trafficCollected = traffic;
    gc?.();
  }

  /** Ends the process if scripts hold more than the limit. */
  check(): void {
    if (this.#limit === Infinity) return;
    const excess = this.#system.memoryInUse() - this.#start - this.#limit - TOLERANCE;
    if (excess > 0 && excess > javaScriptMemory() - this.#javaScriptAtStart) this.#system.die(OUT_OF_MEMORY);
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
