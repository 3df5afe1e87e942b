import { assertEquals, assertThrows } from "@std/assert";
import { Tcl, TclError } from "../../../mod.ts";
import { until } from "../../support/wait.ts";
import { assertLimited, assertOutcomes } from "./support.ts";

/** A loopback server that greets each client, and counts them. */
function greeter() {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const server = { port: listener.addr.port, clients: 0 };
  const serving = (async () => {
    for await (using connection of listener) {
      server.clients++;
      await connection.write(new TextEncoder().encode("hello\n"));
    }
  })();
  return Object.assign(server, {
    async [Symbol.asyncDispose]() {
      listener.close();
      await serving;
    },
  });
}

const PORT_OF = "proc portOf {server} {lindex [fconfigure $server -sockname] 2}";

Deno.test("net opens a client socket by host and port", async () => {
  await using open = greeter();
  await using shut = greeter();
  const grant = `127.0.0.1:${open.port}`;
  const ways = [
    { permissions: { net: [grant] }, flags: ["--allow-net"] },
    { permissions: "inherit", flags: [`--allow-net=${grant}`] },
    { permissions: { net: ["127.0.0.1"] }, flags: [`--allow-net=${grant}`] },
  ];
  for (const options of ways) {
    await assertOutcomes(options, {
      [`gets [socket 127.0.0.1 ${open.port}]`]: "hello",
      [`socket 127.0.0.1 ${shut.port}`]: "no net",
      [`socket -async 127.0.0.1 ${shut.port}`]: "no net",
      [`socket localhost ${open.port}`]: "no net",
      [`socket -myaddr 127.0.0.1 -myport ${shut.port} 127.0.0.1 ${open.port}`]: "no net",
      [`revoke net; socket 127.0.0.1 ${open.port}`]: "no net",
    });
  }
  assertEquals([open.clients, shut.clients], [3, 0]);
});

Deno.test("--deny-net holds for a name that resolves to the denied address", async () => {
  await using open = greeter();
  await using shut = greeter();
  const flags = ["--allow-net", `--deny-net=127.0.0.1:${shut.port}`];
  await assertOutcomes(
    { permissions: "inherit", flags },
    {
      [`gets [socket localhost ${open.port}]`]: "hello",
      [`socket 127.0.0.1 ${shut.port}`]: "no net",
      [`socket localhost ${shut.port}`]: "no net",
    },
  );
  assertEquals(shut.clients, 0);
});

Deno.test("net opens a server socket on the granted address only", async () => {
  const ways = [
    { permissions: { net: ["127.0.0.1"] }, flags: ["--allow-net"] },
    { permissions: "inherit", flags: ["--allow-net=127.0.0.1"] },
  ];
  for (const options of ways) {
    await assertOutcomes(options, {
      [PORT_OF]: "",
      "proc serve {channel host port} {puts $channel $host; close $channel}": "",
      "set c [socket 127.0.0.1 [portOf [socket -server serve -myaddr 127.0.0.1 0]]]; llength $c": "1",
      "fileevent $c readable {set line [gets $c]}; vwait line; close $c; set line": "127.0.0.1",
      "socket -server serve 0": "no net",
    });
  }
  await assertOutcomes(
    { permissions: "none", flags: ["-A"] },
    { "socket -server serve -myaddr 127.0.0.1 0": "no net" },
  );
});

Deno.test("a sandbox's server is served from Deno's loop", async () => {
  using tcl = new Tcl({ permissions: { net: ["127.0.0.1"] }, limits: { time: 60_000 } });
  const port = tcl.evalAs(
    "number",
    `${PORT_OF}
    proc serve {channel args} {fileevent $channel readable [list answer $channel]}
    proc answer {channel} {puts -nonewline $channel [string toupper [gets $channel]]; close $channel}
    portOf [socket -server serve -myaddr 127.0.0.1 0]`,
  );
  const connection = await Deno.connect({ hostname: "127.0.0.1", port });
  await connection.write(new TextEncoder().encode("ping\n"));
  assertEquals(await new Response(connection.readable).text(), "PING");
});

Deno.test("an async connection reports through its handler, in vwait and from Deno's loop", async () => {
  using tcl = new Tcl({ permissions: { net: ["127.0.0.1"] } });
  tcl.eval(`${PORT_OF}
    set port [portOf [socket -server list -myaddr 127.0.0.1 0]]
    proc connect {} {
      set c [socket -async 127.0.0.1 $::port]
      fileevent $c writable "lappend done <\\[fconfigure $c -error]>; close $c"
    }
    connect; vwait done; connect`);
  await until(() => tcl.evalAs("string", "set done") === "<> <>");
});

Deno.test("a connection that fails, and a bad port, are ordinary errors", () => {
  using tcl = new Tcl({ permissions: { net: ["127.0.0.1"] } });
  tcl.eval(`${PORT_OF}; set s [socket -server list -myaddr 127.0.0.1 0]; set port [portOf $s]; close $s`);
  const error = assertThrows(() => tcl.eval("socket 127.0.0.1 $port"), TclError, "connection refused");
  assertEquals(error.errorCode[1], "ECONNREFUSED");
  assertThrows(() => tcl.eval("socket 127.0.0.1 65536"), TclError, "from 0 to 65535");
  assertEquals(tcl.eval("llength [chan names]"), 2);
});

Deno.test("the time limit ends a read from a silent peer, and a write to a deaf one", () => {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  using tcl = new Tcl({ permissions: { net: ["127.0.0.1"] }, limits: { time: 500 } });
  tcl.setVar("c", tcl.call("socket", "127.0.0.1", listener.addr.port));
  assertLimited(tcl, "catch {gets $c}", "TIME");
  assertLimited(tcl, "catch {while 1 {puts $c [string repeat x 1000000]}}", "TIME");
});
