import { assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { basename } from "@std/path";
import { installHint } from "../../../ffi/sys/library_paths.ts";
import { loadTcl, seriesOf } from "../../../ffi/sys/load.ts";
import { loadLibrary, Tcl } from "../../../mod.ts";
import { lacksOnWindows, WINDOWS } from "../../support/platform.ts";
import { outputOf, projectUrl } from "../../support/process.ts";

const expected = Deno.env.get("DENOTK_EXPECT_TCL");
const { path: tclPath, series } = loadTcl();

function failureOf(source, options) {
  return outputOf(`try { ${source} } catch (error) { console.log(error.name + ": " + error.message); }`, options);
}

/** A library that is neither Tcl nor Tk. */
const OTHER_LIBRARY = WINDOWS ? "kernel32.dll" : "libc.so.6";
const HINT = installHint(Deno.build.os);

/** An expression that tells a program whether it has loaded a library. */
function hasLoaded(unix, dll) {
  if (!WINDOWS) return `/${unix}/.test(Deno.readTextFileSync("/proc/self/maps"))`;
  const table = `{ GetModuleHandleA: { parameters: ["buffer"], result: "pointer" } }`;
  return `Deno.dlopen("kernel32", ${table}).symbols.GetModuleHandleA(new TextEncoder().encode("${dll}\\0")) !== null`;
}

function mapped(name) {
  if (WINDOWS) return name;
  return Deno.readTextFileSync("/proc/self/maps").match(new RegExp(`/.*/${name}.*`))[0];
}

Deno.test("the Tcl under test is the one that was asked for", { ignore: expected === undefined }, () => {
  using tcl = new Tcl();
  assertEquals(tcl.evalAs("string", "info tclversion"), expected);
  assertEquals(tcl.version, tcl.evalAs("string", "info patchlevel"));
});

Deno.test("importing loads no library, and needs no permission", async () => {
  const source = `await import("${projectUrl("tk/ltk.ts")}");
    console.log(${hasLoaded("libt(cl|k)", basename(tclPath))});`;
  assertEquals(await outputOf(source, { flags: ["-A"] }), "false\n");
  assertEquals(await outputOf("console.log(typeof Tcl)", { flags: [] }), "function\n");
});

Deno.test("the interpreter works with no display, and does not load Tk", async () => {
  const source = `console.log(new Tcl().eval("expr {6 * 7}"), ${
    hasLoaded("libX11", basename(tclPath).replace("tcl", "tk"))
  })`;
  const env = { DISPLAY: "", DENO_TCL_PATH: tclPath };
  assertEquals(await outputOf(source, { flags: ["-A"], env }), "42 false\n");
});

Deno.test("without --allow-ffi, the error names the flag", async () => {
  for (const flags of [[], ["--allow-ffi=/usr/lib"]]) {
    assertMatch(await failureOf("new Tcl()", { flags }), /^NotCapable: Cannot load Tcl.*--allow-ffi/);
  }
});

Deno.test("with no library, the error lists what was tried and how to install it", async () => {
  const message = await failureOf(`tk.loadLibrary({ tcl: "/nowhere/libtcl.so" })`);
  for (const part of ["/nowhere/libtcl.so: ", HINT, "DENO_TCL_PATH"]) {
    assertStringIncludes(message, part);
  }
  assertMatch(await failureOf(`tk.loadLibrary({ tcl: "${OTHER_LIBRARY}" })`), /(so.6|dll): .*Tcl_GetVersion/);
});

Deno.test("a failed load can be followed by a good one", async () => {
  const source = `try { tk.loadLibrary({ tcl: "/nowhere" }); } catch { console.log(new Tcl().eval("expr 1")); }`;
  assertEquals(await outputOf(source), "1\n");
});

Deno.test("DENO_TCL_PATH counts only where env permission is granted", async () => {
  const env = { DENO_TCL_PATH: "/nowhere/libtcl.so" };
  const source = `console.log(new Tcl().eval("expr 1"))`;
  assertEquals(await failureOf(source, { env }), "1\n");
  assertStringIncludes(await failureOf(source, { env, flags: ["--allow-ffi", "--allow-env"] }), "/nowhere/libtcl.so");
});

Deno.test("loadLibrary comes before the environment, and finds Tk beside Tcl", async () => {
  const source = `tk.loadLibrary({ tcl: ${JSON.stringify(mapped(tclPath))} });
    console.log(tk.interpreter().evalAs("string", "set tk_version"));`;
  assertEquals(await outputOf(source, { flags: ["-A"], env: { DENO_TCL_PATH: "/nowhere" } }), `${series}\n`);
});

Deno.test("a library cannot be changed once it is in use", () => {
  assertThrows(() => loadLibrary({ tcl: "/another/libtcl.so" }), Error, "is in use");
  assertThrows(() => loadLibrary({ tcl: 3 }), TypeError, "must be a path");
});

Deno.test("Tcl 8.5 is refused by its version", () => {
  assertThrows(() => seriesOf(8, 5), Error, "it is Tcl 8.5, and 8.6 or 9.0 is needed");
  assertEquals([seriesOf(8, 6), seriesOf(9, 0)], ["8.6", "9.0"]);
});

Deno.test("with no Tk, the interpreter works and a window says what is missing", async () => {
  const env = { DENO_TK_PATH: "/nowhere/libtk.so" };
  const message = await failureOf(`console.log(new Tcl().eval("expr 1")); tk.interpreter()`, { flags: ["-A"], env });
  assertMatch(message, /^1\nError: Cannot load Tk.*\n {2}\/nowhere\/libtk.so: .*\nInstall Tcl/);
  assertStringIncludes(
    await failureOf(`tk.loadLibrary({ tk: "${OTHER_LIBRARY}" }); tk.interpreter()`),
    "not a Tk library",
  );
});

// Only the system with Tcl 9 has both versions.
Deno.test("a Tk that does not match its Tcl is refused", { ignore: expected !== "9.0" }, async () => {
  const load = (tcl, tk) => failureOf(`tk.loadLibrary({ tcl: "${tcl}", tk: "${tk}" }); tk.interpreter()`);
  assertStringIncludes(await load("libtcl9.0.so", "libtk8.6.so"), "it is Tk 8.6, which does not match Tcl 9.0");
  assertStringIncludes(await load("libtcl8.6.so", "libtcl9tk9.0.so"), "it is Tk 9.0, which does not match Tcl 8.6");
  const chosen = `tk.loadLibrary({ tk: "libtk8.6.so" }); console.log(tk.interpreter().version)`;
  assertMatch(await outputOf(chosen), /^8\.6/);
});

Deno.test("with no init.tcl, the error says where Tcl looked and what to set", async () => {
  const message = await failureOf(
    `
    const { useRuntime } = await import("${projectUrl("ffi/sys/load.ts")}");
    useRuntime({ tclScripts: "/nowhere/scripts" });
    new Tcl();`,
    { flags: ["-A"] },
  );
  for (const part of ["init.tcl was not", "TCL_LIBRARY", "/nowhere/scripts"]) assertStringIncludes(message, part);
});

Deno.test("with no display, the error says so, and the process ends", lacksOnWindows("X11"), async () => {
  const message = await failureOf("tk.interpreter()", { env: { DISPLAY: "" } });
  assertMatch(message, /Cannot open a window: Tk needs a display.*xvfb-run/);
});

Deno.test("packages are not looked for under the working folder", async () => {
  const cwd = Deno.makeTempDirSync();
  try {
    Deno.mkdirSync(`${cwd}/lib/planted`, { recursive: true });
    Deno.writeTextFileSync(`${cwd}/lib/planted/pkgIndex.tcl`, "puts planted");
    assertEquals(await outputOf(`console.log(new Tcl().eval("catch {package require nonesuch}"))`, { cwd }), "1\n");
  } finally {
    Deno.removeSync(cwd, { recursive: true });
  }
});

Deno.test("with no locale, the system encoding is UTF-8", async () => {
  const source =
    `for (const script of ["", "interp create"]) console.log(new Tcl().eval(script + "; encoding system"));`;
  assertEquals(await outputOf(source, { clearEnv: true }), "utf-8\nutf-8\n");
});
