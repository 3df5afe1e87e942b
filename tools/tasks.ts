// What the tasks of deno.json run. It chooses between the JSR packages and their stand-ins in tests/offline/, so it
// can import neither.

import { existsSync, globSync } from "node:fs";
import { join } from "node:path";

const ROOT = join(import.meta.dirname!, "..");
const CONFIG = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
const OFFLINE_MAP = join(ROOT, "tests/offline/import_map.json");
/** Holds the outcome of the one `deno install`, and the imports that it was for. */
const INSTALLED = join(ROOT, ".dev/installed.json");
/** Without an entry point, `deno install` reports success even when it cannot reach JSR. */
const INSTALL = ["install", "--quiet", "--entrypoint", "tests/offline/dependencies.ts"];
const DPRINT = ["run", "-A", "--quiet", "--no-config", "npm:dprint@0.65.0"];
const SOURCE = ["mod.ts", "ffi", "tk", "tools", "examples", "tests/offline/assert.ts", "tests/offline/path.ts"];

/** Runs Deno on this terminal, and gives its exit code. */
async function deno(args: string[], cwd?: string): Promise<number> {
  const child = new Deno.Command(Deno.execPath(), { args, cwd, stdin: "inherit" }).spawn();
  const stop = () => child.kill();
  if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", stop);
  const { code } = await child.status;
  if (Deno.build.os !== "windows") Deno.removeSignalListener("SIGTERM", stop);
  return code;
}

/** Whether the JSR packages are to be had. It asks once, and again only when the dependencies change. */
async function hasJsr(): Promise<boolean> {
  const imports = JSON.stringify(CONFIG.imports);
  if (existsSync(INSTALLED)) {
    const last = JSON.parse(Deno.readTextFileSync(INSTALLED));
    if (last.imports === imports) return last.jsr;
  }
  const jsr = await deno(INSTALL, ROOT) === 0;
  Deno.mkdirSync(join(ROOT, ".dev"), { recursive: true });
  Deno.writeTextFileSync(`${INSTALLED}.${Deno.pid}`, JSON.stringify({ imports, jsr }));
  Deno.renameSync(`${INSTALLED}.${Deno.pid}`, INSTALLED);
  return jsr;
}

/** The flags that select the dependencies. Where they select the stand-ins, children see `DENOTK_OFFLINE=1`. */
async function dependencyFlags(): Promise<string[]> {
  const asked = Deno.env.get("DENOTK_OFFLINE") === "1";
  if (!asked && await hasJsr()) return [];
  const reason = asked ? "DENOTK_OFFLINE=1" : "deno install failed; delete .dev/installed.json to try again";
  console.error(`Using tests/offline/ in place of the JSR packages (${reason})`);
  Deno.env.set("DENOTK_OFFLINE", "1");
  return ["--import-map", OFFLINE_MAP];
}

/** Runs every check, so that one run shows all that is wrong. */
async function check(): Promise<number> {
  const flags = await dependencyFlags();
  const codes = [
    await deno([...DPRINT, "check"], ROOT),
    // That rule fetches plug, and `deno lint` takes no import map. `deno doc --lint` asks for explicit types too.
    await deno(["lint", ...flags.length > 0 ? ["--rules-exclude=no-slow-types"] : []], ROOT),
    await deno(["check", "--quiet", ...flags, ...SOURCE], ROOT),
    await deno(["doc", "--quiet", "--lint", ...flags, ...Object.values<string>(CONFIG.exports)], ROOT),
  ];
  return Math.max(...codes);
}

/** Caches all that the tests would download, for a chroot that may not reach the registries. */
async function install(): Promise<number> {
  const code = await deno([...INSTALL, ...await dependencyFlags()], ROOT);
  // The first bundle fetches esbuild.
  return code || await deno(["bundle", "--quiet", "--output", ".dev/bundle.js", "tests/offline/path.ts"], ROOT);
}

async function test(args: string[]): Promise<number> {
  return deno(["test", "-A", "--no-check", "--v8-flags=--expose-gc", ...await dependencyFlags(), ...args]);
}

/** Runs the fast-check tests with many more cases than the suite gives them: all, or the files among `args`. */
function properties(args: string[]): Promise<number> {
  const runs = Deno.env.get("DENOTK_RUNS") || "20000";
  if (!/^[1-9]\d*$/.test(runs)) refuse(`Cannot run the property tests: DENOTK_RUNS must be a count, not "${runs}"`);
  Deno.env.set("DENOTK_RUNS", runs);
  const files = globSync("tests/**/*properties_test.ts", { cwd: ROOT }).map((file) => join(ROOT, file));
  return test(args.some((arg) => arg.endsWith("_test.ts")) ? args : [...files, ...args]);
}

function refuse(message: string): never {
  console.error(message);
  Deno.exit(2);
}

const TASKS: Record<string, (args: string[]) => Promise<number>> = {
  check,
  fmt: (paths) => deno([...DPRINT, "fmt", ...paths]),
  install,
  properties,
  run: async (args) => deno(["run", ...await dependencyFlags(), ...args]),
  test,
};

const [name, ...args] = Deno.args;
if (!Object.hasOwn(TASKS, name)) {
  refuse(`Cannot run the task "${name}": the tasks are ${Object.keys(TASKS).join(", ")}`);
}
Deno.exit(await TASKS[name](args));
