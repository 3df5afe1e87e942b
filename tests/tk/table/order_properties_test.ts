// The table's ranges and orders, against plain sets and arrays.

import { assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { Ranges, RowOrder } from "../../../tk/table/row_order.ts";
import { forAll } from "../../support/properties.ts";

const position = fc.nat(20);
const rising = (numbers) => [...numbers].sort((a, b) => a - b);
const rowsOf = (order) => Array.from({ length: order.length }, (_, at) => order.at(at));

Deno.test("ranges hold what a set would", () =>
  forAll(fc.array(fc.tuple(position, position, fc.boolean())), (steps) => {
    let ranges = new Ranges();
    const set = new Set();
    for (const [one, other, wanted] of steps) {
      ranges = ranges.with(one, other, wanted);
      for (let at = Math.min(one, other); at <= Math.max(one, other); at++) set[wanted ? "add" : "delete"](at);
    }
    assertEquals([[...ranges], ranges.count], [rising(set), set.size]);
    for (let at = 0; at < 22; at++) assertEquals(ranges.has(at), set.has(at));
    assertEquals([...ranges.below(10)], rising(set).filter((at) => at < 10));
    const appended = new Ranges();
    for (const at of rising(set)) appended.append(at);
    assertEquals(appended.equals(ranges), true);
  }));

const cell = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.constantFrom(null, undefined, "", NaN, Infinity, -Infinity));
const rows = fc.array(cell).map((cells) => cells.map((value, id) => ({ id, value })));
const isEmpty = ({ value }) => typeof value !== "number" || Number.isNaN(value);

Deno.test("an order is a stable sort and a filter, also when it starts from an earlier one", () =>
  forAll(fc.tuple(rows, rows, fc.boolean()), ([before, now, descending]) => {
    const [sorting, filter] = [{ key: "value", descending }, ({ id }) => id % 3 > 0];
    const sorted = now.filter((row) => !isEmpty(row)).sort((a, b) => (a.value - b.value || 0) * (descending ? -1 : 1));
    const expected = [...sorted, ...now.filter(isEmpty)].filter(filter);
    assertEquals(rowsOf(new RowOrder(now, sorting, filter)), expected);
    assertEquals(rowsOf(new RowOrder(now, sorting, filter, new RowOrder(before, sorting))), expected);
  }));

Deno.test("positions follow their rows into any other order of any other array", () => {
  const cases = rows.chain((all) => fc.tuple(fc.constant(all), fc.shuffledSubarray(all), fc.subarray(all)));
  return forAll(cases, ([all, others, chosen]) => {
    const old = new RowOrder(all, { key: "value", descending: false });
    const positions = new Ranges();
    for (const at of old.find(new Set(chosen))) positions.append(at);
    const order = new RowOrder(others, { key: "value", descending: true }, ({ id }) => id !== 2, old);
    const followed = [...order.follow(old, positions)].map((at) => order.at(at));
    assertEquals(followed, rowsOf(order).filter((row) => chosen.includes(row)));
  });
});

Deno.test("texts sort as a collator that knows numbers has them, whether or not they come in order", () => {
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const text = fc.string({ unit: fc.constantFrom(..."aAbé 019."), maxLength: 5 }).map((tail) => `x${tail}`);
  return forAll(fc.tuple(fc.array(text), fc.boolean()), ([texts, inOrder]) => {
    const rows = (inOrder ? texts.toSorted(compare) : texts).map((value, id) => ({ id, value }));
    const order = new RowOrder(rows, { key: "value", descending: false });
    assertEquals(rowsOf(order), rows.toSorted((a, b) => compare(a.value, b.value)));
  });
});
