/** Tcl commands that are written in JavaScript. */

import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import { TclError } from "../base/errors.ts";
import { Status } from "./error_bridge.ts";
import type { RawInterp, Reading } from "./raw_interp.ts";
import { c, size } from "../sys/load.ts";
import { type Address, address, bytesAt, joined, native, OVERLAP, pageAt, wordAt } from "../sys/memory.ts";
import { height, pushChars, unwind } from "../obj/ref_stack.ts";
import { toTcl } from "../obj/to_tcl.ts";
import type { TclType, TclValue, ValueOf } from "../base/values.ts";

/** The words that a command was called with, without its name. They can be read only until the handler returns. */
export class Words {
  readonly #interp: RawInterp;
  readonly #cells: Int32Array;
  /** Where the first word after the name is in `#cells`. */
  readonly #first: number;
  /** How many there are. */
  readonly length: number;
  /** False if C code called the command directly, so that it cannot return a `Continuation`. */
  readonly canContinue: boolean;

  /** `low` and `high` are the halves of the address of the command's `objv`. */
  constructor(interp: RawInterp, objc: number, low: number, high: number, canContinue: boolean) {
    const fits = objc * 8 <= OVERLAP;
    this.#interp = interp;
    this.#cells = fits ? pageAt(low, high).ints : new Int32Array(bytesAt(joined(low, high), objc * 8).buffer);
    this.#first = fits ? wordAt(low) + 2 : 2;
    this.length = objc - 1;
    this.canContinue = canContinue;
  }

  /** Reads one. Index -1 is the name that the command was called by. */
  at<const T extends TclType>(index: number, as: T): ValueOf<T>;
  at(index: number, as: "value"): TclValue;
  at(index: number, as: Reading): unknown;
  at(index: number, as: Reading): unknown {
    if (!(index >= -1 && index < this.length)) {
      throw new TclError(`wrong # args for "${this.at(-1, "string")}"`, { errorCode: ["TCL", "WRONGARGS"] });
    }
    return this.#interp.readCell(this.#cells, this.#first + index * 2, as);
  }

  /** Reads all from an index on. */
  from<const T extends TclType>(first: number, as: T): ValueOf<T>[];
  from(first: number, as: "value"): TclValue[];
  from(first: number, as: Reading): unknown[] {
    const values: unknown[] = [];
    for (let i = first; i < this.length; i++) values.push(this.at(i, as));
    return values;
  }
}

/** Return this from a handler to end the command as `break` does. */
export const BREAK: unique symbol = Symbol("break");

/**
 * Return one from a handler to go on with a script of ours after JavaScript has returned, so that it can yield. The
 * script is text, or the words of one command.
 */
export class Continuation {
  constructor(readonly script: string | readonly string[]) {}
}

/** Return one from a handler to let the command of this name do the work, with the same words, as if it had been called. */
export class Delegation {
  constructor(readonly name: string) {}
}

/** The body of a command. What it returns is the result, and what it throws is a Tcl error. */
export type CommandHandler = (words: Words) => unknown;

interface Command {
  readonly interp: RawInterp;
  readonly handler: CommandHandler;
  readonly whileClosing: boolean;
  readonly onDelete: (() => void) | undefined;
}

const lasting = new WeakSet<CommandHandler>();

/** Marks a handler as one that the scripts which run on after `closeGently` may still call. Others are refused. */
export function whileClosing(handler: CommandHandler): CommandHandler {
  lasting.add(handler);
  return handler;
}

const commands = new CallbackTable<Command>("commands");

const objvCell = new BigUint64Array(new ArrayBuffer(8));
const objvHalves = new Int32Array(objvCell.buffer);

/** Room for a `Tcl_CmdInfo`, whose second and third fields are the procedure and its data, and the sixth deletes it. */
const info = new BigUint64Array(16);

/** `TCL_EVAL_INVOKE`. With it, a command that was reached through an ensemble is still called so in its messages. */
const EVAL_INVOKE = 0x80000;

function delegate(interp: RawInterp, name: string, objc: number, objv: bigint, canContinue: boolean): number {
  const base = height();
  const command = c.Tcl_FindCommand(interp.handle[0], native(qualified(name)), 0n, 0);
  if (!canContinue) c.Tcl_GetCommandInfo(interp.handle[0], native(qualified(name)), info);
  unwind(base);
  if (command === 0n) throw new TclError(`invalid command name "${name}"`, { errorCode: ["TCL", "LOOKUP", "COMMAND"] });
  if (canContinue) return c.Tcl_NRCmdSwap(interp.handle[0], command, size(objc), objv, EVAL_INVOKE);
  return c.Tcl_NRCallObjProc(interp.handle[0], info[1], info[2], size(objc), objv);
}

function run(id: number, objc: number, objv: bigint, canContinue: boolean): number {
  const command = commands.get(id);
  if (command === undefined) return Status.ERROR;
  const { interp, handler } = command;
  try {
    if (!command.whileClosing) interp.checkOpen();
    objvCell[0] = objv;
    const result = handler(new Words(interp, objc, objvHalves[0], objvHalves[1], canContinue));
    if (typeof result !== "number" && typeof result !== "string") {
      // A call that the handler made may have left its own result, or an error that it caught.
      c.Tcl_ResetResult(interp.handle[0]);
      if (result === undefined) return Status.OK;
      if (result === BREAK) return Status.BREAK;
      if (result instanceof Continuation) return c.Tcl_NREvalObj(interp.handle[0], native(toTcl(result.script)), 0);
      if (result instanceof Delegation) return delegate(interp, result.name, objc, objv, canContinue);
    }
    const obj = toTcl(result);
    c.Tcl_SetObjResult(interp.handle[0], native(obj));
    return Status.OK;
  } catch (thrown) {
    try {
      interp.exceptions.raise(thrown);
    } catch {
      interp.exceptions.stackWasFull = true;
    }
    return Status.ERROR;
  }
}

// Tcl_ObjCmdProc. The client data is a small id and the interpreter is not used, so both are read as 32 bits, from the
// low half of their registers: each 64-bit argument would be a new bigint.
const COMMAND_PROC = { parameters: ["i32", "i32", "i32", "usize"], result: "i32" } as const;
const directProc = new SharedCallback(COMMAND_PROC, (id, _, objc, objv) => run(id, objc, objv, false));
const engineProc = new SharedCallback(COMMAND_PROC, (id, _, objc, objv) => run(id, objc, objv, true));
const deleteProc = new SharedCallback({ parameters: ["i32"], result: "void" }, (id) => {
  const command = commands.get(id);
  commands.delete(id);
  command?.onDelete?.();
});

function qualified(name: string): Address {
  return pushChars(name.startsWith("::") ? name : `::${name}`);
}

/**
 * Creates or replaces a command. The handler is freed when Tcl deletes the command, whatever it is called by then.
 * That also calls `onDelete`, which must not throw or call Tcl.
 */
export function defineCommand(interp: RawInterp, name: string, handler: CommandHandler, onDelete?: () => void): void {
  interp.use(() => {
    const chars = qualified(name);
    const id = commands.add({ interp, handler, onDelete, whileClosing: lasting.has(handler) });
    const token = c.Tcl_NRCreateCommand(
      native(interp.address),
      native(chars),
      native(directProc.address),
      native(engineProc.address),
      native(id),
      native(deleteProc.address),
    );
    if (token === 0n) commands.delete(id);
  });
}

/** Whether a command exists, and whether it is one of ours. Runs no script. */
export function commandKind(interp: RawInterp, name: string): "javascript" | "other" | undefined {
  return interp.use(() => {
    if (c.Tcl_GetCommandInfo(native(interp.address), native(qualified(name)), info) === 0) return undefined;
    return address(info[5]) === deleteProc.address ? "javascript" : "other";
  });
}

/** Deletes a command, if it exists. */
export function deleteCommand(interp: RawInterp, name: string): void {
  interp.use(() => c.Tcl_DeleteCommand(native(interp.address), native(qualified(name))));
}
