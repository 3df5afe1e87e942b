// The compile command itself. compiled_test.ts runs what it builds.

import { storageName } from "../../tools/compile/app_identity.ts";
import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { Buffer } from "node:buffer";
import { stagePack } from "../../tools/compile/modes.ts";
import { parseOptions } from "../../tools/compile/options.ts";
import {
  compileCommand,
  deno,
  namesIn,
  once,
  outputOf,
  realPack,
  ROOT,
  run,
  scratch,
  sharedScratch,
  smallPack,
  testsNeeding,
} from "../ffi/pack/support.ts";

const test = testsNeeding("sh, for the stand-ins of denort");

const OTHER_TARGET = `${Deno.build.arch === "x86_64" ? "aarch64" : "x86_64"}-unknown-linux-gnu`;
const shared = sharedScratch();
const pack = once(() => realPack(shared.at("pack.tar.gz")));

/** A folder with `app.ts` and a small `pack`. Compiling there cannot download denort, whatever goes wrong. */
async function project(source = "console.log(1);") {
  const folder = scratch();
  Deno.writeTextFileSync(folder.at("app.ts"), source);
  Deno.writeFileSync(folder.at("pack"), (await smallPack()).bytes);
  const compile = (args, env = { DENORT_BIN: Deno.execPath() }) =>
    run(compileCommand(...args), { cwd: folder.path, env });
  return { ...folder, compile };
}

test("--help lists the options", async () => {
  const help = await outputOf(compileCommand("--help"));
  for (const option of ["-o", "--offline", "--pack", "--target", "--include", "--package"]) {
    assertStringIncludes(help, `  ${option}`);
  }
});

const RUN_FLAGS = [
  [[], ["--allow-ffi"]],
  [["--allow-net=a", "--deny-read=b"], ["--allow-ffi", "--allow-net=a", "--deny-read=b"]],
  [["-RW=out"], ["--allow-ffi", "--allow-read", "--allow-write=out"]],
  [["--allow-ffi=lib.so"], ["--allow-ffi"]],
  [["-A", "--allow-net", "--deny-run"], ["--allow-all", "--deny-run"]],
];
for (const [given, expected] of RUN_FLAGS) {
  test(`given [${given.join(" ")}], the program gets ${expected.join(" ")}`, () => {
    assertEquals(parseOptions(["app.ts", ...given]).runFlags, expected);
  });
}

const REFUSED = [
  [[], "one program is needed, not none"],
  [["app.ts", "pack"], "one program is needed, not app.ts, pack"],
  [["app.ts", "--ofline"], "there is no option --ofline"],
  [["app.ts", "-o", "--offline"], "-o needs a value"],
  [["app.ts", "--deny-ffi"], "Tcl is loaded through FFI"],
  [["lost.ts"], "lost.ts"],
  [["app.ts", "--include", "lost.png"], "lost.png"],
  [["app.ts", "-o", "app.ts"], "it is one of the inputs"],
  [["app.ts", "-o", "."], "it is not a file"],
  [["app.ts", "--package", "lost"], "Cannot pack lost: no such Tcl package"],
  [["app.ts", "--pack", "pack", "--package", "BWidget"], "give it to --build-pack"],
  [["app.ts", "--pack", "app.ts"], "not a .tar.gz file"],
  [["app.ts", "--target", OTHER_TARGET], "give --pack FILE"],
  [["app.ts", "--target", OTHER_TARGET, "--pack", "pack"], `one for ${OTHER_TARGET} is needed`],
  [["app.ts", "--target", OTHER_TARGET, "--offline"], "it needs that system's Deno"],
  [["app.ts", "--target", OTHER_TARGET, "--offline", "--deno", Deno.execPath()], `it is for ${Deno.build.target}`],
  [["app.ts", "--offline", "--deno", "pack"], "not a program for that system"],
  [["app.ts", "--deno", "pack"], "without --offline"],
  [["app.ts", "--target", "x86_64-pc-windows-msvc"], "@denotk/runtime-win32-x64"],
  [["app.ts", "--target", "x86_64-pc-windows-msvc", "-o", "app.deb"], "a package for Linux"],
  [["app.ts", "--icon", "pack"], "is not a PNG file"],
  [["app.ts", "--icon", join(ROOT, "docs/images/chart.png")], "a square of 16 or more"],
  [["app.ts", "--name", "two\nlines"], "it must be one line"],
  [["app.ts", "--app-version", "v1"], "one to four numbers"],
  [["app.ts", "--app-version", "1.70000"], "below 65536"],
  [["app.ts", "-o", "日本.deb"], "Debian needs at least two Latin letters"],
  [["app.ts", "--target", "aarch64-apple-darwin"], "the targets are"],
  [["--build-pack"], "needs -o FILE"],
];
for (const [args, reason] of REFUSED) {
  test(`compile ${args.join(" ")} is refused, and writes nothing`, async () => {
    using folder = await project();
    const { code, stderr } = await folder.compile(args);
    assertMatch(`${code}`, /^[12]$/);
    assertMatch(stderr, /^Cannot .*$(?!\n)/m);
    assertStringIncludes(stderr, reason);
    assertEquals(namesIn(folder.path), ["app.ts", "pack"]);
  });
}

const WRONG_HASH = "a".repeat(64);
const CHECKSUM_FILES = {
  "from sha256sum": Buffer.from(`${WRONG_HASH}  pack\n`),
  "in BSD's form": Buffer.from(`SHA256 (pack) = ${WRONG_HASH}\n`),
  "with a byte-order mark": Buffer.from(`\ufeff${WRONG_HASH}\r\n`),
  "in UTF-16 capitals": Buffer.from(`\ufeff${WRONG_HASH.toUpperCase()}\r\n`, "utf16le"),
};
for (const [form, bytes] of Object.entries(CHECKSUM_FILES)) {
  test(`a pack that does not match its .sha256 file ${form} is refused`, async () => {
    using folder = await project();
    Deno.writeFileSync(folder.at("pack.sha256"), bytes);
    assertStringIncludes((await folder.compile(["app.ts", "--pack", "pack"])).stderr, `, not ${WRONG_HASH},`);
  });
}

test("a .sha256 file with no hash is named", async () => {
  using folder = await project();
  Deno.writeTextFileSync(folder.at("pack.sha256"), "");
  assertStringIncludes((await folder.compile(["app.ts", "--pack", "pack"])).stderr, "pack.sha256 holds no SHA-256");
});

for (const flags of [[], ["--offline"]]) {
  test(`a type error fails compile ${flags} and keeps the last build`, async () => {
    using folder = await project("const n: number = 'text';");
    Deno.writeTextFileSync(folder.at("app"), "the last build");
    const { code, stderr } = await folder.compile(["app.ts", "--pack", "pack", ...flags]);
    assertEquals(code, 1);
    assertStringIncludes(stderr, "TS2322");
    assertEquals(Deno.readTextFileSync(folder.at("app")), "the last build");
  });
}

test("where denort cannot be downloaded, the error says so and names --offline", async () => {
  using folder = await project();
  // A proxy that refuses stands in for the network.
  using proxy = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  let refused = 0;
  const serving = (async () => {
    for await (const connection of proxy) refused++, connection.close();
  })();
  const url = `http://127.0.0.1:${proxy.addr.port}`;
  const env = { PATH: Deno.env.get("PATH"), DENO_DIR: folder.at("deno"), HTTPS_PROXY: url, HTTP_PROXY: url };
  const args = compileCommand("app.ts", "--pack", "pack", "--no-check");
  // The bundler's esbuild is to be had, from this machine's cache.
  const downloads = join(JSON.parse(await outputOf(deno("info", "--json"))).denoDir, "dl");
  await outputOf(deno("bundle", "--quiet", "app.ts"), { cwd: folder.path });
  Deno.mkdirSync(folder.at("deno/dl"), { recursive: true });
  for (const name of namesIn(downloads).filter((name) => name.startsWith("esbuild"))) {
    Deno.symlinkSync(join(downloads, name), folder.at("deno/dl", name));
  }
  const { code, stderr } = await run(args, { cwd: folder.path, clearEnv: true, env });
  proxy.close();
  await serving;
  assertEquals({ code, asked: refused > 0 }, { code: 1, asked: true });
  assertMatch(stderr, /could not download denort.* Add --offline/);
});

test("deno compile embeds the pack, its loader and the permissions, and reports its progress", async () => {
  using folder = await project();
  // With deno in the place of denort the file is complete, though it does not run.
  const { code, stderr } = await folder.compile(["app.ts", "--pack", "pack", "--allow-net=127.0.0.1"]);
  assertEquals(code, 0, stderr);
  assertMatch(stderr, /The runtime pack holds.*\nRunning deno compile\nWrote .*app \(\d+\.\d MB\)$/);
  const binary = new TextDecoder("latin1").decode(Deno.readFileSync(folder.at("app")).subarray(-3e6));
  const embedded = (text) => assertEquals(binary.includes(text), true, text);
  embedded(Deno.readFileSync(folder.at("pack")).toBase64());
  embedded('denotk_preload.js"],"require_modules"');
  for (const text of ['"allow_ffi":[]', '"allow_net":["127.0.0.1"]', '"allow_read":null', '"allow_write":null']) {
    embedded(text);
  }
});

test("the modules that deno compile embeds load the pack with FFI permission alone", async () => {
  const { file, sha256 } = await pack();
  using folder = await project(`import { Tcl } from "${new URL("../../ffi/tcl.ts", import.meta.url)}";
    console.log(new Tcl().eval("info library"));`);
  const loader = import.meta.resolve("../../ffi/pack/load.ts");
  const identity = { id: "app", icons: new Map() };
  const preload = await stagePack({ scratch: folder.path, sha256, runtime: Deno.readFileSync(file), loader, identity });
  const command = deno("run", "--allow-ffi", "--preload", preload, folder.at("app.ts"));
  assertStringIncludes(await outputOf(command, { env: { XDG_CACHE_HOME: folder.path } }), folder.at("denotk", sha256));
});

test("what deno compile embeds names no file of the machine that built it", async () => {
  using folder = await project(`import * as tk from "./denotk/mod.ts"; console.log(tk.VERSION);`);
  Deno.symlinkSync(ROOT, folder.at("denotk"));
  const { code, stderr } = await folder.compile(["app.ts", "--pack", "pack", "--no-check"]);
  assertEquals(code, 0, stderr);
  const added = Deno.readFileSync(folder.at("app")).subarray(Deno.statSync(Deno.execPath()).size);
  const text = new TextDecoder("latin1").decode(added);
  assertStringIncludes(text, "Cannot unpack the Tcl/Tk runtime");
  // denort looks for a module that is named so on the real disk. Source maps, which name them too, are only for traces.
  assertEquals(text.match(/(from|import)\s*\(?["'](file:|\/)[^"']*/g), null);
  const metadata = /\{"argv":.*?"app_name":"[^"]*"/s.exec(text)[0];
  assertEquals(metadata.match(/"(file:|\/|\.\.\/)[^"]*/g), null);
});

const STORAGE_NAMES = {
  "my tool.v2": "mytoolv2",
  "café": "caf",
  "app.exe": "app",
  "日本語": "日本語",
  "Редактор 2": "Редактор2",
  "é": "é",
  "nul": "nul_",
};
for (const [output, name] of Object.entries(STORAGE_NAMES)) {
  test(`a program built as "${output}" keeps its storage under "${name}"`, () => {
    assertEquals(storageName({ output: `/out/${output}` }), name);
  });
}

test("a long step shows its progress on a terminal", async () => {
  using folder = scratch();
  const progress = import.meta.resolve("../../tools/compile/progress.ts");
  Deno.writeTextFileSync(
    folder.at("step.ts"),
    `import { step } from "${progress}"; await step("Working", () => new Promise((done) => setTimeout(done, 450)));`,
  );
  const env = { DENO: Deno.execPath() };
  const shown = await outputOf(["script", "-qec", '"$DENO" run step.ts', "/dev/null"], { cwd: folder.path, env });
  assertMatch(shown, /Working.*\| \d+ s/s);
  assertEquals((await run(deno("run", "step.ts"), { cwd: folder.path })).stderr, "Working");
});

test("without -A the command says that it needs it", async () => {
  using folder = await project();
  const { stderr } = await run(deno("run", join(ROOT, "tools/compile.ts"), "app.ts", "--offline"), {
    cwd: folder.path,
  });
  assertStringIncludes(stderr, "needs deno run -A");
});
