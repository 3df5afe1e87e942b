/** Makes many rows or items with few calls into Tcl, whose own loop costs far less than a call for each. */

import type { ValueOf } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";
import { type Core, snapshot, type Values } from "../model/core.ts";
import { quietly } from "../model/transaction.ts";
import { explained } from "../model/versions.ts";

/** Stands in a pattern for a word that each part has of its own. */
export const OWN_WORD: unique symbol = Symbol("own word");
/** Stands in a pattern for a list of such words. */
const OWN_WORDS = Symbol("own words");

/** The same subcommand for many parts. */
export interface Batch {
  /** Its words, with `OWN_WORD` for each that differs from part to part. */
  readonly pattern: unknown[];
  /** The words that differ, part after part. */
  readonly words: unknown[];
}

function hasKeys(options: Values, names: string[]): boolean {
  let count = 0;
  for (const name in options) if (name !== names[count++] || options[name] === undefined) return false;
  return count === names.length;
}

/**
 * Checks the options of many parts, and gives the batch that makes them. `part` stands for them all. `first` has a word
 * for each to go before its options. With `copy`, the caller is free to change its arrays afterwards.
 */
export function batchOf(
  part: Core,
  head: unknown[],
  all: Values[],
  first: unknown[] | undefined,
  copy: boolean,
): Batch {
  const pattern = first === undefined ? [...head] : [...head, OWN_WORD];
  const words: unknown[] = [];
  const names = Object.keys(all[0]);
  const options = names.map((name) => part.option(name));
  // Parts with the same options, as is usual, need neither a list each nor the options' names.
  const areAlike = all.every((each) => hasKeys(each, names));
  for (let at = 0; at < all.length; at++) {
    if (first !== undefined) words.push(first[at]);
    if (!areAlike) words.push(part.pushWords([], all[at]));
    else {
      for (let i = 0; i < names.length; i++) {
        const value = all[at][names[i]];
        part.checkValue(options[i], value);
        words.push(part.encode(options[i], value));
      }
    }
  }
  if (areAlike) pattern.push(...options.flatMap(({ word }) => [word, OWN_WORD]));
  // A loop needs a word to take its steps by.
  if (!areAlike || words.length === 0) pattern.push(OWN_WORDS);
  return { pattern, words: words.length === 0 ? all.map(() => "") : copy ? snapshot(words) : words };
}

/** The loops that each application has been given. */
const loops = new WeakMap<Application, Set<string>>();

/**
 * The name of the procedure that loops over a pattern, which Tcl compiles once. It is made of nothing but variables, so
 * that no text of a user's is in it.
 */
function loopFor(app: Application, pattern: unknown[]): string {
  const shape = pattern.map((word) => word === OWN_WORDS ? "L" : word === OWN_WORD ? "W" : "s");
  const name = `::denotk::each_${shape.join("")}`;
  const defined = loops.get(app) ?? new Set();
  if (defined.has(name)) return name;
  const variables = (own: boolean) => shape.flatMap((kind, at) => (kind !== "s") === own ? [`v${at}`] : []);
  const command = shape.map((kind, at) => `${kind === "L" ? "{*}" : ""}$v${at}`).join(" ");
  const body = `
    set ids {}
    if {[catch {foreach {${variables(true).join(" ")}} $words {lappend ids [$w ${command}]}} message options]} {
      eval $undo
      return -options $options $message
    }
    return $ids`;
  app.run("::proc", name, ["w", "undo", "words", ...variables(false)], body);
  loops.set(app, defined.add(name));
  return name;
}

/**
 * A batch is sent in pieces of about this many words and elements. Tcl keeps some 1,200 freed values at hand, so each
 * piece is made in the memory of the one before, which is still in the processor's cache.
 */
const PIECE_SIZE = 1000;

function sizeOf(word: unknown): number {
  let size = 1;
  if (Array.isArray(word)) { for (let at = 0; at < word.length; at++) size += sizeOf(word[at]); }
  return size;
}

/** Runs a batch on a widget, and gives the new ids. If Tk refuses a part, the script `undo` deletes the `$ids` of `$w`. */
export function runBatch<T extends "string" | "number">(part: Core, batch: Batch, undo: string, as: T): ValueOf<T>[] {
  const { app, path } = part.host()!;
  const { pattern, words } = batch;
  const shared = pattern.filter((word) => typeof word !== "symbol");
  const [loop, perPart] = [loopFor(app!, pattern), pattern.length - shared.length];
  const ids: ValueOf<T>[] = [];
  try {
    for (let start = 0, end = 0; start < words.length; start = end) {
      for (let size = 0; end < words.length && (size < PIECE_SIZE || end % perPart !== 0);) {
        size += sizeOf(words[end++]);
      }
      const made = app!.interp.invoke(loop, [path, undo, words.slice(start, end), ...shared], { list: as });
      ids.push(...made as ValueOf<T>[]);
    }
  } catch (error) {
    quietly(() => app!.run("::apply", ["w ids", undo], path, ids));
    throw explained(error, part.schema);
  }
  return ids;
}
