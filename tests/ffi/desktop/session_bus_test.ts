import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { BUS_DAEMON, BusError, SessionBus } from "../../../ffi/desktop/mod.ts";
import { interpOf, Tcl } from "../../../ffi/internal.ts";
import { tkTest } from "../../support/app.ts";
import { until } from "../../support/wait.ts";
import { startBus } from "../../tk/theme/portal.ts";
import { NO_DESKTOP, setEnvironment } from "../../tk/theme/support.ts";

const OURS = { destination: "org.denotk.Test", path: "/test", interface: "org.denotk.Test" };

/** A test on a private bus, where `server` has the name in `OURS`. */
function busTest(name, body) {
  tkTest(name, async ({ app, tcl, errors }) => {
    await using daemon = await startBus();
    using _ = setEnvironment(tcl, { ...NO_DESKTOP, DBUS_SESSION_BUS_ADDRESS: daemon.address });
    const connect = () => SessionBus.open(app.interp, (error) => errors.push(error));
    using server = connect();
    using client = connect();
    assertEquals(await server.call(BUS_DAEMON, "RequestName", ["su", OURS.destination, 0]), [1]);
    await body({ daemon, server, client, errors });
  }, { ignore: Deno.build.os !== "linux" /* Only Linux has a session bus. */ });
}

busTest("each type of value is sent and read", async ({ server, client }) => {
  const plain = [255, -2, 65535, -4, 2 ** 32 - 1, 0.5, -(2n ** 63n), 2n ** 64n - 1n, true, "é😀", "/a/b", "a{sv}"];
  const bytes = new Uint8Array(3_000_000).fill(7);
  const values = [...plain, bytes, new Uint8Array(), [[1, ["x"]], [2, []]], { key: ["v", ["(ib)", [1, false]]] }];
  let heard;
  server.serve(OURS.path, (call) => (heard = call.values, ["s", "a\0b\ud800"]));
  const reply = await client.call(OURS, "Take", ["ynqiudxtbsogayaya(uas)a{sv}", ...values]);
  assertEquals(reply, ["a\ufffdb\ufffd"]);
  assertEquals(heard.splice(plain.length, 1)[0].filter((byte) => byte === 7).length, bytes.length);
  assertEquals(heard, [...plain, new Uint8Array(), [[1, ["x"]], [2, []]], new Map([["key", [1, false]]])]);
});

busTest("another program can call an object of ours", async ({ daemon, server }) => {
  server.serve(OURS.path, ({ member, values: [name] }) => ["a{sv}", { [member]: ["as", [name]] }]);
  const args = [`--bus=${daemon.address}`, "--print-reply", `--dest=${OURS.destination}`, OURS.path];
  const { stdout } = await new Deno.Command("dbus-send", { args: [...args, "org.denotk.Test.Echo", "string:hi"] })
    .output();
  assertEquals(new TextDecoder().decode(stdout).match(/"\w+"/g), ['"Echo"', '"hi"']);
});

busTest("what would make libdbus abort is refused, and the connection goes on", async ({ server, client }) => {
  const bad = [["a"], ["s"], ["s", 1], ["u", -1], ["o", "x"], ["g", "("], ["v", ["ss", 1]], ["a(ii)", [[1]]], ["h", 0]];
  for (const values of [...bad, ["a{sv}", { key: 1 }], ["t", -1], ["as", "x"]]) {
    assertThrows(() => client.ask(OURS, "Take", values), TypeError, "Cannot send the message");
  }
  for (const target of [{ destination: "x" }, { path: "" }, { interface: "a b" }]) {
    assertThrows(() => client.ask({ ...OURS, ...target }, "Take"), TypeError, "no valid D-Bus");
  }
  server.serve(OURS.path, () => ["b", true]);
  assertEquals(await client.call(OURS, "Take"), [true]);
});

busTest("a call fails by name: no such program, no such method, or a fault in it", async (context) => {
  const { server, client, errors } = context;
  const codeOf = async (target) => (await assertRejects(() => client.call(target, "Take"), BusError)).code;
  assertEquals(await codeOf({ ...OURS, destination: "org.denotk.None" }), "org.freedesktop.DBus.Error.ServiceUnknown");
  const served = server.serve(OURS.path, () => ["u", "text"]);
  assertEquals(await codeOf(OURS), "org.freedesktop.DBus.Error.Failed");
  assertEquals(errors.splice(0).map(({ name }) => name), ["TypeError"]);
  served[Symbol.dispose]();
  assertEquals(await codeOf(OURS), "org.freedesktop.DBus.Error.UnknownMethod");
});

busTest("a listener hears the signals that pass its filter, until it is disposed of", async ({ server, client }) => {
  const [some, all] = [[], []];
  const filter = { interface: OURS.interface, member: "Said" };
  const listening = client.onSignal({ ...filter, arg0: "it's" }, ({ values }) => some.push(values[1]));
  client.onSignal(filter, ({ values }) => all.push(values[1]));
  await client.call(BUS_DAEMON, "GetId");
  server.emit(OURS, "Other", ["su", "it's", 0]);
  server.emit(OURS, "Said", ["su", "it's", 1]);
  server.emit(OURS, "Said", ["su", "not", 2]);
  await until(() => all.length === 2);
  listening[Symbol.dispose]();
  server.emit(OURS, "Said", ["su", "it's", 3]);
  await until(() => all.length === 3);
  assertEquals([some, all], [[1], [1, 2, 3]]);
});

busTest("the end of a name's owner is heard", async ({ server, client }) => {
  const owners = [];
  client.onOwner(OURS.destination, (owner) => owners.push(owner));
  await client.call(BUS_DAEMON, "GetId");
  server.close();
  await until(() => owners.length > 0);
  assertEquals(owners, [""]);
});

busTest("calls fail when the bus is silent, and when it has gone", async ({ daemon, client }) => {
  daemon.pause();
  await assertRejects(() => client.call(BUS_DAEMON, "GetId", [""], 30), BusError, "no answer in 30 ms");
  const pending = assertRejects(() => client.call(BUS_DAEMON, "GetId"), BusError, "closed");
  await daemon.stop();
  await Promise.all([pending, client.closed]);
  await assertRejects(() => client.call(BUS_DAEMON, "GetId"), BusError, "closed");
});

busTest("a connection ends with its interpreter", async ({ daemon }) => {
  const other = new Tcl();
  other.setArray("env", "DBUS_SESSION_BUS_ADDRESS", daemon.address);
  const pending = SessionBus.open(interpOf(other), reportError).call(BUS_DAEMON, "GetId");
  other.close();
  await assertRejects(() => pending, BusError, "closed");
});
