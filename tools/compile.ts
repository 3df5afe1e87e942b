/**
 * The command that builds a program into one file, which needs neither Deno nor Tcl/Tk where it runs.
 *
 * ```sh
 * deno run -A tools/compile.ts app.ts -o app
 * deno run -A tools/compile.ts --help
 * ```
 *
 * @module
 */

import { basename } from "node:path";
import { checkTarget } from "../ffi/pack/format.ts";
import { debianPackage } from "./compile/debian_package.ts";
import { exists, megabytes, replaceFile } from "./compile/files.ts";
import { identityOf } from "./compile/app_identity.ts";
import { compileOffline, compileWithDenort } from "./compile/modes.ts";
import { type BuildOptions, HELP, parseOptions, UsageError } from "./compile/options.ts";
import { report, step } from "./compile/progress.ts";
import { denoFor, packFor } from "./compile/target_parts.ts";
import { checkNsis } from "./compile/windows_launcher.ts";
import { withVersionInfo } from "./compile/windows_version.ts";

/** In the installed package, both this module and that one are JavaScript. */
const LOADER = new URL(`../ffi/pack/load.${import.meta.url.endsWith(".js") ? "js" : "ts"}`, import.meta.url).href;

/** Refuses at once what would fail after seconds of work, or destroy an input. */
function checkPaths({ entry, pack, icon, deno, includes, output }: BuildOptions): void {
  for (const path of [entry, pack, icon, deno, ...includes].filter((path) => path !== undefined)) {
    if (!exists(path)) throw new Error(`Cannot compile: there is no ${path}`);
    if (exists(output) && Deno.realPathSync(path) === Deno.realPathSync(output)) {
      throw new Error(`Cannot write ${output}: it is one of the inputs; choose another with -o`);
    }
  }
  if (exists(output) && !Deno.statSync(output).isFile) {
    throw new Error(`Cannot write ${output}: it is not a file; choose another with -o`);
  }
}

async function writePack(options: BuildOptions, scratch: string): Promise<void> {
  const { output } = options;
  const { runtime, sha256 } = await packFor(options, scratch);
  replaceFile(output, [runtime], 0o644);
  Deno.writeTextFileSync(`${output}.sha256`, `${sha256}  ${basename(output)}\n`);
}

async function writeProgram(options: BuildOptions, entry: string, scratch: string): Promise<void> {
  const { output, target, offline } = options;
  const isWindows = target.includes("windows");
  const identity = await identityOf(options);
  const deno = offline ? denoFor(options) : undefined;
  if (offline && isWindows) await checkNsis();
  const build = { ...options, ...await packFor(options, scratch), entry, identity, scratch, loader: LOADER };
  const program = deno ? await compileOffline(build, deno) : await compileWithDenort(build);
  if (output.endsWith(".deb")) {
    replaceFile(output, await step("Making the package", () => debianPackage(program, identity, target)), 0o644);
  } else replaceFile(output, isWindows ? withVersionInfo(program, identity, basename(output)) : [program], 0o755);
}

async function compile(options: BuildOptions): Promise<void> {
  const { entry, output } = options;
  checkTarget(options.target);
  checkPaths(options);
  const scratch = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "denotk-" }));
  try {
    await (entry === undefined ? writePack(options, scratch) : writeProgram(options, entry, scratch));
  } finally {
    Deno.removeSync(scratch, { recursive: true });
  }
  report(`Wrote ${output} (${megabytes(Deno.statSync(output).size)})`);
}

if (import.meta.main) {
  try {
    if (Deno.args.includes("--help") || Deno.args.includes("-h")) console.log(HELP);
    else await compile(parseOptions(Deno.args));
  } catch (error) {
    const { message } = error as Error;
    if (error instanceof Deno.errors.NotCapable) report(`Cannot compile: the command needs deno run -A. ${message}`);
    else if (error instanceof UsageError) report(`${message}. See --help.`);
    else report(message.startsWith("Cannot ") ? message : `Cannot compile: ${message}`);
    Deno.exit(error instanceof UsageError ? 2 : 1);
  }
}
