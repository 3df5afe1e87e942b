// Runs one of Tcl's test files in one mode, in a process of its own, and reads how each test went.

import { join } from "node:path";
import { RULES } from "./rules.ts";

const LIMIT_MS = Number(Deno.env.get("DENOTK_FILE_LIMIT") ?? 300) * 1000;

/** A word of a Tcl script, for a path or a test's name. */
const quoted = (text) => text.replace(/[^\w./-]/g, "\\$&");

/** The names of a file's tests whose text mentions a socket. */
function socketTests(file) {
  return Deno.readTextFileSync(file).split(/^\s*(?:(?:::)?tcltest::)?test\s+/m).slice(1)
    .filter((text) => /\bsocket\b/.test(text))
    .map((text) => text.split(/\s/, 1)[0].replace(/\$.*/, "*"));
}

/** Sets up tcltest. Tests that start a second Tcl get tclsh, and none can open a socket. */
function preludeOf(file, mode, folder, tclsh) {
  const endless = RULES.flatMap((rule) => rule.modes.includes(mode) && rule.waitForEver || []);
  return `
    if {[info commands socket] ne ""} {proc socket {args} {error "sockets are left out"}}
    package require tcltest 2.5
    tcltest::configure -verbose {pass body start error} -tmpdir ${quoted(folder)} \\
        -testdir ${quoted(join(file, ".."))} -skip [list ${[...socketTests(file), ...endless].map(quoted).join(" ")}]
    tcltest::interpreter ${quoted(tclsh)}
    fconfigure stdout -buffering line
    namespace import tcltest::*`;
}

function commandOf(mode, job, tclsh, scratch) {
  if (mode !== "tclsh") {
    const modes = join(import.meta.dirname, "modes.ts");
    return [Deno.execPath(), "run", "-A", "--no-config", "--quiet", modes, mode, JSON.stringify(job)];
  }
  // tclsh takes the prelude from the script that it starts, so its test file is one `source` deeper than ours.
  const script = join(scratch, "start.tcl");
  Deno.writeTextFileSync(script, `${job.prelude}\nsource -encoding utf-8 ${quoted(job.file)}\n`);
  return [tclsh, script];
}

/** Resolves to `{ passed, failed, ending, output }`. `ending` is `undefined` unless the file crashed, hung or broke off. */
export async function runFile(file, mode, tclsh) {
  const scratch = Deno.realPathSync(Deno.makeTempDirSync());
  const [folder, log] = [join(scratch, "work"), join(scratch, "output")];
  Deno.mkdirSync(folder);
  const command = commandOf(mode, { file, folder, prelude: preludeOf(file, mode, folder, tclsh) }, tclsh, scratch);
  // The output goes to a file, since a program that a test leaves running would hold a pipe open.
  const { code, signal } = await new Deno.Command("sh", {
    args: ["-c", 'exec "$@" >"$0" 2>&1 </dev/null', log, ...command],
    cwd: folder,
    env: { HOME: folder, DENO_DIR: denoCache(), LANG: "C.UTF-8", LC_ALL: "C.UTF-8", NO_COLOR: "1" },
    signal: AbortSignal.timeout(LIMIT_MS),
  }).spawn().status;
  const output = Deno.readTextFileSync(log);
  await new Deno.Command("sh", { args: ["-c", 'chmod -R u+rwx "$0"; rm -rf "$0"', scratch] }).output();

  const names = (pattern) => new Set(output.matchAll(pattern).map(([, name]) => name));
  const last = [...names(/^---- (\S+) start$/gm)].at(-1) ?? "the start";
  const how = signal === "SIGTERM" ? "hung" : signal ? `died of ${signal}` : code ? `ended with status ${code}` : "";
  return {
    passed: names(/\+\+\+\+ (\S+) PASSED$/gm),
    failed: names(/^==== (\S+) FAILED$/gm),
    ending: how ? `${how} in or after ${last}` : undefined,
    output,
  };
}

/** Where Deno's cache is, which a new HOME would otherwise move. */
function denoCache() {
  const caches = Deno.env.get("XDG_CACHE_HOME") ?? join(Deno.env.get("HOME"), ".cache");
  return Deno.env.get("DENO_DIR") ?? join(caches, "deno");
}
