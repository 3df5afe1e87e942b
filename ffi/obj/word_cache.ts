/**
 * Keeps the objects of short words and small integers from one call to the next. That saves making them, and Tcl finds
 * on a name what it looked up for it last time.
 *
 * An object is used again only while nothing else holds it, and only if its type cannot show in a result. So it is
 * never to be told from a new one.
 */

import { ObjRef } from "./obj_ref.ts";
import { newInteger, newString, typeNameOf } from "./tcl_obj.ts";

/** The longest word that is kept. */
export const MAX_WORD_LENGTH = 64;

const WORDS = 512;
/** Enough that a variable has let go of one by the time that its turn comes again. */
const INTEGERS = 8;

/** The types that only remember what a name stands for. Numbers and lists show, and so do a script's literals. */
const LOOKUPS = new Set([
  ...["", "string", "cmdName", "nsName", "parsedVarName", "localVarName", "index", "ensembleCommand", "end-offset"],
  ...["option", "window", "color", "border", "font", "cursor"],
]);

class Word extends ObjRef {
  text: string;

  constructor(text: string) {
    super(newString(text));
    this.text = text;
  }
}

function slotOf(text: string): number {
  const length = text.length;
  if (length === 0) return 0;
  const ends = text.charCodeAt(0) * 29 + text.charCodeAt(length - 1);
  return (ends * 7 + text.charCodeAt(length >> 1) * 37 + length * 101) & WORDS - 1;
}

/** The words of one interpreter. What Tk looks up for a name does not hold in another. */
export class WordCache {
  readonly #words: (Word | undefined)[] = new Array(WORDS).fill(undefined);
  readonly #integers: (ObjRef | undefined)[] = new Array(INTEGERS).fill(undefined);
  #turn = 0;

  /** Pushes text of at most `MAX_WORD_LENGTH` units. */
  pushText(text: string): void {
    const slot = slotOf(text);
    const word = this.#words[slot];
    if (word !== undefined && word.text === text && word.references === 1 && !word.changedType) word.push();
    else this.#renew(slot, text).push();
  }

  #renew(slot: number, text: string): Word {
    const word = this.#words[slot];
    if (word === undefined) return this.#words[slot] = new Word(text);
    if (word.text === text && word.references === 1 && LOOKUPS.has(typeNameOf(word.obj))) {
      word.noteType();
    } else {
      word.replaceWithText(text);
      word.text = text;
    }
    return word;
  }

  /** Pushes an integer of 32 bits. */
  pushInteger(value: number): void {
    const turn = this.#turn = this.#turn + 1 & INTEGERS - 1;
    const held = this.#integers[turn] ??= new ObjRef(newInteger(value));
    if (!held.overwrite(value)) held.replaceWithInteger(value);
    held.push();
  }

  /** Gives every reference back. */
  clear(): void {
    for (const kept of [this.#words, this.#integers]) {
      for (const held of kept) held?.release();
      kept.fill(undefined);
    }
  }
}
