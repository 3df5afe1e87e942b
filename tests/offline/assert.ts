// Stands in for the part of `@std/assert` that this project uses, on machines that cannot reach JSR.
// The signatures are the same, and the same values fail, so a test means the same with either.

import { deepStrictEqual } from "node:assert";

type Class<T> = abstract new (...args: never[]) => T;

/** What every failed assertion throws. */
export class AssertionError extends Error {
  override name = "AssertionError";
}

function show(value: unknown): string {
  return Deno.inspect(value, { depth: 8, strAbbreviateSize: 4000 });
}

function check(holds: boolean, problem: () => string, msg?: string): void {
  if (!holds) throw new AssertionError(msg ? `${problem()}: ${msg}` : problem());
}

/** A copy of plain data without what only `node:assert` tells apart: -0 from 0, and no prototype from `Object`'s. */
function normalised(value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (value === 0) return 0;
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  if (value instanceof Map) {
    const copy = new Map();
    copies.set(value, copy);
    for (const [key, item] of value) copy.set(key, normalised(item, copies));
    return copy;
  }
  if (!Array.isArray(value) && ![Object.prototype, null].includes(Object.getPrototypeOf(value))) return value;
  const copy = Array.isArray(value) ? new Array(value.length) : {};
  copies.set(value, copy);
  for (const [key, item] of Object.entries(value)) {
    Object.defineProperty(copy, key, { value: normalised(item, copies), enumerable: true });
  }
  return copy;
}

/** How two values differ, or `undefined` if they are deeply equal. */
function difference(actual: unknown, expected: unknown): string | undefined {
  try {
    deepStrictEqual(normalised(actual), normalised(expected));
  } catch (error) {
    return (error as Error).message;
  }
}

/** Fails. */
export function fail(msg?: string): never {
  throw new AssertionError(`Failed assertion${msg ? `: ${msg}` : "."}`);
}

/** Fails unless `expr` is truthy. */
export function assert(expr: unknown, msg = ""): asserts expr {
  if (!expr) throw new AssertionError(msg);
}

/** Fails unless `expr` is falsy. */
export function assertFalse(expr: unknown, msg = ""): asserts expr is false | 0 | 0n | "" | null | undefined {
  assert(!expr, msg);
}

/** Fails unless the values are deeply equal. */
export function assertEquals<T>(actual: T, expected: T, msg?: string): void {
  const found = difference(actual, expected);
  check(found === undefined, () => found!, msg);
}

/** Fails if the values are deeply equal. */
export function assertNotEquals<T>(actual: T, expected: T, msg?: string): void {
  check(difference(actual, expected) !== undefined, () => `Expected a value other than ${show(actual)}`, msg);
}

/** Fails unless the values are the same by `Object.is`. */
export function assertStrictEquals<T>(actual: unknown, expected: T, msg?: string): asserts actual is T {
  check(Object.is(actual, expected), () => `Expected ${show(actual)} to be the same as ${show(expected)}`, msg);
}

/** Fails unless the numbers are within `tolerance`, by default a ten-millionth of `expected`. */
export function assertAlmostEquals(actual: number, expected: number, tolerance?: number, msg?: string): void {
  const allowed = tolerance ?? Math.abs(expected * 1e-7);
  const close = Object.is(actual, expected) || Math.abs(actual - expected) <= allowed;
  check(close, () => `Expected ${actual} to be within ${allowed} of ${expected}`, msg);
}

/** Fails unless `actual > expected`. */
export function assertGreater<T>(actual: T, expected: T, msg?: string): void {
  check(actual > expected, () => `Expected ${show(actual)} > ${show(expected)}`, msg);
}

/** Fails unless `actual < expected`. */
export function assertLess<T>(actual: T, expected: T, msg?: string): void {
  check(actual < expected, () => `Expected ${show(actual)} < ${show(expected)}`, msg);
}

/** Fails for `null` and `undefined`. */
export function assertExists<T>(actual: T, msg?: string): asserts actual is NonNullable<T> {
  check(actual !== null && actual !== undefined, () => `Expected a value, not ${actual}`, msg);
}

/** Fails unless `actual` is an instance of `type`. */
export function assertInstanceOf<T>(actual: unknown, type: Class<T>, msg?: string): asserts actual is T {
  check(actual instanceof type, () => `Expected an instance of ${type.name}, not ${show(actual)}`, msg);
}

/** Fails unless `expected` matches `actual`. */
export function assertMatch(actual: string, expected: RegExp, msg?: string): void {
  check(expected.test(actual), () => `Expected ${show(actual)} to match ${expected}`, msg);
}

/** Fails unless `actual` contains `expected`. */
export function assertStringIncludes(actual: string, expected: string, msg?: string): void {
  check(actual.includes(expected), () => `Expected ${show(actual)} to contain ${show(expected)}`, msg);
}

/** What may follow the function: a message alone, or the error's class, a part of its message, and a message. */
type Expectation<E> = [msg?: string] | [type: Class<E>, includes?: string, msg?: string];

function messageOf<E>(expectation: Expectation<E>): string | undefined {
  return typeof expectation[0] === "string" ? expectation[0] : expectation[2];
}

function expectedError<E>(error: unknown, [type, includes, msg]: Expectation<E>): E {
  if (typeof type === "function") {
    check(error instanceof Error, () => `Expected an Error, not ${show(error)}`, msg);
    assertInstanceOf(error, type, msg);
    if (includes !== undefined) assertStringIncludes((error as Error).message, includes, msg);
  }
  return error as E;
}

/** Fails unless `fn` throws as expected, and gives what it threw. */
export function assertThrows<E = unknown>(fn: () => unknown, ...expectation: Expectation<E>): E {
  try {
    fn();
  } catch (error) {
    return expectedError(error, expectation);
  }
  return fail(messageOf(expectation) ?? "Expected function to throw");
}

/** Fails unless `fn` returns a promise that rejects as expected, and gives the reason. Throwing is a failure. */
export async function assertRejects<E = unknown>(
  fn: () => PromiseLike<unknown>,
  ...expectation: Expectation<E>
): Promise<E> {
  let promise;
  try {
    promise = fn();
  } catch (error) {
    fail(`Function throws when expected to reject: ${show(error)}`);
  }
  try {
    await promise;
  } catch (error) {
    return expectedError(error, expectation);
  }
  return fail(messageOf(expectation) ?? "Expected function to reject");
}
