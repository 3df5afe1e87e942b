// What a child sends is untrusted. Here a stand-in for the process says what the generators make up.

import { assert, assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { IsolatedEngine } from "../../../ffi/isolate/isolated_engine.ts";
import { encodeMessage, HEADER, MessageReader } from "../../../ffi/isolate/wire.ts";
import { checkSettings } from "../../../ffi/sandbox/options.ts";
import { double, Flags, TclError } from "../../../mod.ts";
import { anyText, forAll } from "../../support/properties.ts";

function encoded(values) {
  let copy;
  encodeMessage(values, (bytes, length) => copy = bytes.slice(0, length));
  return copy;
}

const decoded = (bytes) => new MessageReader(bytes).decode(HEADER, bytes.length);

/** Says each chunk of `speech` in turn, `step` bytes at a time, and then hangs up. */
class ScriptedChild {
  heard = [];
  ends = 0;
  #speech;
  #unsaid = new Uint8Array();
  #step;

  constructor(speech, step = Infinity) {
    this.#speech = speech[Symbol.iterator]();
    this.#step = step;
  }

  write(bytes, length) {
    this.heard.push(decoded(bytes.slice(0, length)));
    return length;
  }

  read(buffer, length) {
    while (this.#unsaid.length === 0) {
      const { done, value } = this.#speech.next();
      if (done) return -1;
      this.#unsaid = value;
    }
    const count = Math.min(length, this.#step, this.#unsaid.length);
    buffer.set(this.#unsaid.subarray(0, count));
    this.#unsaid = this.#unsaid.subarray(count);
    return count;
  }

  cpuTime = () => 0;
  watch = () => true;
  end = () => (this.ends++, "");
}

/** An engine with a typed function (id 1) and a trace (id 2), whose child goes on to say `speech`. */
function hostOf(speech, { step, limits, permissions = "none", fn = () => "" } = {}) {
  const child = new ScriptedChild(
    function* () {
      yield* [["value", Infinity], ["value", undefined], ["value", undefined]].map(encoded);
      yield* speech;
    }(),
    step,
  );
  const engine = new IsolatedEngine(checkSettings({ permissions, limits, isolate: true }), child);
  const [calls, accesses] = [[], []];
  engine.register("f", (...args) => (calls.push(args), fn()), ["number", { list: "string" }]);
  engine.traceVariable("v", null, Flags.TRACE_READS, (...args) => void accesses.push(args));
  return { engine, child, calls, accesses, [Symbol.dispose]: () => engine.close() };
}

const { value: anyValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(anyText, fc.integer(), fc.double(), fc.bigInt(), fc.uint8Array(), fc.constantFrom(null, undefined, true)),
    fc.double().map(double),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.array(fc.tuple(fc.oneof(anyText, fc.integer()), tie("value")), { maxLength: 3 }).map((entries) =>
      new Map(entries)
    ),
  ),
}));

const words = fc.array(fc.string(), { maxLength: 3 });
const id = fc.integer({ min: 0, max: 3 });
const anyError = fc.tuple(
  fc.constantFrom("TclError", "TypeError", "__proto__"),
  anyText,
  anyText,
  words,
  fc.oneof(id, anyValue),
);
const wellFormed = fc.oneof(
  fc.tuple(fc.constant("value"), fc.oneof(fc.array(fc.double(), { maxLength: 3 }), anyValue)),
  fc.tuple(fc.constant("error"), anyError),
  fc.tuple(fc.constant("call"), id, fc.double(), words),
  fc.tuple(fc.constant("trace"), id, anyText, fc.option(anyText), fc.constantFrom(16, 17, 2 ** 31)),
  fc.tuple(fc.constantFrom("held", "env", "envNames"), fc.constantFrom("read", "env", "PATH", "constructor"), anyText),
  fc.tuple(fc.constantFrom("freed", "allowance", "wake"), id),
  fc.tuple(fc.constant("settled"), id, fc.constantFrom("value", "error", "aborted"), fc.oneof(anyError, anyValue)),
);
const withOneValueChanged = fc.tuple(wellFormed, fc.nat(5), anyValue)
  .map(([message, at, value]) => message.toSpliced(at, 1, value));
const withBytesChanged = fc.tuple(wellFormed.map(encoded), fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }))
  .map(([bytes, changes]) => {
    // The two high bytes of the length stay, or most cases would only wait for the rest of a huge message.
    for (const [at, byte] of changes) if (at % bytes.length >> 1 !== 1) bytes[at % bytes.length] = byte;
    return bytes;
  });
const anyChunk = fc.oneof(
  { arbitrary: wellFormed.map(encoded), weight: 4 },
  { arbitrary: withOneValueChanged.map(encoded), weight: 2 },
  withBytesChanged,
  fc.uint8Array({ maxLength: 12 }),
);

const isNumbers = (value) => Array.isArray(value) && value.every((element) => typeof element === "number");

Deno.test("a message is decoded to the values that were encoded", async () => {
  await forAll(fc.array(anyValue, { maxLength: 4 }), (values) => assertEquals(decoded(encoded(values)), values));
});

Deno.test("a message that is cut short is refused, or is a part of what was sent", async () => {
  await forAll(fc.tuple(fc.array(anyValue, { minLength: 1, maxLength: 3 }), fc.nat()), ([values, cut]) => {
    const bytes = encoded(values);
    let result;
    try {
      // The rest is still in the buffer, and must not be read.
      result = new MessageReader(bytes).decode(HEADER, HEADER + cut % (bytes.length - HEADER));
    } catch (error) {
      return assert(error instanceof RangeError);
    }
    assertEquals(result, values.slice(0, Math.min(result.length, values.length - 1)));
  });
});

Deno.test("whatever a child says, the host gets values of the types that it asked for, or an error", async () => {
  const seen = new Set();
  await forAll(
    fc.tuple(fc.array(anyChunk, { maxLength: 5 }), fc.constantFrom(1, 7, Infinity)),
    async ([speech, step]) => {
      const host = hostOf([encoded(["value", undefined]), ...speech], { step });
      const task = host.engine.startTask(["list"], { list: "number" }, undefined).catch((error) => error);
      let outcome;
      try {
        outcome = host.engine.evaluate("", { list: "number" }, 0);
      } catch (error) {
        outcome = error;
      }
      const crashed = host.engine.closed;
      if (crashed) assertEquals(outcome.errorCode, ["DENO", "CRASHED"]);
      host.engine.close();
      for (const each of [outcome, await task]) {
        assert(each instanceof Error ? typeof each.message === "string" : isNumbers(each));
        if (each instanceof TclError) {
          assert([each.errorInfo, ...each.errorCode].every((part) => typeof part === "string"));
        }
      }
      for (const [number, list, ...more] of host.calls) {
        assert(typeof number === "number" && list.every((word) => typeof word === "string") && more.length === 0);
      }
      for (const [name, index, flags] of host.accesses) {
        assert(typeof name === "string" && (index === null || typeof index === "string") && flags < 0x1000);
      }
      assertEquals(host.child.ends, 1);
      seen.add(crashed ? "crash" : outcome instanceof Error ? "error" : "value");
      if (host.calls.length > 0) seen.add("call");
      if (host.accesses.length > 0) seen.add("trace");
    },
    3,
  );
  assertEquals([...seen].sort(), ["call", "crash", "error", "trace", "value"]);
});

Deno.test("a child learns only of the variables that it was granted", () => {
  const questions = [["env", "DENOTK_SECRET"], ["env", "PATH"], ["envNames"], ["value", ""]];
  Deno.env.set("DENOTK_SECRET", "set");
  using host = hostOf(questions.map(encoded), { permissions: { env: ["PATH"] } });
  host.engine.evaluate("", "string", 0);
  Deno.env.delete("DENOTK_SECRET");
  assertEquals(host.child.heard.slice(-3).map(([, value]) => value), [undefined, Deno.env.get("PATH"), ["PATH"]]);
});

function assertLost(host, code, message) {
  const error = assertThrows(() => host.engine.evaluate("", "value", 0), TclError, message);
  assertEquals([error.errorCode.join(" "), host.engine.closed, host.child.ends], [code, true, 1]);
}

function* forever(...messages) {
  const chunks = messages.map(encoded);
  for (;;) yield* chunks;
}

/** A `value` message whose value is `start`, and then `repeated` so many times. */
function hugeAnswer(start, repeated, count) {
  const head = [...encoded(["value"]), ...start];
  const bytes = new Uint8Array(head.length + repeated.length * count);
  bytes.set(head);
  for (let at = head.length; at < bytes.length; at += repeated.length) bytes.set(repeated, at);
  new DataView(bytes.buffer).setUint32(0, bytes.length - HEADER, true);
  return [bytes];
}

Deno.test("a child cannot exhaust the host's stack or heap", () => {
  const [ARRAY, MAP] = [encoded([[]])[HEADER], encoded([new Map()])[HEADER]];
  assertLost(hostOf([Uint8Array.of(255, 255, 255, 255)]), "DENO CRASHED", "bytes long");
  assertLost(hostOf([Uint8Array.of(0, 0, 0, 16)], { limits: { memory: 2 ** 20 } }), "DENO CRASHED", "bytes long");
  assertLost(hostOf(hugeAnswer([], [ARRAY, 1, 0, 0, 0], 100_000)), "DENO CRASHED", "nested");
  assertLost(hostOf(hugeAnswer([ARRAY, 255, 255, 255, 127], [0], 1)), "DENO CRASHED", "elements");
  assertLost(
    hostOf(hugeAnswer([ARRAY, 0, 0, 48, 0], [MAP, 0, 0, 0, 0], 48 * 2 ** 16)),
    "DENO CRASHED",
    "too much memory",
  );
  const host = hostOf(forever(["call", 1, 0, []]), { fn: () => host.engine.evaluate("", "value", 0) });
  assertLost(host, "DENO CRASHED", "nested deeper");
});

Deno.test("a child cannot outlast its time by talking", () => {
  for (const message of [["call", 1, 0, []], ["allowance", 1e9]]) {
    const host = hostOf(forever(message), { limits: { time: 10 } });
    host.child.write = (_, length) => length;
    assertLost(host, "TCL LIMIT TIME", "time limit");
  }
});
