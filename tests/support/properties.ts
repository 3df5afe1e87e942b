// What the property tests share. `tools/dev properties` runs many more cases.

import * as fc from "fast-check";

const CASES = Number(Deno.env.get("DENOTK_RUNS") ?? 300);

/** Checks a property on seeded random values. `share` cuts the number of cases, where one is slow. */
export function forAll(arbitrary, check, share = 1) {
  return fc.assert(fc.asyncProperty(arbitrary, async (value) => void await check(value)), {
    seed: 1,
    numRuns: Math.ceil(CASES * share),
  });
}

const SYNTAX = [...'{}[]$\\"; \t\n\r#%-0.e', "\0", "\x1a", "\ufeff", "\ufffd", "\uffff", "é", "\xc0\x80", "😀"];
const anyUnit = fc.integer({ min: 0, max: 0xffff }).map((unit) => String.fromCharCode(unit));
const unit = fc.oneof(fc.constantFrom(...SYNTAX, "\ud83d", "\ude00"), anyUnit, fc.constantFrom(..."abc019"));

/** Any string, with much of what is syntax to Tcl or special to UTF-8, on both sides of each length that is a case. */
export const anyText = fc.oneof(
  fc.string({ unit }),
  fc.stringMatching(/^[-+]?(0x)?[0-9]{1,20}(\.[0-9]{0,3})?$/),
  fc.tuple(fc.constantFrom(10, 62, 254, 1364, 4094), fc.string({ unit, maxLength: 4 }))
    .map(([length, tail]) => "x".repeat(length) + tail),
);
