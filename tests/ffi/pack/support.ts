// What the tests of packs, downloads and compiled programs share.

import { assert } from "@std/assert";
import { fromFileUrl, join } from "@std/path";
import { writeArchive } from "../../../ffi/pack/archive.ts";
import { sha256Of } from "../../../ffi/pack/format.ts";

export const ROOT = fromFileUrl(new URL("../../..", import.meta.url));

/** Packs exist for Linux and Windows. */
export const test = ["linux", "windows"].includes(Deno.build.os) ? Deno.test : Deno.test.ignore;

/** A `Deno.test` for tests that need something of Linux's. Elsewhere they are skipped, and say what. */
export function testsNeeding(what) {
  if (Deno.build.os === "linux") return Deno.test;
  return (name) => Deno.test.ignore(`${name} (skipped: it needs ${what})`, () => {});
}

/** A new folder, with a space in its name, that goes when it is disposed. */
export function scratch() {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "denotk test " }));
  return {
    path,
    at: (...parts) => join(path, ...parts),
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

/** A folder for what several tests of a file share. It goes when they have all run. */
export function sharedScratch() {
  const folder = scratch();
  addEventListener("unload", folder[Symbol.dispose]);
  return folder;
}

/** A function that does `make` at its first call, and gives that result ever after. */
export function once(make) {
  let result;
  return () => result ??= make();
}

export const namesIn = (folder) => Array.from(Deno.readDirSync(folder), (entry) => entry.name).sort();

/** Starts a program with its streams piped. It is killed if it runs for more than `minutes`. */
export function start([program, ...args], { minutes = 5, ...options } = {}) {
  const env = { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", ...options.env };
  const streams = { stdin: "null", stdout: "piped", stderr: "piped" };
  const child = new Deno.Command(program, { args, ...streams, ...options, env }).spawn();
  const timer = setTimeout(() => child.kill("SIGKILL"), minutes * 60_000);
  child.status.then(() => clearTimeout(timer));
  return child;
}

/** Runs a program to its end. */
export async function run(command, { input, ...options } = {}) {
  const child = start(command, input === undefined ? options : { ...options, stdin: "piped" });
  if (input !== undefined) await new Blob([input]).stream().pipeTo(child.stdin);
  const { code, signal, stdout, stderr } = await child.output();
  const decoder = new TextDecoder();
  return { code, signal, stdout: decoder.decode(stdout).trim(), stderr: decoder.decode(stderr).trim() };
}

/** What a program prints. It must succeed. */
export async function outputOf(command, options) {
  const { code, stdout, stderr } = await run(command, options);
  assert(code === 0, `${command.join(" ")} ended with ${code}:\n${stderr}\n${stdout}`);
  return stdout;
}

export const deno = (...args) => [Deno.execPath(), ...args];
export const compileCommand = (...args) => deno("run", "-A", join(ROOT, "tools/compile.ts"), ...args);

/** Builds a pack of the installed Tcl/Tk as `file`. */
export async function realPack(file, flags = [], options = {}) {
  await outputOf(compileCommand("--build-pack", "-o", file, ...flags), options);
  return { file, sha256: Deno.readTextFileSync(`${file}.sha256`).slice(0, 64) };
}

export const textFile = (path, text) => ({ path, bytes: new TextEncoder().encode(text) });

/** A valid pack whose libraries are only text, with `changes` to its manifest and `more` entries. */
export async function smallPack(changes = {}, more = []) {
  const manifest = {
    format: 1,
    target: Deno.build.target,
    version: "8.6.13",
    tcl: "lib/tcl.so",
    tk: "lib/tk.so",
    tclScripts: "lib/tcl",
    tkScripts: "lib/tk",
    libraries: [],
    packageFolders: [],
    ...changes,
  };
  const files = ["lib/tcl.so", "lib/tk.so", "lib/tcl/init.tcl", "lib/tk/tk.tcl"].map((path) => textFile(path, path));
  const bytes = await writeArchive([textFile("pack.json", JSON.stringify(manifest)), ...files, ...more]);
  return { bytes, sha256: await sha256Of(bytes) };
}
