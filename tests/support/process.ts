// Runs programs in a child process, for what could abort, hang or exit.

import { WINDOWS } from "./platform.ts";

const OFFLINE_FLAGS = ["--no-config", "--no-prompt", "--quiet"];

/** The URL of a file of the project, for an import in a child's source. */
export function projectUrl(path) {
  return new URL(`../../${path}`, import.meta.url).href;
}

/**
 * Starts `source` as a module, with the package imported as `tk` and `Tcl`. It gets only `--allow-ffi` unless `flags`
 * says otherwise, and is killed after `timeout` milliseconds.
 */
export function startProgram(
  source,
  { flags = ["--allow-ffi"], env = {}, clearEnv = false, timeout = 60_000, cwd } = {},
) {
  const imports = `import * as tk from "${projectUrl("mod.ts")}"; const { Tcl } = tk;`;
  const file = Deno.makeTempFileSync({ suffix: ".js" });
  Deno.writeTextFileSync(file, `${imports}\n${source}`);
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", ...OFFLINE_FLAGS, ...flags, file],
    env: { NO_COLOR: "1", ...env },
    clearEnv,
    cwd,
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();

  const output = { stdout: "", stderr: "" };
  let timedOut = false;
  let ended = false;
  const timer = setTimeout(() => {
    timedOut = true;
    child.kill("SIGKILL");
  }, timeout);
  const collect = async (name) => {
    for await (const text of child[name].pipeThrough(new TextDecoderStream())) {
      // Tcl ends its lines as the system does.
      output[name] = WINDOWS ? (output[name] + text).replaceAll("\r\n", "\n") : output[name] + text;
    }
  };
  const result = Promise.all([child.status, collect("stdout"), collect("stderr")]).then(([{ code, signal }]) => {
    ended = true;
    clearTimeout(timer);
    Deno.removeSync(file);
    return { code, signal, timedOut, ...output };
  });

  return {
    child,
    /** Resolves to `{ code, signal, timedOut, stdout, stderr }`. */
    result,
    /** Waits until the program has printed `text`. */
    async printed(text) {
      while (!output.stdout.includes(text)) {
        if (ended) throw new Error(`The program ended without printing "${text}": ${JSON.stringify(await result)}`);
        await new Promise((resolve) => setTimeout(resolve, 5));
      }
    },
  };
}

/** Runs a program to its end. See `startProgram`. */
export function runProgram(source, options) {
  return startProgram(source, options).result;
}

/** What a program prints, which must end by itself, with status 0 and nothing on standard error. */
export async function outputOf(source, options) {
  const result = await runProgram(source, options);
  if (result.code !== 0 || result.stderr !== "") {
    throw new Error(`The program failed: ${JSON.stringify(result, null, 2)}`);
  }
  return result.stdout;
}
