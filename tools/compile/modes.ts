// The two ways to make one file. Both run a small module before the program, which hands the embedded pack to
// ffi/pack/load.ts. They differ in how that module gets at the pack's bytes, without read permission.

import { dirname, join } from "node:path";
import type { Bytes } from "../../ffi/pack/archive.ts";
import { MODULE_URL } from "../../ffi/pack/load.ts";
import { bundle } from "./bundle.ts";
import { runDeno } from "./deno.ts";
import { replaceFile } from "./files.ts";
import { selfExtracting } from "./launcher.ts";
import type { Options } from "./options.ts";

/** One build of a program. */
export interface Build extends Options {
  entry: string;
  /** The pack's bytes and their hash. */
  runtime: Bytes;
  sha256: string;
  /** A folder that is removed afterwards. */
  scratch: string;
  report(line: string): void;
}

/** Writes the module that runs first, and gives its path. `read` is the code of a function for the pack's bytes. */
function writePreload({ scratch, sha256 }: Pick<Build, "scratch" | "sha256">, read: string): string {
  const path = join(scratch, "denotk_preload.js");
  const code = `import * as pack from ${JSON.stringify(MODULE_URL)};
pack.announceRuntime(await pack.openRuntime("${sha256}", ${read}));
`;
  Deno.writeTextFileSync(path, code);
  return path;
}

/** Writes the modules that `deno compile` embeds, and gives the path of the one to preload. */
export function stagePack(build: Pick<Build, "scratch" | "sha256" | "runtime">): string {
  Deno.writeTextFileSync(join(build.scratch, "denotk_pack.js"), `export default "${build.runtime.toBase64()}";\n`);
  return writePreload(build, `async () => Uint8Array.fromBase64((await import("./denotk_pack.js")).default)`);
}

/** The default mode: `deno compile`, with the pack as a module. */
export async function compileWithDenort(build: Build): Promise<void> {
  const { entry, includes, output } = build;
  const binary = join(build.scratch, "binary");
  const name = output.slice(dirname(output).length).replace(/[^\w-]/g, "") || "app";
  const args = [
    ...["compile", "--output", binary, "--app-name", name, "--target", build.target, "--preload", stagePack(build)],
    ...includes.flatMap((path) => ["--include", path]),
    // Tk opens files itself, and native code cannot see those inside the binary.
    ...includes.length > 0 ? ["--self-extracting"] : [],
    ...build.buildFlags,
    ...build.runFlags,
    entry,
  ];
  build.report("Running deno compile");
  try {
    await runDeno(`compile ${entry}`, args, dirname(entry));
  } catch (error) {
    const printed = (error as Error).message.replace(/^.*\n/, "");
    if (!/denort-[\w-]+\.zip/.test(printed.slice(printed.indexOf("error:")))) throw error;
    throw new Error(
      `Cannot compile ${entry}: deno compile could not download denort, its runtime. ` +
        `Add --offline, which does without it, or set DENORT_BIN to a copy.\n${printed}`,
    );
  }
  replaceFile(output, [Deno.readFileSync(binary)], 0o755);
}

/** The permission flags that decide which hosts modules may come from, as `deno bundle` takes them. */
function importFlags(runFlags: string[]): string[] {
  return runFlags.map((flag) => flag === "--allow-all" ? "--allow-import" : flag)
    .filter((flag) => /^--(allow|deny)-import/.test(flag));
}

/** `--offline`: a self-extracting file, with the pack as a file beside the bundled program. */
export async function compileOffline(build: Build): Promise<void> {
  const { scratch } = build;
  build.report(`Bundling ${build.entry}`);
  const bundleFlags = [...build.buildFlags, ...importFlags(build.runFlags)];
  const program = await bundle(build.entry, build.includes, bundleFlags, scratch);
  const preload = join(scratch, "preload.js");
  const source = writePreload(build, "() => pack.readPackFile(`${import.meta.dirname}/runtime.tar.gz`)");
  await runDeno("bundle the pack's loader", ["bundle", "--quiet", "--no-config", "-I", "-o", preload, source], scratch);

  build.report(`Compressing Deno ${Deno.version.deno}`);
  const parts = await selfExtracting({
    entries: [
      ...program.entries.map((entry) => ({ ...entry, path: join("app", entry.path) })),
      { path: "preload.js", bytes: Deno.readFileSync(preload) },
      { path: "runtime.tar.gz", bytes: build.runtime },
    ],
    preload: "preload.js",
    main: join("app", program.main),
    flags: build.runFlags,
    // As in a binary from `deno compile`, the program may read what it included.
    readable: build.includes.length > 0 ? "app" : undefined,
  });
  replaceFile(build.output, parts, 0o755);
}
