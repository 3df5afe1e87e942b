// An isolated sandbox is the same class as any other, so each of these does one thing in both kinds and compares.

import { assert, assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { double, Flags, Tcl, TclError, vals } from "../../../mod.ts";
import { delay, until } from "../../support/wait.ts";
import { folderWith } from "../sandbox/support.ts";
import { isolated } from "./support.ts";

function described(error) {
  if (!(error instanceof Error)) return { thrown: error };
  const { name, message, errorCode, errorInfo } = error;
  return { name, message, errorCode, errorInfo, ..."cause" in error && { cause: described(error.cause) } };
}

/** Runs each step in a sandbox in this process and in an isolated one. Their results and errors must be equal. */
async function assertSame(steps, options = {}) {
  using local = new Tcl({ permissions: "none", ...options });
  using child = isolated(options);
  for (const step of steps) {
    const outcomes = [];
    for (const tcl of [child, local]) {
      try {
        outcomes.push({ value: await step(tcl) });
      } catch (error) {
        outcomes.push(described(error));
      }
    }
    assertEquals(outcomes[0], outcomes[1], String(step));
  }
}

function nested(depth) {
  let value = 1;
  for (let i = 0; i < depth; i++) value = [value];
  return value;
}

Deno.test("values cross as they do in one process", async () => {
  const cycle = [];
  cycle.push(cycle);
  const values = [
    ...["", "é\0😀\ud800", "\ufeffmark", "x".repeat(200_000), "é😀".repeat(70_000), "\udc00".repeat(40_000), "007"],
    ...[0, -0, 1.5, 2 ** 31, 2 ** 53, NaN, -Infinity, double(1), 5n, -(2n ** 200n), true, null, undefined],
    ...[new Uint8Array(), new Uint8Array(100_000).fill(255), [], [1, ["a b", 2.5]], nested(1000)],
    ...[new Map([[1, "a"], ["1", "b"], [[2, 3], "c"]]), { a: { b: [double(2)] } }],
    ...[cycle, nested(1001), new Date(0), Symbol(), () => {}, [vals(1)]],
  ];
  await assertSame(values.flatMap((value) => [
    (tcl) => tcl.setVar("x", value),
    (tcl) => tcl.callAs("string", "format", "%s", value),
  ]));
});

Deno.test("the methods give the same results and errors", async () => {
  using folder = folderWith({ "a.tcl": "info script", "bad.tcl": "\nerror oops" });
  await assertSame([
    (tcl) => tcl.version,
    (tcl) => tcl.eval("proc f {} {expr {1 / 0}}; f"),
    (tcl) => tcl.eval("break"),
    (tcl) => tcl.eval("open /etc/passwd"),
    (tcl) => tcl.eval("set env(HOME)"),
    (tcl) => tcl.eval("clock format 86400 -timezone :Europe/Paris -locale de -format %A%H"),
    (tcl) => tcl.evalAs({ dict: { list: "boolean" } }, "list a {yes 0}"),
    (tcl) => tcl.evalAs("number", "list 1 2"),
    (tcl) => tcl.evalAs("number", "expr {2**64 + 1}"),
    (tcl) => tcl.evalAs("bytes", "string cat a\\xff"),
    (tcl) => tcl.call("list", vals(1, 2), 3),
    (tcl) => tcl.callt("lsort", "-integer", [[3, 1, 2]]),
    (tcl) => tcl.call("llength", new Array(100_000).fill("word")),
    (tcl) => tcl.getVar("missing"),
    (tcl) => tcl.getVar("x", 0x4000),
    (tcl) => tcl.getVar(5),
    (
      tcl,
    ) => [tcl.setArray("a", 1, "x"), tcl.setArray("a", 1n, "y", Flags.APPEND_VALUE), tcl.getArrayAs("bytes", "a", "1")],
    (tcl) => [tcl.unsetArray("a", 1), tcl.eval("array size a"), tcl.unsetVar("a")],
    (tcl) => tcl.unsetVar("a"),
    (tcl) => tcl.unregister("set"),
    (tcl) => tcl.toUtf8(tcl.fromUtf8("é€", "cp1252"), "cp1252"),
    (tcl) => tcl.fromUtf8("😀", "cp1252"),
    (tcl) => tcl.getEncs().includes("koi8-r"),
    (tcl) => tcl.evalFile(folder.at("a.tcl")),
    (tcl) => tcl.evalFile(folder.at("bad.tcl")),
    (tcl) => tcl.evalFile(folder.at("none.tcl")),
    (tcl) => [tcl.closed, tcl.close(), tcl.closed, tcl.close()],
    (tcl) => tcl.eval("list"),
    (tcl) => tcl.evalAsync("list"),
  ]);
});

Deno.test("functions, traces and re-entry behave the same", async () => {
  const throwing = (thrown) => (tcl) => {
    tcl.register("fail", () => {
      throw thrown;
    });
    return [tcl.eval("catch fail message options; list $message [dict get $options -errorcode]"), tcl.eval("fail")];
  };
  await assertSame([
    (tcl) => tcl.register("twice", (text, count) => text.repeat(count), { args: ["string", "number"] }),
    (tcl) => tcl.eval("twice ab 2"),
    (tcl) => tcl.eval("twice ab"),
    (tcl) => tcl.eval("twice ab c"),
    (tcl) => [tcl.eval("rename twice again"), tcl.call("again", "x", 3), tcl.unregister("again"), tcl.eval("again")],
    (tcl) => [tcl.register("date", () => new Date(0)), tcl.eval("catch date message; set message")],
    ...[new RangeError("no"), new TclError("mine", { errorCode: ["MY", "CODE"] }), "text", null].map(throwing),
    (tcl) => {
      tcl.register("fact", (n) => n < 2 ? 1 : n * tcl.call("fact", n - 1), { args: ["number"] });
      return tcl.call("fact", 15);
    },
    (tcl) => [tcl.register("peek", () => tcl.getVar("own")), tcl.eval("apply {own peek} 7")],
    (tcl) =>
      tcl.call("list", {
        get first() {
          return tcl.call("string", "repeat", "ab", 2);
        },
        second: 2,
      }),
    (tcl) => {
      tcl.register("forever", () => tcl.eval("forever"));
      // Whether the stack or the count of calls gives out first depends on the system.
      return [assertThrows(() => tcl.eval("forever"), TclError).errorCode, tcl.closed];
    },
    (tcl) => {
      const seen = [];
      const flags = Flags.TRACE_READS | Flags.TRACE_WRITES | Flags.TRACE_UNSETS;
      const trace = tcl.traceVar("t", null, flags, (...access) => void seen.push(access));
      tcl.traceVar("u", "k", Flags.TRACE_UNSETS, (...access) => void seen.push(access));
      tcl.eval("set t(k) 1; set t(k); set u(k) 1; unset u; set u(k) 1; unset u");
      trace[Symbol.dispose]();
      tcl.eval("unset t");
      return seen;
    },
    (tcl) => [tcl.traceVar("v", null, Flags.TRACE_WRITES, () => "refused"), tcl.setVar("v", 1)],
    (tcl) => [tcl.traceVar("w", null, Flags.TRACE_WRITES, () => Promise.resolve()), tcl.setVar("w", 1)],
    (tcl) => tcl.traceVar("w", null, 0, () => {}),
    (tcl) => tcl.traceVar("w", null, Flags.TRACE_WRITES, "handler"),
    (tcl) => [tcl.register("quit", () => tcl.close()), tcl.eval("quit; set x 1")],
    (tcl) => tcl.closed,
  ]);
});

Deno.test("async scripts and handlers behave the same", async () => {
  await assertSame([
    (
      tcl,
    ) => [tcl.register("later", async (n) => (await delay(1), n * 2)), tcl.register("soon", (n) => Promise.resolve(n))],
    (tcl) => tcl.evalAsync("after 1; expr {[later 4] + [soon 1]}"),
    (tcl) => tcl.callAsync(["later", 2], { as: "string" }),
    (tcl) => tcl.eval("later 1"),
    (tcl) => tcl.eval("soon 1"),
    (
      tcl,
    ) => [
      tcl.register("no", () => Promise.reject(new Error("no"))),
      tcl.register("odd", () => Promise.resolve(Symbol())),
    ],
    (tcl) => tcl.evalAsync("no"),
    (tcl) => tcl.evalAsync("catch odd message; set message"),
    (tcl) => tcl.callAsync(["list", new Date(0)]),
    (tcl) => {
      const waiting = [1, 2].map((n) => tcl.evalAsync(`set started ${n}; vwait go; expr {$go * ${n}}`));
      return Promise.all([tcl.getVar("started"), tcl.setVar("go", 5), ...waiting]);
    },
    async (tcl) => {
      const controller = new AbortController();
      const script = tcl.evalAsync("try {vwait never} finally {set cleaned 1}", { signal: controller.signal });
      controller.abort("enough");
      return [await script.catch((reason) => reason), tcl.getVar("cleaned")];
    },
    (tcl) => tcl.evalAsync("list", { signal: AbortSignal.abort("already") }),
    async (tcl) => {
      let heard;
      tcl.register("ring", (text) => void (heard = text));
      tcl.eval("after 0 {set ran 1}; after 20 {ring timer}");
      return [tcl.eval("info exists ran"), await until(() => heard), tcl.eval("info exists ran")];
    },
    async (tcl) => {
      let heard;
      tcl.register("bgerror", (text) => void (heard = text));
      tcl.eval("after idle {error oops}");
      return await until(() => heard);
    },
    (tcl) => {
      const scripts = [tcl.evalAsync("expr {6 * 7}"), tcl.evalAsync("vwait never")];
      tcl.close();
      return Promise.all(scripts.map((script) => script.catch(described)));
    },
  ]);
});

Deno.test("an exception of the host's comes back as the very same cause", async () => {
  using tcl = isolated();
  const thrown = new Error("mine");
  tcl.register("fail", () => {
    throw thrown;
  });
  tcl.register("reject", () => Promise.reject(thrown));
  assertStrictEquals(assertThrows(() => tcl.eval("fail"), TclError).cause, thrown);
  assertStrictEquals((await assertRejects(() => tcl.evalAsync("reject"), TclError)).cause, thrown);
});

Deno.test("a function or trace is freed when a script deletes it", async () => {
  using tcl = isolated();
  const references = [(fn) => tcl.register("f", fn), (fn) => tcl.traceVar("v", null, Flags.TRACE_READS, fn)].map(
    (use) => {
      const fn = () => {};
      use(fn);
      return new WeakRef(fn);
    },
  );
  const collected = () => (gc(), references.map((reference) => reference.deref() === undefined));
  await delay(0);
  assertEquals(collected(), [false, false]);
  tcl.eval("rename f {}; set v 1; unset v");
  await until(() => collected().every(Boolean));
});

Deno.test("a channel's event wakes the host", async () => {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  using tcl = isolated({ permissions: { net: [`127.0.0.1:${listener.addr.port}`] } });
  let heard;
  tcl.register("heard", (text) => void (heard = text));
  tcl.eval(`set s [socket 127.0.0.1 ${listener.addr.port}]; fileevent $s readable {heard [gets $s]; close $s}`);
  using connection = await listener.accept();
  await delay(20);
  await connection.write(new TextEncoder().encode("hello\n"));
  assertEquals(await until(() => heard), "hello");
  assert(!tcl.closed);
});
