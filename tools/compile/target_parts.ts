// Finding the two parts that differ by target: its Tcl/Tk, and for `--offline` its Deno.

import { dirname, join } from "node:path";
import { type Bytes, writeArchive } from "../../ffi/pack/archive.ts";
import { openPack, sha256Of } from "../../ffi/pack/format.ts";
import { PACK_TARGETS, runtimePackage } from "../../ffi/sys/installed_runtime.ts";
import { loadTcl, loadTk } from "../../ffi/sys/load.ts";
import { exists, megabytes, readTree } from "./files.ts";
import type { BuildOptions } from "./options.ts";
import { buildPack } from "./pack_builder.ts";
import { report } from "./progress.ts";
import { elfTarget } from "./shared_libraries.ts";
import { WindowsExecutable } from "./windows_executable.ts";

/** A file of an npm package that is installed for the program, the working folder or this command. */
function inNodeModules(path: string, { entry }: BuildOptions): string | undefined {
  for (const start of [entry && dirname(entry), Deno.cwd(), import.meta.dirname]) {
    for (let folder = start, last; folder && folder !== last; last = folder, folder = dirname(folder)) {
      if (exists(join(folder, "node_modules", path))) return join(folder, "node_modules", path);
    }
  }
}

/** The hash in a checksum file of any of the usual forms. */
function readHash(file: string): string {
  // Without its NULs, the hash in a UTF-16 file reads like any other.
  const [hash] = /\b[0-9a-f]{64}\b/i.exec(Deno.readTextFileSync(file).replaceAll("\0", "")) ?? [];
  if (!hash) throw new Error(`Cannot check the runtime pack: ${file} holds no SHA-256 of 64 hexadecimal digits`);
  return hash.toLowerCase();
}

function systemHasTk(): boolean {
  try {
    loadTk();
    return loadTcl().runtime.packageFolders === undefined;
  } catch {
    return false;
  }
}

async function findPack(options: BuildOptions, scratch: string): Promise<Bytes> {
  const { pack, target, packages, entry } = options;
  if (pack) return Deno.readFileSync(pack);
  const isPlain = entry !== undefined && packages.length === 0;
  const installed = isPlain ? inNodeModules(`${runtimePackage(target)}/pack`, options) : undefined;
  if (installed !== undefined && (options.namesTarget || !systemHasTk())) {
    report(`Taking Tcl/Tk from ${dirname(installed)}`);
    return await writeArchive(readTree(installed, ".").slice(1));
  }
  if (target === Deno.build.target) return await buildPack(packages, scratch, report);
  throw new Error(
    `Cannot build for ${target} from this machine's Tcl/Tk: give --pack FILE, built on such a machine` +
      (isPlain ? `, or install the npm package ${runtimePackage(target)}` : ""),
  );
}

/** The pack to embed, checked as the program will check it. */
export async function packFor(options: BuildOptions, scratch: string): Promise<{ runtime: Bytes; sha256: string }> {
  const { pack } = options;
  const runtime = await findPack(options, scratch);
  const sha256 = pack && exists(`${pack}.sha256`) ? readHash(`${pack}.sha256`) : await sha256Of(runtime);
  const { manifest } = await openPack(runtime, sha256, options.target);
  report(`The runtime pack holds Tcl/Tk ${manifest.version} in ${megabytes(runtime.length)}, SHA-256 ${sha256}`);
  return { runtime, sha256 };
}

function targetOf(program: Bytes): string | undefined {
  try {
    return elfTarget(program) ?? (new WindowsExecutable(program).isX64 ? "x86_64-pc-windows-msvc" : undefined);
  } catch {
    return undefined;
  }
}

/** The Deno that an `--offline` file brings along. */
export function denoFor(options: BuildOptions): Bytes {
  const { target } = options;
  const isWindows = target.includes("windows");
  const name = `@deno/${PACK_TARGETS[target]}${isWindows ? "" : "-glibc"}`;
  const path = options.deno ??
    (target === Deno.build.target ? Deno.execPath() : inNodeModules(`${name}/deno${isWindows ? ".exe" : ""}`, options));
  if (path === undefined) {
    throw new Error(
      `Cannot build for ${target} with --offline: it needs that system's Deno. Give --deno FILE, or run ` +
        `\`npm install --force ${name}@${Deno.version.deno}\``,
    );
  }
  const bytes = Deno.readFileSync(path);
  const found = targetOf(bytes);
  if (found === target) return bytes;
  throw new Error(
    `Cannot use ${path} as the Deno for ${target}: it is ${found ? `for ${found}` : "not a program for that system"}`,
  );
}
