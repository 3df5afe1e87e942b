/**
 * Keeps the scripts that are evaluated again and again, compiled.
 *
 * Compiled code shares each literal with all other compiled code, and Tcl caches on the literal how it was last used.
 * Left alone, `set x 5` would give the number 5 instead of "5" once anything had added to `x`. So a literal that a
 * script hands out is made plain text again before each run, as it would be in a script that is parsed afresh.
 */

import { whenOutside } from "../loop/call_depth.ts";
import { Flags } from "../base/flags.ts";
import { ObjRef } from "../obj/obj_ref.ts";
import { c, size } from "../sys/load.ts";
import { type Address, address, native, pointer, readLong } from "../sys/memory.ts";
import { elementsOf, entriesOf, hasText, kindOf, newString, type Obj, ObjKind, textOf } from "../obj/tcl_obj.ts";
import { height, pointerAt, push, unwind } from "../obj/ref_stack.ts";

/** Compiling costs about as much as this many runs save. */
const RUNS_BEFORE_COMPILING = 8;
const MAX_SCRIPTS = 256;
const MAX_LENGTH = 4096;

/** A literal that has text. */
class Literal extends ObjRef {
  /** Whether a run has left it in a variable or the result. */
  escapes = false;
  /** How many references it had before the run. */
  before = 0;

  /** Makes it plain text again, if Tcl holds it as a number, list or the like. */
  makeText(): void {
    // Asking for a character turns any object that has text into a string.
    if (kindOf(this.obj) !== ObjKind.Text) c.Tcl_GetUniChar(native(this.obj), size(0));
    this.noteType();
  }
}

/** A script as a Tcl object that holds its own compiled code. */
export class CompiledScript {
  /** The object to run. */
  readonly script: ObjRef;
  readonly #spare: ObjRef;
  readonly #literals: Literal[];
  /** What the compiler computed, such as the 42 of `expr {6 * 7}`. */
  readonly #constants: ObjRef[];
  /** Until a run has ended, any literal may be one that escapes. */
  #hasRun = false;

  /**
   * Takes a reference to each object. `spare` is the same script, compiled and never run: it keeps the literals in
   * Tcl's table, so that they are still the same objects after Tcl has had to compile `obj` again.
   */
  constructor(obj: Obj, spare: Obj, literals: Obj[]) {
    this.script = new ObjRef(obj);
    this.#spare = new ObjRef(spare);
    this.#literals = literals.filter(hasText).map((literal) => new Literal(literal));
    this.#constants = literals.filter((literal) => !hasText(literal)).map((literal) => new ObjRef(literal));
  }

  /** Gets the literals ready for a run. Returns false if the script must be compiled again instead. */
  prepare(): boolean {
    for (const constant of this.#constants) if (constant.changedType || constant.references === 1) return false;
    for (const literal of this.#literals) {
      literal.before = literal.references;
      if (!this.#hasRun || literal.escapes && literal.changedType) literal.makeText();
    }
    return true;
  }

  /** Notes which literals the run has handed out. */
  finish(): void {
    for (const literal of this.#literals) literal.escapes ||= literal.references > literal.before;
    this.#hasRun = true;
  }

  /** Gives the references back. */
  free(): void {
    for (const held of [this.script, this.#spare, ...this.#literals, ...this.#constants]) held.release();
  }
}

/** Compiles a script's object, and returns its literals. Only this unsupported command tells them. */
function compileObject(interp: Address, script: Obj): Obj[] | undefined {
  const first = height();
  for (const word of [newString("::tcl::unsupported::getbytecode"), newString("script"), script]) push(word);
  // In a procedure it would compile in that procedure's variables, without noting that it has.
  if (c.Tcl_EvalObjv(pointer(interp), size(3), pointerAt(first), Flags.EVAL_GLOBAL) !== 0) return undefined;
  const entries = entriesOf(0, push(address(c.Tcl_GetObjResult(native(interp)))));
  const literals = entries?.length && textOf(entries[0]) === "literals" ? elementsOf(0, entries[1]) : undefined;
  return literals && Array.from({ length: literals.length }, (_, i) => readLong(literals.start + i * 8));
}

function compile(interp: Address, script: string): CompiledScript | undefined {
  const base = height();
  try {
    const [obj, spare] = [push(newString(script)), push(newString(script))];
    const literals = compileObject(interp, obj);
    return literals && compileObject(interp, spare) && new CompiledScript(obj, spare, literals);
  } finally {
    c.Tcl_ResetResult(native(interp));
    unwind(base);
  }
}

/** The scripts of one interpreter, and how often each of the others has run. */
export class ScriptCache {
  readonly #interp: Address;
  readonly #scripts = new Map<string, CompiledScript | number>();

  constructor(interp: Address) {
    this.#interp = interp;
  }

  /** The compiled form of a script that is about to run, prepared, if it has earned one. */
  lookUp(script: string): CompiledScript | undefined {
    if (script.length > MAX_LENGTH) return undefined;
    const entry = this.#scripts.get(script);
    return typeof entry === "object" && entry.prepare() ? entry : this.#count(script, entry);
  }

  #count(script: string, entry: CompiledScript | number | undefined): CompiledScript | undefined {
    if (entry === undefined && this.#scripts.size >= MAX_SCRIPTS) this.clear();
    retire(entry);
    const runs = typeof entry === "number" ? entry + 1 : 1;
    this.#scripts.set(script, runs % RUNS_BEFORE_COMPILING);
    const compiled = runs === RUNS_BEFORE_COMPILING ? compile(this.#interp, script) : undefined;
    if (compiled === undefined) return undefined;
    this.#scripts.set(script, compiled);
    compiled.prepare();
    return compiled;
  }

  /** Forgets every script. */
  clear(): void {
    this.#scripts.forEach(retire);
    this.#scripts.clear();
  }
}

/** A run of the script may be under way. */
function retire(entry: CompiledScript | number | undefined): void {
  if (typeof entry === "object") whenOutside(() => entry.free());
}
