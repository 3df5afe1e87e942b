/** Options that take a function, and the arguments that each type of them passes on from Tk. */

import { VALIDATOR, verdictOf } from "../../command/validators.ts";
import type { Core } from "../model/core.ts";
import {
  callbacksIn,
  FIRST_ARGUMENT,
  type HandlerOptions,
  ScriptHandler,
  type Words,
} from "../../command/callbacks.ts";
import type { Codec, UserFunction } from "../model/contracts.ts";
import { writeBackDue } from "../model/two_way.ts";
import type { Edit } from "../types/values.ts";
import { wrapOrNull } from "../model/lookup.ts";

/** A handler that remembers the user's function, so that the option can be read back. */
export class UserHandler extends ScriptHandler {
  readonly given: UserFunction | null;

  constructor(given: UserFunction | null, run: (words: Words) => unknown, options?: HandlerOptions) {
    super((words) => {
      writeBackDue();
      return run(words);
    }, options);
    this.given = given;
  }
}

/** The user's function behind a script that Tk holds, or `null` if there is none. */
export function functionIn(script: string): UserFunction | null {
  const handler = callbacksIn(script)[0]?.handler;
  return handler instanceof UserHandler ? handler.given : null;
}

const text = (words: Words, at: number): string => words.at(FIRST_ARGUMENT + at, "string");
const number = (words: Words, at: number): number => words.at(FIRST_ARGUMENT + at, "number");

const EDIT_CODES = "%P %d %i %S %s %V";

function edit(words: Words): unknown[] {
  const action = number(words, 1);
  const details: Edit = {
    action: action === 1 ? "insert" : action === 0 ? "delete" : null,
    index: action === -1 ? null : number(words, 2),
    text: text(words, 3),
    previous: text(words, 4),
    reason: text(words, 5) as Edit["reason"],
  };
  return [text(words, 0), details];
}

const TYPES: Record<string, [read: (words: Words, core: Core) => unknown[], options?: HandlerOptions]> = {
  handler: [() => []],
  onScale: [(words) => [number(words, 0)]],
  onView: [(words) => [number(words, 0), number(words, 1)]],
  onScroll: [(words) => [text(words, 0), number(words, 1), ...words.from(FIRST_ARGUMENT + 2, "string")]],
  onSpin: [(words) => [text(words, 0), text(words, 1)], { codes: "%s %d" }],
  onTearoff: [
    (words, core) => words.from(FIRST_ARGUMENT, "string").map((path) => wrapOrNull(core.host()!.catalog, path)),
  ],
  onInvalid: [edit, { codes: EDIT_CODES }],
  validator: [edit, { ...VALIDATOR, codes: EDIT_CODES }],
};

/** The codec of a type of function. */
export function handlerCodec(type: string): Codec {
  const [read, options] = TYPES[type];
  return {
    accepts: (value) => typeof value === "function",
    needs: "a function",
    encode(value, core) {
      const given = value as UserFunction;
      return new UserHandler(given, (words) => {
        const result = given.apply(core.face, read(words, core));
        return type === "validator" ? verdictOf(result) : result;
      }, options);
    },
    as: "string",
    decode: (script) => functionIn(script as string),
  };
}
