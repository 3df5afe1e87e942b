import { assertEquals, assertThrows } from "@std/assert";
import { toFileUrl } from "@std/path";
import { canonicalHost, parseNetRule } from "../../../ffi/sandbox/hosts.ts";
import { Tcl } from "../../../mod.ts";
import { assertRefused, folderWith } from "./support.ts";

Deno.test("malformed permissions are a TypeError that names the fault", () => {
  const cases = [
    ...[undefined, null, true, false, "all", "", 0, [], new Map()].map((value) => [value, "permissions must be"]),
    [{ reed: true }, '"reed"'],
    [{ ffi: true }, '"ffi"'],
    ...["./data", "true", 1, null, {}, new Set(["a"])].map((read) => [{ read }, "permissions.read must be"]),
    ...["", "a\0b", 1, null, undefined, ["a"], new URL("https://example.com")]
      .map((entry) => [{ write: [entry] }, "permissions.write holds"]),
    [{ run: new Array(1) }, "permissions.run holds"],
    [{ env: ["A=B"] }, "permissions.env holds"],
    ...["http://a", "a:b", "a:70000", "a b", "*", "*.", "::1", "1.2.3.4/33", "a/8", ":"]
      .map((entry) => [{ net: [entry] }, "permissions.net holds"]),
  ];
  for (const [permissions, part] of cases) {
    assertThrows(() => new Tcl({ permissions }), TypeError, part, Deno.inspect(permissions));
  }
});

Deno.test("malformed limits are a TypeError", () => {
  const cases = [null, 5, "none", [], { stack: 1 }, { commands: 1.5 }, { memory: 1.5 }];
  for (const value of [0, -1, NaN, Infinity, "5", null, 5n]) {
    cases.push({ time: value }, { commands: value }, { memory: value });
  }
  for (const limits of cases) {
    assertThrows(() => new Tcl({ permissions: "none", limits }), TypeError, "limits", Deno.inspect(limits));
  }
});

Deno.test("isolate is a boolean that needs permissions, and that limits.memory cannot do without", () => {
  assertThrows(() => new Tcl({ isolate: true }), TypeError, "Add permissions");
  assertThrows(() => new Tcl({ limits: { memory: 2 ** 26 } }), TypeError, "Add permissions");
  assertThrows(() => new Tcl({ permissions: "none", isolate: "yes" }), TypeError, "true or false");
  const limits = { memory: 2 ** 26 };
  assertThrows(() => new Tcl({ permissions: "none", isolate: false, limits }), TypeError, "limits.memory");
});

Deno.test("options that look like a sandbox's never give full Tcl", () => {
  assertThrows(() => new Tcl({ limits: { time: 5 } }), TypeError, "Add permissions");
  assertThrows(() => new Tcl({ permission: "none" }), TypeError, '"permission"');
  assertThrows(() => new Tcl("none"), TypeError, "must be an object");
  assertThrows(() => new Tcl(new Map([["permissions", "none"]])), TypeError, "plain object");
});

Deno.test("a grant that is left out, false or empty opens nothing", () => {
  using folder = folderWith({ a: "" });
  for (const permissions of ["none", {}, { read: false }, { read: [] }, { read: undefined }, { write: true }]) {
    using tcl = new Tcl({ permissions });
    assertRefused(tcl, `file size {${folder.at("a")}}`, "read");
  }
});

Deno.test("a grant takes file URLs, and does not follow later changes to its list", () => {
  using folder = folderWith({ a: "1", b: "" });
  const read = [toFileUrl(folder.at("a"))];
  using tcl = new Tcl({ permissions: { read } });
  read.push(folder.at("b"));
  assertEquals(tcl.call("file", "size", folder.at("a")), 1);
  assertRefused(tcl, `file size {${folder.at("b")}}`, "read");
});

Deno.test("net entries match by host, port, subdomain and subnet", () => {
  const cases = [
    ["example.com", "EXAMPLE.com.", 1, true],
    ["example.com", "a.example.com", 1, false],
    ["example.com:80", "example.com", 80, true],
    ["example.com:80", "example.com", 81, false],
    ["*.example.com", "a.b.example.com", 1, true],
    ["*.example.com", "example.com", 1, true],
    ["*.example.com", "badexample.com", 1, false],
    ["localhost", "127.0.0.1", 1, false],
    [":80", "127.0.0.1", 80, true],
    [":80", "example.com", 80, false],
    ["[::1]:80", "0:0::1", 80, true],
    ["127.0.0.1", "::ffff:127.0.0.1", 1, true],
    ["10.0.0.0/9", "10.127.0.1", 1, true],
    ["10.0.0.0/9", "10.128.0.1", 1, false],
    ["10.0.0.0/0", "example.com", 1, false],
    ["fd00::/8", "fd12::1", 1, true],
    ["fd00::/8", "fe80::1", 1, false],
  ];
  const actual = cases.map((
    [entry, host, port],
  ) => [entry, host, port, parseNetRule(entry)(canonicalHost(host), port)]);
  assertEquals(actual, cases);
});
