/**
 * Keeps the scripts that are evaluated again and again, compiled.
 *
 * Compiled code shares each literal with all other compiled code, and Tcl caches on the literal how it was last used.
 * Left alone, `set x 5` would give the number 5 instead of "5" once anything had added to `x`. So a literal that a
 * script hands out is made plain text again before each run, as it would be in a script that is parsed afresh.
 */

import { c } from "./library.ts";
import { native, pointer } from "./memory.ts";
import { hasText, Kind, kindOf, type Obj, referenceCount, release, retain } from "./objects.ts";

/** Compiling costs about as much as this many runs save. */
const RUNS_BEFORE_COMPILING = 8;
const MAX_SCRIPTS = 256;
const MAX_LENGTH = 4096;

/** A script as a Tcl object that holds its own compiled code. */
export class CompiledScript {
  /** The object. */
  readonly obj: Obj;
  /** The object, as a pointer. */
  readonly pointer: Deno.PointerValue;
  readonly #words: Obj[];
  readonly #counts: number[];
  /** For each word, whether a run has left it in a variable or the result. Until one has ended, any may be. */
  readonly #escapes: boolean[];
  #hasRun = false;
  /** What the compiler computed, such as the 42 of `expr {6 * 7}`, and as which kind. */
  readonly #constants: [Obj, number][];

  /** Takes a reference to the script and to each of its literals. */
  constructor(obj: Obj, literals: Obj[]) {
    this.obj = retain(obj);
    this.pointer = pointer(obj);
    this.#words = literals.filter(hasText).map(retain);
    this.#counts = this.#words.map(() => 0);
    this.#escapes = this.#words.map(() => false);
    this.#constants = literals.filter((literal) => !hasText(literal)).map((
      literal,
    ) => [retain(literal), kindOf(literal)]);
  }

  /** Gets the literals ready for a run. Returns false if the script must be compiled again instead. */
  prepare(): boolean {
    for (const constant of this.#constants) if (kindOf(constant[0]) !== constant[1]) return false;
    const words = this.#words;
    for (let i = 0; i < words.length; i++) {
      if (!this.#escapes[i]) this.#counts[i] = referenceCount(words[i]);
      if ((this.#escapes[i] || !this.#hasRun) && kindOf(words[i]) !== Kind.Text) c.Tcl_GetCharLength(native(words[i]));
    }
    return true;
  }

  /** Notes which literals the run has handed out. */
  finish(): void {
    const words = this.#words;
    for (let i = 0; i < words.length; i++) this.#escapes[i] ||= referenceCount(words[i]) > this.#counts[i];
    this.#hasRun = true;
  }

  /** Gives the references back. */
  free(): void {
    for (const obj of [this.obj, ...this.#words, ...this.#constants.map(([constant]) => constant)]) release(obj);
  }
}

/** The scripts of one interpreter. */
export class ScriptCache {
  readonly #scripts = new Map<string, CompiledScript | number>();
  readonly #compile: (script: string) => CompiledScript | undefined;
  readonly #retire: (script: CompiledScript) => void;

  /** `retire` must free a script once no run of it is under way. */
  constructor(compile: (script: string) => CompiledScript | undefined, retire: (script: CompiledScript) => void) {
    this.#compile = compile;
    this.#retire = retire;
  }

  /** The compiled form of a script that is about to run, prepared, if it has earned one. */
  lookUp(script: string): CompiledScript | undefined {
    const entry = this.#scripts.get(script);
    return typeof entry === "object" && entry.prepare() ? entry : this.#count(script, entry);
  }

  #count(script: string, entry: CompiledScript | number | undefined): CompiledScript | undefined {
    if (script.length > MAX_LENGTH) return undefined;
    if (entry === undefined && this.#scripts.size >= MAX_SCRIPTS) this.clear();
    if (typeof entry === "object") this.#retire(entry);
    const runs = typeof entry === "number" ? entry + 1 : 1;
    this.#scripts.set(script, runs % RUNS_BEFORE_COMPILING);
    const compiled = runs === RUNS_BEFORE_COMPILING ? this.#compile(script) : undefined;
    if (compiled === undefined) return undefined;
    this.#scripts.set(script, compiled);
    compiled.prepare();
    return compiled;
  }

  /** Forgets every script. */
  clear(): void {
    for (const entry of this.#scripts.values()) if (typeof entry === "object") this.#retire(entry);
    this.#scripts.clear();
  }
}
