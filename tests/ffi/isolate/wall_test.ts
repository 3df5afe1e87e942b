// The kernel's wall by itself, with the sandbox's own checks out of the way.

import { assertEquals } from "@std/assert";
import { landlockVersion } from "../../../ffi/isolate/wall.ts";
import { entriesInFlags } from "../../../ffi/isolate/wall_plan.ts";
import { outputOf, projectUrl } from "../../support/process.ts";
import { folderWith, HELPERS } from "../sandbox/support.ts";

const VERSION = Deno.build.os === "linux" ? landlockVersion() : 0;
/** These need Linux with Landlock, and the second a version of it that knows ports. */
const [HAS_LANDLOCK, HAS_PORTS] = [{ ignore: VERSION < 1 }, { ignore: VERSION < 4 }];

const ATTEMPT = `const attempt = (script) => {
  try { return tcl.evalAs("string", script) } catch ({ message }) { return /permission denied/.test(message) ? "denied" : message }
};`;

/** Runs `source` with every permission and with full Tcl, in a process that has raised a wall. */
function behindWall(plan, source, cwd) {
  return outputOf(
    `import { raiseWall } from "${projectUrl("ffi/isolate/wall.ts")}";
    const tcl = new Tcl();
    tcl.eval(${JSON.stringify(HELPERS)});
    ${ATTEMPT}
    // This starts the threads on which Deno reads files, which must be confined as well.
    await Promise.all([1, 2, 3, 4].map(() => Deno.stat(".")));
    raiseWall(${JSON.stringify({ read: [], write: [], support: [], ports: [], ...plan })});
    ${source}`,
    { flags: ["-A"], cwd },
  );
}

async function assertBehindWall(plan, expected, cwd) {
  const source = `console.log(JSON.stringify(${
    JSON.stringify(Object.keys(expected))
  }.map((each) => [each, attempt(each)])));`;
  assertEquals(Object.fromEntries(JSON.parse(await behindWall(plan, source, cwd))), expected);
}

Deno.test("behind the wall, full Tcl reaches only the granted files", HAS_LANDLOCK, async () => {
  const files = {
    "in/a": "a",
    "in/link": { link: "$ROOT/secret" },
    "out/old": "",
    "one": "1",
    "secret": "s",
    "later/x": "",
  };
  using folder = folderWith(files);
  await assertBehindWall(
    { read: ["in", "one"], write: ["out", "later/new/file"] },
    {
      "cat in/a": "a",
      "cat one": "1",
      "cat secret": "denied",
      "cat in/link": "denied",
      "cat out/old": "denied",
      "glob *": "denied",
      "put in/a changed": "denied",
      "put made text": "denied",
      "file delete secret": "denied",
      "file rename secret out/secret": "denied",
      "put out/new text; file mkdir out/sub; file rename out/new out/sub; file delete -force out/sub": "",
      "file mkdir later/new; put later/new/file text": "",
    },
    folder.path,
  );
  assertEquals([folder.list("."), folder.list("out")], [["in", "later", "one", "out", "secret"], ["old"]]);
});

Deno.test("the wall holds for Deno's other threads, for programs and for local sockets", HAS_LANDLOCK, async () => {
  using folder = folderWith({ "in/a": "", "secret": "s" });
  using _listener = Deno.listen({ transport: "unix", path: folder.at("socket") });
  const output = await behindWall(
    { read: ["in"], ports: true },
    `const outcome = (work) => (async () => await work())().then(() => "done", (error) => error.name);
    const reads = await Promise.all([1, 2, 3, 4].map(() => outcome(() => Deno.readFile("secret"))));
    console.log(
      await outcome(() => Deno.readFile("in/a")),
      ...new Set(reads),
      await outcome(() => new Deno.Command("/bin/true").outputSync()),
      await outcome(() => Deno.connect({ transport: "unix", path: "socket" })),
    );`,
    folder.path,
  );
  assertEquals(output, "done PermissionDenied PermissionDenied PermissionDenied\n");
});

Deno.test("behind the wall, full Tcl reaches only the granted ports", HAS_PORTS, async () => {
  using open = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  using shut = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const connect = ({ addr }) => `close [socket 127.0.0.1 ${addr.port}]`;
  await assertBehindWall(
    { ports: [open.addr.port] },
    {
      [connect(open)]: "",
      [connect(shut)]: "denied",
      [`socket -server list -myaddr 127.0.0.1 ${shut.addr.port}`]: "denied",
    },
  );
  // With no socket to be had, Tcl's reason is a guess.
  await assertBehindWall({ ports: [] }, { [`catch {${connect(open)}}`]: "1" });
});

Deno.test("a real child is behind the wall when its own checks let everything through", HAS_PORTS, async () => {
  using folder = folderWith({ "data/a": "a", "secret": "s" });
  using open = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  using shut = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const scripts = [
    ...["read [open data/a]", "read [open secret]", "open data/a w"],
    ...[open, shut].map(({ addr }) => `close [socket 127.0.0.1 ${addr.port}]`),
  ];
  const output = await outputOf(
    `const tcl = new Tcl({ permissions: "inherit", isolate: true });
    // With "inherit", all of our own checks come down to this question.
    Deno.permissions.querySync = () => ({ state: "granted", partial: false });
    ${ATTEMPT}
    console.log(JSON.stringify(${JSON.stringify(scripts)}.map(attempt)));`,
    { flags: ["--allow-ffi", "--allow-read=data", `--allow-net=127.0.0.1:${open.addr.port}`], cwd: folder.path },
  );
  assertEquals(JSON.parse(output), ["a", "denied", "denied", "", "denied"]);
});

Deno.test("the bounds of a grant are read from Deno's flags, or else known to be unknown", () => {
  const cases = [
    [["run", "--allow-ffi", "--allow-write=out"], []],
    [["--allow-read=a,b,,c", "-R=/d", "--deny-read=e"], ["a", "b,c", "/d"]],
    [["-WR=a"], ["a"]],
    ...["-A", "--allow-all", "--allow-read", "-R", "-RW=a", "-P", "--permission-set=x"].map((flag) => [[flag], true]),
  ];
  for (const [flags, expected] of cases) assertEquals(entriesInFlags(flags, "read"), expected, flags.join(" "));
});
