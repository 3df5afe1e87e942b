/**
 * Which rows a table shows, and in what order. A row has an index in the program's data, and a position among the rows
 * as they are sorted and filtered. An order maps positions to indexes, in four bytes a row, or in none while the two
 * are the same. It never changes: a new one is worked out in full first, so a filter that throws spoils nothing.
 */

import { describe } from "../../ffi/internal.ts";
import type { TableRows } from "../widgets/types/table_types.ts";
import { type Row, sortedIndexes, type Sorting } from "./sorting.ts";

/** Says which rows to show. */
export type RowFilter = (row: Row) => unknown;

/** A set of positions. It is kept as ranges, so that selecting a million rows costs no more than selecting one. */
export class Ranges {
  /** Each range's first position, and the one after its last, in rising order. */
  #edges: number[] = [];

  /** The positions from one to another, in either order. */
  static between(one: number, other: number): Ranges {
    const ranges = new Ranges();
    ranges.#edges = [Math.min(one, other), Math.max(one, other) + 1];
    return ranges;
  }

  /** How many positions it has. */
  get count(): number {
    return this.#edges.reduce((sum, edge, at) => at % 2 === 0 ? sum - edge : sum + edge, 0);
  }

  /** Its lowest position, if it has any. */
  get first(): number | undefined {
    return this.#edges[0];
  }

  /** How many edges are at or below a position. That is odd inside a range. */
  #rank(position: number): number {
    let [low, high] = [0, this.#edges.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#edges[middle] <= position) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  has(position: number): boolean {
    return this.#rank(position) % 2 === 1;
  }

  equals(other: Ranges): boolean {
    return this.#edges.length === other.#edges.length && this.#edges.every((edge, at) => edge === other.#edges[at]);
  }

  /** Adds a position above all that it has. */
  append(position: number): void {
    if (this.#edges.at(-1) === position) this.#edges[this.#edges.length - 1]++;
    else this.#edges.push(position, position + 1);
  }

  /** A copy with the positions from one to another, in either order, added or taken out. */
  with(one: number, other: number, wanted: boolean): Ranges {
    const [start, end] = [Math.min(one, other), Math.max(one, other) + 1];
    const [before, after] = [this.#rank(start - 1), this.#rank(end)];
    const differs = (rank: number) => (rank % 2 === 1) !== wanted;
    const edges = [...differs(before) ? [start] : [], ...differs(after) ? [end] : []];
    const ranges = new Ranges();
    ranges.#edges = this.#edges.toSpliced(before, after - before, ...edges);
    return ranges;
  }

  /** A copy with only the positions below a limit. */
  below(limit: number): Ranges {
    return this.with(limit, Infinity, false);
  }

  *[Symbol.iterator](): Generator<number> {
    const edges = this.#edges;
    for (let at = 0; at < edges.length; at += 2) {
      for (let position = edges[at]; position < edges[at + 1]; position++) yield position;
    }
  }
}

/** The rows of a table at one moment. */
export class RowOrder {
  /** The rows as the program gave them. */
  readonly given: TableRows<Row>;
  readonly sorting: Sorting | undefined;
  readonly filter: RowFilter | undefined;
  /** How many rows are shown. */
  readonly length: number;
  /** How many there are before filtering. */
  readonly total: number;
  /** An array is copied, so that what is shown and selected stays right while the program changes its own. */
  readonly #data: TableRows<Row>;
  readonly #sorted: Uint32Array | undefined;
  readonly #shown: Uint32Array | undefined;
  /** The indexes of the rows that were handed out, for data that may make a new object at each call. */
  readonly #handedOut: WeakMap<Row, number> | undefined;

  /** Unless `reread` is set, it takes the rows from `old`, and their order too if the sorting is the same. */
  constructor(given: TableRows<Row>, sorting?: Sorting, filter?: RowFilter, old?: RowOrder, reread = true) {
    if (typeof given?.at !== "function" || typeof given === "string" || !(given.length >>> 0 === given.length)) {
      throw new TypeError(
        `Cannot show the rows: ${describe(given)} is neither an array nor an object with "length" and "at(index)"`,
      );
    }
    const kept = reread ? undefined : old;
    [this.given, this.sorting, this.filter] = [given, sorting, filter];
    const data = this.#data = kept !== undefined ? kept.#data : Array.isArray(given) ? given.slice() : given;
    const total = this.total = kept?.total ?? data.length;
    if (!Array.isArray(given)) this.#handedOut = old?.given === given ? old.#handedOut : new WeakMap();
    const earlier = old !== undefined && old.sorting === sorting ? old.#sorted : undefined;
    const sorted = this.#sorted = sorting && (kept && earlier || sortedIndexes(data, total, sorting, earlier));
    this.#shown = sorted;
    if (filter !== undefined) {
      // Rows are asked for in the order of the data, which is the quick one for a file or a database.
      const passes = new Uint8Array(total);
      let count = 0;
      for (let index = 0; index < total; index++) if (filter(data.at(index)!)) count += passes[index] = 1;
      const shown = this.#shown = new Uint32Array(count);
      for (let at = 0, next = 0; next < count; at++) {
        const index = sorted === undefined ? at : sorted[at];
        if (passes[index] === 1) shown[next++] = index;
      }
    }
    this.length = this.#shown?.length ?? total;
  }

  /** The index in the data of the row at a position. */
  indexAt(position: number): number {
    return this.#shown === undefined ? position : this.#shown[position];
  }

  /** The position of the row with an index, or -1 if it is not shown. */
  positionOfIndex(index: number): number {
    return this.#shown?.indexOf(index) ?? (index < this.length ? index : -1);
  }

  /** The row at a position from 0 to `length - 1`. */
  at(position: number): Row {
    const index = this.indexAt(position);
    const row = this.#data.at(index)!;
    if (this.#handedOut !== undefined && typeof row === "object" && row !== null) this.#handedOut.set(row, index);
    return row;
  }

  /** The positions of those of some rows that are shown, in order. Each that is found is taken out of the set. */
  find(rows: Set<Row>): number[] {
    const positions: number[] = [];
    const byIndex = new Map<number, Row[]>();
    let unknown = 0;
    for (const row of rows) {
      const index = this.#handedOut?.get(row);
      if (index === undefined) unknown++;
      else byIndex.set(index, [...byIndex.get(index) ?? [], row]);
    }
    const take = (position: number, found: Row[]) => {
      positions.push(position);
      for (const row of found) rows.delete(row);
    };
    if (unknown === 0 && this.#shown === undefined) {
      for (const [index, found] of byIndex) if (index < this.length) take(index, found);
      return positions.sort((a, b) => a - b);
    }
    for (let position = 0; position < this.length && rows.size > 0; position++) {
      const index = this.indexAt(position);
      if (byIndex.has(index)) take(position, byIndex.get(index)!);
      else if (unknown > 0 && rows.delete(this.#data.at(index)!)) positions.push(position);
    }
    return positions;
  }

  /**
   * The positions that some of an earlier order have in this one. In arrays a row is known by being the same object.
   * Other data may make its objects anew, so there a row is known by its index, for as long as the data is the same.
   */
  follow(old: RowOrder, positions: Ranges): Ranges {
    const [data, before] = [this.#data, old.#data];
    const found = new Ranges();
    if (positions.count === 0 || (data !== before && !(Array.isArray(data) && Array.isArray(before)))) return found;
    if (data === before && this.#shown === undefined && old.#shown === undefined) return positions.below(this.length);
    const marked = new Uint8Array(this.total);
    const moved = new Set<Row | undefined>();
    for (const position of positions) {
      const index = old.indexAt(position);
      if (data === before || data.at(index) === before.at(index)) marked[index] = 1;
      else moved.add(before.at(index));
    }
    for (let index = 0; index < this.total && moved.size > 0; index++) {
      if (moved.delete(data.at(index))) marked[index] = 1;
    }
    for (let position = 0; position < this.length; position++) {
      if (marked[this.indexAt(position)] === 1) found.append(position);
    }
    return found;
  }
}
