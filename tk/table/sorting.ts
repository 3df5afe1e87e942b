/** Sorts the rows of a table by one column, without moving them. */

import type { TableRows } from "../widgets/types/table_types.ts";

/** A row, whose cells are its properties. */
export type Row = Record<string | number, unknown>;

/** How rows are sorted. */
export interface Sorting {
  readonly key: string | number;
  readonly descending: boolean;
  readonly compare: ((a: never, b: never) => number) | undefined;
}

/** Text that is a number, as the cells of a CSV file are. */
const NUMERIC_TEXT = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;

/** What a value sorts by: a number, a text, or `undefined` if its cell is empty. */
function sortKey(value: unknown): number | bigint | string | undefined {
  if (typeof value === "string") {
    // Digits, signs and spaces all come before ":", which spares most words the patterns.
    if (value.charCodeAt(0) >= 58) return value;
    if (!NUMERIC_TEXT.test(value)) return value.trim() === "" ? undefined : value;
    // Long identifiers differ in digits that a number has no room for.
    return value.length > 15 && /^-?\d+$/.test(value) ? BigInt(value) : Number(value);
  }
  if (typeof value === "number") return Number.isNaN(value) ? undefined : value;
  if (typeof value === "bigint") return value;
  if (value === null || value === undefined) return undefined;
  if (typeof value === "boolean" || value instanceof Date) return sortKey(Number(value));
  return (value as Temporal.Instant).epochMilliseconds ?? String(value);
}

/** Puts its length before each run of digits, so that in any locale "file 9" comes before "file 10". */
function withSizedNumbers(text: string): string {
  return text.replace(/0*(\d+)/g, (_, digits: string) => (digits.length < 10 ? "0" : "") + digits.length + digits);
}

/** The order of two texts that differ in just one digit, as most neighbours in a numbered list do. Otherwise 0. */
function byOneDigit(a: string, b: string): number {
  if (a.length !== b.length) return 0;
  let order = 0;
  for (let at = 0; at < a.length; at++) {
    const x = a.charCodeAt(at), y = b.charCodeAt(at);
    if (x === y) continue;
    if (order !== 0 || Math.min(x, y) < 48 || Math.max(x, y) > 57) return 0;
    order = x - y;
  }
  return order;
}

type Order = (a: number, b: number) => number;

/** Data often comes in order, or in just the reverse. If so this finishes the sort, after one look at each pair. */
function sortIfOrdered(indexes: Uint32Array, compare: Order): boolean {
  if (indexes.length < 2) return true;
  const rising = compare(indexes[0], indexes[1]) < 0;
  for (let at = 2; at < indexes.length; at++) if (compare(indexes[at - 1], indexes[at]) < 0 !== rising) return false;
  if (!rising) indexes.reverse();
  return true;
}

/** An array's sort, unlike that of a typed array, gains from what is in order already. */
function sortIndexes(indexes: Uint32Array, compare: Order): void {
  if (!sortIfOrdered(indexes, compare)) indexes.set(Array.from(indexes).sort(compare));
}

const [NUMBER, OTHER, EMPTY] = [0, 1, 2];

/**
 * The indexes of all rows in order: numbers, then texts, then empty cells, with equal rows as the data has them.
 * Starting from an `earlier` order that is nearly right makes it quick.
 */
export function sortedIndexes(
  data: TableRows<Row>,
  length: number,
  sorting: Sorting,
  earlier?: Uint32Array,
): Uint32Array {
  const { key, descending, compare } = sorting;
  const sign = descending ? -1 : 1;
  // Each cell is read once. Numbers then lie side by side, where comparing them misses the cache far less.
  const [kinds, amounts, counts] = [new Uint8Array(length), new Float64Array(length), [0, 0, 0]];
  let cells: never[] = [];
  let hasBigints = false;
  for (let index = 0; index < length; index++) {
    const value = data.at(index)?.[key];
    const by = sortKey(value);
    const kind = by === undefined ? EMPTY : compare !== undefined || typeof by === "string" ? OTHER : NUMBER;
    counts[kinds[index] = kind]++;
    if (kind === NUMBER) amounts[index] = sign * Number(by);
    if (kind === EMPTY || (kind === NUMBER && typeof by === "number")) continue;
    if (cells.length === 0) cells = new Array(length) as never[];
    cells[index] = (compare === undefined ? by : value) as never;
    hasBigints ||= kind === NUMBER;
  }

  const indexes = new Uint32Array(length);
  const next = descending ? [counts[OTHER], 0] : [0, counts[NUMBER]];
  const [numbers, others] = next.map((start, kind) => indexes.subarray(start, start + counts[kind]));
  const start = earlier !== undefined && earlier.length <= length ? earlier : new Uint32Array(0);
  for (let at = 0, empty = length - counts[EMPTY]; at < length; at++) {
    const index = at < start.length ? start[at] : at;
    if (kinds[index] !== EMPTY) indexes[next[kinds[index]]++] = index;
    if (kinds[at] === EMPTY) indexes[empty++] = at;
  }

  const exactly = (a: number, b: number): number => {
    const [x, y] = [cells[a] ?? sign * amounts[a], cells[b] ?? sign * amounts[b]];
    return x < y ? -sign : x > y ? sign : 0;
  };
  sortIndexes(numbers, (a, b) => {
    if (amounts[a] !== amounts[b]) return amounts[a] < amounts[b] ? -1 : 1;
    return (hasBigints ? exactly(a, b) : 0) || a - b;
  });
  if (compare !== undefined) sortIndexes(others, (a, b) => sign * compare(cells[a], cells[b]) || a - b);
  else if (others.length > 1) {
    // A collator that knows numbers is three times as slow as `localeCompare`, so it serves only for the one look.
    const collator = new Intl.Collator(undefined, { numeric: true });
    const texts: string[] = cells;
    const order = (x: string, y: string) => x === y ? 0 : byOneDigit(x, y) || collator.compare(x, y);
    if (sortIfOrdered(others, (a, b) => sign * order(texts[a], texts[b]) || a - b)) return indexes;
    for (let index = 0; index < length; index++) {
      if (kinds[index] === OTHER) texts[index] = withSizedNumbers(texts[index]);
    }
    sortIndexes(others, (a, b) => texts[a] === texts[b] ? a - b : sign * texts[a].localeCompare(texts[b]) || a - b);
  }
  return indexes;
}
