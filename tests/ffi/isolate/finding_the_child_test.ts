// The child's code must be found however the program got hold of the package.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { join, toFileUrl } from "@std/path";
import { spawnOnLinux } from "../../../ffi/isolate/linux_process.ts";
import { spawnChildOnWindows } from "../../../ffi/isolate/windows_process.ts";
import { lacksOnWindows, WINDOWS } from "../../support/platform.ts";
import { bareMachine } from "../../tools/bare_machine.ts";
import { compileCommand, deno, outputOf, ROOT, run, scratch } from "../pack/support.ts";

const NEEDS_UNIX_TOOLS = lacksOnWindows("tar, and a bundler that runs under Wine");
const MODULE = toFileUrl(join(ROOT, "mod.ts")).href;

/** Writes a program that says once that it started, and then what a sandbox in another process worked out. */
function writeProgram(folder, specifier) {
  Deno.writeTextFileSync(folder.at("first.ts"), `console.log("started");`);
  Deno.writeTextFileSync(
    folder.at("main.ts"),
    `import "./first.ts";
    import { Tcl } from "${specifier}";
    using tcl = new Tcl({ permissions: "none", limits: { memory: 2 ** 26 } });
    console.log(tcl.eval("pid") !== Deno.pid, tcl.eval("clock format 0 -gmt 1 -format %B"));`,
  );
}

async function assertWorks(command, options) {
  const { stdout, stderr } = await run(command, options);
  assertEquals(stdout, "started\ntrue January", stderr);
}

Deno.test("it works from a URL, cached or vendored, with the server gone", async () => {
  using folder = scratch();
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const source = Deno.readFileSync(join(ROOT, new URL(url).pathname));
    return new Response(source, { headers: { "content-type": "application/typescript" } });
  });
  const host = `127.0.0.1:${server.addr.port}`;
  writeProgram(folder, `http://${host}/ffi/mod.ts`);
  Deno.writeTextFileSync(folder.at("deno.json"), JSON.stringify({ vendor: true, lock: false }));
  const ways = [["--no-config"], []].map((flags, i) => ({
    args: [...flags, `--allow-import=${host}`, folder.at("main.ts")],
    options: { env: { DENO_DIR: folder.at(`cache${i}`) } },
  }));
  try {
    await outputOf(deno("cache", ...ways[0].args), ways[0].options);
    await assertWorks(deno("run", "--allow-ffi", ...ways[0].args), ways[0].options);
    await outputOf(deno("cache", "--config", folder.at("deno.json"), ...ways[1].args), ways[1].options);
  } finally {
    await server.shutdown();
  }
  for (const { args, options } of ways) await assertWorks(deno("run", "--allow-ffi", ...args), options);
});

Deno.test(
  "it works from the tarball, and from a file built from it on a machine with no Tcl",
  NEEDS_UNIX_TOOLS,
  async () => {
    using folder = scratch();
    const imports = Deno.env.get("DENOTK_OFFLINE") === "1"
      ? ["--import-map", join(ROOT, "tests/offline/import_map.json")]
      : [];
    await outputOf(deno("run", "-A", ...imports, join(ROOT, "tools/package.ts"), folder.at("package.tgz")));
    const installed = folder.at("node_modules/@denotk/tcltk");
    Deno.mkdirSync(installed, { recursive: true });
    await outputOf(["tar", "-xzf", folder.at("package.tgz"), "--strip-components=1", "-C", installed]);
    Deno.writeTextFileSync(folder.at("package.json"), JSON.stringify({ dependencies: { "@denotk/tcltk": "*" } }));
    writeProgram(folder, "@denotk/tcltk");
    await assertWorks(deno("run", "--allow-ffi", "main.ts"), { cwd: folder.path });

    Deno.mkdirSync(folder.at("root"));
    await outputOf(compileCommand("main.ts", "-o", "root/app", "--offline", "--no-check"), { cwd: folder.path });
    Deno.removeSync(folder.at("node_modules"), { recursive: true });
    const onBareMachine = await bareMachine(folder.at("root"));
    await assertWorks(onBareMachine("/app"));
  },
);

Deno.test(
  "it works from a bundle that is split, and says what to do about one that is not",
  NEEDS_UNIX_TOOLS,
  async () => {
    using folder = scratch();
    writeProgram(folder, MODULE);
    const bundle = (...flags) =>
      outputOf(deno("bundle", "--quiet", "--minify", ...flags, "main.ts"), { cwd: folder.path });
    await bundle("--code-splitting", "--outdir", "split");
    await assertWorks(deno("run", "--allow-ffi", folder.at("split/main.js")));
    await bundle("-o", "whole.js");
    assertStringIncludes((await run(deno("run", "--allow-ffi", folder.at("whole.js")))).stderr, "--code-splitting");
  },
);

// Without denort no compiled program can be run here, so a plain Deno stands in for the part that reads the variables.
Deno.test("a compiled program's child is given a channel that Deno accepts, and a module that imports its code", () => {
  const source = `console.error("module: " + Deno.readTextFileSync(Deno.env.get("DENO_INTERNAL_CHILD_ENTRYPOINT")));
    console.error("channel: " + process.connected); Deno.exit();`;
  const child = (WINDOWS ? spawnChildOnWindows : spawnOnLinux)({
    args: deno("eval", "--no-config", source),
    env: new Map(Object.entries(Deno.env.toObject())),
    entry: { url: "https://example.com/child.ts" },
  });
  while (child.read(new Uint8Array(1), 1, 1000) === 0);
  assertStringIncludes(child.end(), 'module: import "https://example.com/child.ts";\nchannel: true');
});
