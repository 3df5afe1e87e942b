/**
 * A gate is a command that stands in for one of Tcl's own. It looks at the words, and then lets Tcl's C function do the
 * work in the script's interpreter, so that results, errors and return codes are Tcl's. That function is borrowed from
 * the keeper. The script's interpreter does not hold it, not even as a hidden command.
 */

import { Status } from "../interp/error_bridge.ts";
import { readAs } from "../obj/from_tcl_typed.ts";
import { arrayAt, height, push, pushChars } from "../obj/ref_stack.ts";
import { newString, type Obj, release, retain } from "../obj/tcl_obj.ts";
import { toTcl } from "../obj/to_tcl.ts";
import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import { c } from "../sys/load.ts";
import { type Address, address, native, readLong } from "../sys/memory.ts";
import { writeLong } from "./driver.ts";
import { neverGranted } from "./errors.ts";
import type { Original } from "./keeper.ts";
import type { Member } from "./member.ts";
import { tcl } from "./symbols.ts";

/** Keeps the changed words out of a stack trace, which shows those of the script. */
const EVAL_NO_ERROR_LOG = 0x200000;

/** How Tcl's own command ended. Its result is in the interpreter. A gate returns or throws this to end the same way. */
export class Ending {
  constructor(readonly status: number) {}
}

/** The body of a gate. It returns or throws an `Ending`, or else a result or error of its own. */
export type Gate = (call: GateCall, member: Member) => unknown;

/** Gates, by the names of the commands that they stand in for. */
export type Gates = Readonly<Record<string, Gate>>;

/** A word for Tcl's own command: new text, or the index of a word that the script gave. */
export type PassedWord = string | number;

// Tcl_NRPostProc. It frees the words of a command that went on after its gate had returned.
const freeWords = new SharedCallback({ parameters: ["usize", "usize", "i32"], result: "i32" }, (data, _, status) => {
  const [words, count] = [readLong(address(data)), readLong(address(data) + 8)];
  for (let i = 0; i < count; i++) release(readLong(words + i * 8));
  tcl.Tcl_Free(native(words));
  return status;
});

/** One use of a gate. It holds only until the gate returns. */
export class GateCall {
  readonly #member: Member;
  readonly #original: string | Original;
  readonly #objv: Address;
  /** How many words follow the command's name. */
  readonly length: number;

  constructor(member: Member, original: string | Original, objc: number, objv: Address) {
    this.#member = member;
    this.#original = original;
    this.#objv = objv;
    this.length = objc - 1;
  }

  /** The object of a word. Index -1 is the name that the command was called by. */
  object(index: number): Obj {
    return readLong(this.#objv + (index + 1) * 8);
  }

  /** A word, or `""` if there are not that many. */
  word(index: number): string {
    return index < this.length ? readAs(0, this.object(index), "string") as string : "";
  }

  /** All the words. */
  words(): string[] {
    const words: string[] = [];
    for (let i = 0; i < this.length; i++) words.push(this.word(i));
    return words;
  }

  #objects(words: readonly PassedWord[]): Obj[] {
    return [-1, ...words].map((word) => typeof word === "number" ? this.object(word) : newString(word));
  }

  #target(): Original {
    return typeof this.#original === "string" ? this.#member.keeper.original(this.#original)! : this.#original;
  }

  /** Runs Tcl's own command, with the script's words or with `words`. */
  pass(words?: readonly PassedWord[]): Ending {
    return this.passTo(this.#target(), words);
  }

  /** Like `pass`, to another of Tcl's own commands. */
  passTo({ procedure, data }: Original, words?: readonly PassedWord[]): Ending {
    const first = height();
    if (words) this.#objects(words).forEach(push);
    const [count, objv] = words ? [words.length, arrayAt(first)] : [this.length, this.#objv];
    const { handle } = this.#member.interp;
    c.Tcl_ResetResult(handle[0]);
    return new Ending(
      tcl.Tcl_NRCallObjProc(handle[0], native(procedure), native(data), native(count + 1), native(objv)),
    );
  }

  /** Like `pass`, but a failure ends the gate. */
  require(words?: readonly PassedWord[]): Ending {
    const ending = this.pass(words);
    if (ending.status !== Status.OK) throw ending;
    return ending;
  }

  /** Like `pass`, but Tcl's command starts once the gate has returned, so that a script inside it can be suspended. */
  continueWith(words: readonly PassedWord[]): Ending {
    const { handle } = this.#member.interp;
    const objects = this.#objects(words);
    const [count, objv] = [native(objects.length), address(tcl.Tcl_Alloc(native(objects.length * 8)))];
    objects.forEach((object, i) => writeLong(objv + i * 8, retain(object)));
    tcl.Tcl_NRAddCallback(handle[0], native(freeWords.address), native(objv), count, 0n, 0n);
    return new Ending(
      tcl.Tcl_NRCmdSwap(handle[0], native(this.#target().token), count, native(objv), EVAL_NO_ERROR_LOG),
    );
  }

  /** The result or message that Tcl's own command left. */
  get result(): string {
    return readAs(0, this.#member.interp.result(), "string") as string;
  }

  set result(text: string) {
    c.Tcl_SetObjResult(this.#member.interp.handle[0], native(newString(text)));
  }
}

/** The gate of a command that no grant opens. */
export function refused(name: string): Gate {
  return () => {
    throw neverGranted(name);
  };
}

interface Entry {
  readonly member: Member;
  readonly original: string | Original;
  readonly gate: Gate;
}

const entries = new CallbackTable<Entry>("gates");

function runGate({ member, original, gate }: Entry, objc: number, objv: Address): number {
  const result = gate(new GateCall(member, original, objc, objv), member);
  if (result instanceof Ending) return result.status;
  c.Tcl_ResetResult(member.interp.handle[0]);
  if (result !== undefined) c.Tcl_SetObjResult(member.interp.handle[0], native(toTcl(result)));
  return Status.OK;
}

// Tcl_ObjCmdProc, whose client data is a small id.
const GATE_PROC = { parameters: ["i32", "usize", "i32", "usize"], result: "i32" } as const;

const engineProc = new SharedCallback(GATE_PROC, (id, _, objc, objv) => {
  const entry = entries.get(id);
  if (entry === undefined) return Status.ERROR;
  const { interp, budget } = entry.member;
  try {
    budget.join();
    return interp.use(() => runGate(entry, objc, address(objv)));
  } catch (thrown) {
    if (thrown instanceof Ending) return thrown.status;
    try {
      interp.exceptions.raise(thrown);
    } catch {
      interp.exceptions.stackWasFull = true;
    }
    return Status.ERROR;
  }
});

// For C code that calls a command directly, outside the engine that `continueWith` needs.
const directProc = new SharedCallback(GATE_PROC, (id, interp, objc, objv) => {
  try {
    return tcl.Tcl_NRCallObjProc(BigInt(interp), native(engineProc.address), native(id), native(objc), BigInt(objv));
  } catch {
    return Status.ERROR;
  }
});

const deleteProc = new SharedCallback({ parameters: ["i32"], result: "void" }, (id) => void entries.delete(id));

/** Makes `gate` the command `name` of an interpreter. It passes to the keeper's command `original`. */
export function defineGate(member: Member, name: string, gate: Gate, original = name): void {
  const { interp } = member;
  interp.use(() => {
    const id = entries.add({ member, original, gate });
    const procedures = [native(directProc.address), native(engineProc.address)] as const;
    const chars = native(pushChars(`::${name}`));
    const token = c.Tcl_NRCreateCommand(interp.handle[0], chars, ...procedures, native(id), native(deleteProc.address));
    if (token === 0n) entries.delete(id);
  });
}

/**
 * Puts a gate before a command that Tcl made in the interpreter, and leaves the rest of the command as it is, such as
 * what deleting it does. Returns what to call once the command is gone.
 */
export function guardCommand(member: Member, original: Original, gate: Gate): () => void {
  const id = entries.add({ member, original, gate });
  const info = new BigUint64Array(16);
  tcl.Tcl_GetCommandInfoFromToken(native(original.token), info);
  info.set([native(directProc.address), native(id)], 1);
  tcl.Tcl_SetCommandInfoFromToken(native(original.token), info);
  return () => void entries.delete(id);
}
