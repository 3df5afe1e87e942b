/** Finds the child's code, and starts this Deno on it. Nothing here needs a permission but `--allow-ffi`. */

import { RawInterp } from "../interp/raw_interp.ts";
import { scriptPath } from "../interp/script_file.ts";
import type { Granted, Settings } from "../sandbox/options.ts";
import { loadTcl } from "../sys/load.ts";
import type { ChildProcess } from "./conversation.ts";
import { spawnOnLinux } from "./linux_process.ts";
import type { Setup } from "./protocol.ts";
import { spawnChildOnWindows } from "./windows_process.ts";

/** What to start. */
export interface Program {
  /** The executable, and then its arguments. */
  readonly args: readonly string[];
  readonly env: ReadonlyMap<string, string>;
  /** A compiled program's child runs this module, or one that imports this URL, instead of the program's own. */
  readonly entry?: { readonly path: string } | { readonly url: string };
}

/**
 * This is never called. It makes the child's code a part of every program that holds this module, so that Deno caches
 * and embeds it and a bundler emits it, without loading it. A bundler also rewrites the name, which is then read back.
 */
const importChild = () => import("./child_main.ts");

/**
 * With no code cache the child starts as fast, and has one file fewer open. `gc`, a small young generation and no
 * helper threads keep V8 from using up the scripts' memory. A nested call takes more stack there than in one process.
 */
const DENO_RUN = "run --no-lock --no-npm --cached-only --no-code-cache --no-prompt --quiet --allow-ffi " +
  "--v8-flags=--expose-gc,--single-threaded,--min-semi-space-size=1,--max-semi-space-size=1,--stack-size=2000";

/** The first Deno whose compiled programs can be started on another module than their own. */
const FIRST_WITH_CHILD_ENTRY = "2.8.3";

/** The variables that decide where Tcl finds itself, and how it reads text and tells the time. */
const TCL_VARIABLES = /^(LD_LIBRARY_PATH|LANG|LC_\w+|TZ|TCL_TZ|TCL_LIBRARY|TCLLIBPATH|TCL\d[._]\d_TM_PATH)$/;

/** Runs `work` with a full interpreter that lives no longer. Through it, files and variables need no permission. */
export function withScratchInterp<T>(work: (interp: RawInterp) => T): T {
  const interp = RawInterp.create(false);
  try {
    return work(interp);
  } finally {
    interp.close();
  }
}

function exists(interp: RawInterp, url: URL): boolean {
  return interp.invoke("::file", ["exists", scriptPath(url)], "boolean") as boolean;
}

function findChild(interp: RawInterp): URL {
  const [, name] = /import\(["'`]([^"'`]+)["'`]\)/.exec(String(importChild)) ?? [];
  // In a built file `import.meta` stands for the module's source, and only a stack trace names the bundle itself.
  const bases = [import.meta.url, .../file:.+?(?=:\d+:\d+\)?$)/m.exec(new Error().stack ?? "") ?? []];
  const found = name && bases.map((base) => new URL(name, base))
    .find((url) => url.protocol !== "file:" || Deno.build.standalone || exists(interp, url));
  if (found) return found;
  throw new Error(
    "Cannot start an isolated sandbox: this bundle has no separate file with the child's code. Bundle it with " +
      "--code-splitting, and keep all the files that are written.",
  );
}

/** A project that vendors its remote modules has them in no cache, and only its configuration leads to them. */
function configFlags(interp: RawInterp, entry: URL): string[] {
  if (entry.protocol === "file:" || !Deno.mainModule?.startsWith("file:")) return ["--no-config"];
  for (let folder = new URL(".", Deno.mainModule);; folder = new URL("..", folder)) {
    const config = ["deno.json", "deno.jsonc"].map((name) => new URL(name, folder)).find((url) => exists(interp, url));
    if (config && exists(interp, new URL("vendor", folder))) return ["--config", scriptPath(config)];
    if (new URL("..", folder).href === folder.href) return ["--no-config"];
  }
}

/** The child's environment. Scripts read the variables that they are granted from the host, not from this. */
function environmentFor(granted: Granted, host: Map<string, string>): Map<string, string> {
  const has = (kind: keyof Granted) => granted[kind] === true || granted[kind].length > 0;
  const wanted = [
    "DENO_DIR",
    ...has("run") ? ["PATH", "TMPDIR"] : [],
    ...has("read") || has("write") || has("run") ? ["HOME"] : [],
    // A compiled program looks for its runtime pack before it runs any module.
    ...Deno.build.standalone ? ["HOME", "XDG_CACHE_HOME", "TMPDIR"] : [],
    ...Deno.build.os === "windows"
      ? ["PATH", "PATHEXT", "SYSTEMROOT", "WINDIR", "COMSPEC", "TEMP", "TMP", "LOCALAPPDATA"]
      : [],
  ];
  const env = new Map([...host].filter(([name]) => TCL_VARIABLES.test(name) || wanted.includes(name.toUpperCase())));
  if (Deno.build.os === "linux") {
    const cache = host.get("XDG_CACHE_HOME") || host.get("HOME")?.concat("/.cache");
    if (cache && !env.get("DENO_DIR")) env.set("DENO_DIR", `${cache}/deno`);
    // The libraries that a runtime pack brings for Tcl lie beside it.
    const { path, runtime } = loadTcl();
    const folders = [env.get("LD_LIBRARY_PATH"), runtime.tclScripts && path.slice(0, path.lastIndexOf("/"))];
    if (folders[1]) env.set("LD_LIBRARY_PATH", folders.filter(Boolean).join(":"));
  }
  return env.set("DENO_NO_UPDATE_CHECK", "1").set("NO_COLOR", "1");
}

function programFor(interp: RawInterp, { granted }: Settings): Program {
  const url = findChild(interp);
  const env = environmentFor(granted, interp.evaluate("array get ::env", { dict: "string" }) as Map<string, string>);
  if (!Deno.build.standalone) {
    return { args: [Deno.execPath(), ...DENO_RUN.split(" "), ...configFlags(interp, url), url.href], env };
  }
  // An older one would start the whole program again.
  if (Deno.version.deno.localeCompare(FIRST_WITH_CHILD_ENTRY, "en", { numeric: true }) < 0) {
    throw new Error(
      `Cannot start an isolated sandbox: this program was compiled by Deno ${Deno.version.deno}, and ` +
        `${FIRST_WITH_CHILD_ENTRY} or later is needed`,
    );
  }
  return {
    args: [Deno.execPath()],
    env,
    entry: url.protocol === "file:" ? { path: scriptPath(url) } : { url: url.href },
  };
}

/** Starts a child, which then waits for its `Setup`. */
export function launchChild(settings: Settings): ChildProcess {
  if (Deno.build.os !== "linux" && Deno.build.os !== "windows") {
    throw new Deno.errors.NotSupported(
      `Cannot start an isolated sandbox: this system is ${Deno.build.os}, and isolate and limits.memory need Linux ` +
        "or Windows. Leave them out for a sandbox in this process.",
    );
  }
  const program = withScratchInterp((interp) => programFor(interp, settings));
  return Deno.build.os === "linux" ? spawnOnLinux(program) : spawnChildOnWindows(program);
}

/** What a child is told first. */
export function setupFor({ granted, limits }: Settings): Setup {
  const { path, runtime } = loadTcl();
  return {
    granted,
    limits,
    runtime: { ...runtime, tcl: path },
    hostPid: Deno.pid,
    hostArgumentCount: Deno.args.length,
  };
}
