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
import type { Bytes } from "../ffi/pack/archive.ts";
import { checkTarget, openPack, sha256Of } from "../ffi/pack/format.ts";
import { exists, replaceFile } from "./compile/files.ts";
import { compileOffline, compileWithDenort } from "./compile/modes.ts";
import { HELP, type Options, parseOptions, UsageError } from "./compile/options.ts";
import { buildPack } from "./compile/pack_builder.ts";

const report = (line: string) => console.error(line);
const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;

/** Refuses at once what would fail after seconds of work, or destroy an input. */
function checkPaths({ entry, pack, includes, output, target }: Options): void {
  checkTarget(target);
  if (!pack && target !== Deno.build.target) {
    throw new Error(`Cannot build for ${target} from this machine's Tcl/Tk: give --pack FILE, built on such a machine`);
  }
  for (const path of [entry ?? [], pack ?? [], includes].flat()) {
    if (!exists(path)) throw new Error(`Cannot compile: there is no ${path}`);
    if (exists(output) && Deno.realPathSync(path) === Deno.realPathSync(output)) {
      throw new Error(`Cannot write ${output}: it is one of the inputs; choose another with -o`);
    }
  }
  if (exists(output) && !Deno.statSync(output).isFile) {
    throw new Error(`Cannot write ${output}: it is not a file; choose another with -o`);
  }
}

/** The hash in a checksum file of any of the usual forms. */
function readHash(file: string): string {
  // Without its NULs, the hash in a UTF-16 file reads like any other.
  const [hash] = /\b[0-9a-f]{64}\b/i.exec(Deno.readTextFileSync(file).replaceAll("\0", "")) ?? [];
  if (!hash) throw new Error(`Cannot check the runtime pack: ${file} holds no SHA-256 of 64 hexadecimal digits`);
  return hash.toLowerCase();
}

/** The pack to embed, checked as the program will check it. */
async function getPack(options: Options, scratch: string): Promise<{ runtime: Bytes; sha256: string }> {
  const { pack } = options;
  const runtime = pack ? Deno.readFileSync(pack) : await buildPack(options.packages, scratch, report);
  const sha256 = pack && exists(`${pack}.sha256`) ? readHash(`${pack}.sha256`) : await sha256Of(runtime);
  const { manifest } = await openPack(runtime, sha256, options.target);
  report(`The runtime pack holds Tcl/Tk ${manifest.version} in ${megabytes(runtime.length)}, SHA-256 ${sha256}`);
  return { runtime, sha256 };
}

async function compile(options: Options): Promise<void> {
  checkPaths(options);
  const { entry, output } = options;
  const scratch = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "denotk-" }));
  try {
    const pack = await getPack(options, scratch);
    if (entry === undefined) {
      replaceFile(output, [pack.runtime], 0o644);
      Deno.writeTextFileSync(`${output}.sha256`, `${pack.sha256}  ${basename(output)}\n`);
    } else {
      await (options.offline ? compileOffline : compileWithDenort)({ ...options, ...pack, entry, scratch, report });
    }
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
