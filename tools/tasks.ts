// What the tasks of deno.json run. It chooses between the JSR packages and their stand-ins in tests/offline/, so it
// can import neither.

import { existsSync } from "node:fs";
import { join } from "node:path";

const ROOT = join(import.meta.dirname!, "..");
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
  const imports = JSON.stringify(JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json"))).imports);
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
  const source = SOURCE.filter((path) => existsSync(join(ROOT, path)));
  const flags = await dependencyFlags();
  const codes = [
    await deno([...DPRINT, "check"], ROOT),
    // That rule fetches plug, and `deno lint` takes no import map. Building the package checks the same.
    await deno(["lint", ...flags.length > 0 ? ["--rules-exclude=no-slow-types"] : []], ROOT),
    await deno(["check", "--quiet", ...flags, ...source], ROOT),
  ];
  return Math.max(...codes);
}

/** Caches all that the tests would download, for a chroot that may not reach the registries. */
async function install(): Promise<number> {
  const code = await deno([...INSTALL, ...await dependencyFlags()], ROOT);
  // The first bundle fetches esbuild.
  return code || await deno(["bundle", "--quiet", "--output", ".dev/bundle.js", "tests/offline/path.ts"], ROOT);
}

const TASKS: Record<string, (args: string[]) => Promise<number>> = {
  check,
  fmt: (paths) => deno([...DPRINT, "fmt", ...paths]),
  install,
  run: async (args) => deno(["run", ...await dependencyFlags(), ...args]),
  test: async (args) =>
    deno(["test", "-A", "--no-check", "--v8-flags=--expose-gc", ...await dependencyFlags(), ...args]),
};

const [name, ...args] = Deno.args;
if (!Object.hasOwn(TASKS, name)) {
  console.error(`Cannot run the task "${name}": the tasks are ${Object.keys(TASKS).join(", ")}`);
  Deno.exit(2);
}
Deno.exit(await TASKS[name](args));
