// The two ways to make one file. Both run a small module before the program, which hands the embedded pack to a bundled
// copy of ffi/pack/load.ts. They differ in how that module gets at the pack's bytes, without read permission.

import { dirname, join, posix } from "node:path";
import type { Bytes } from "../../ffi/pack/archive.ts";
import { bundle } from "./bundle.ts";
import { textEntry } from "./files.ts";
import { icoFile, type Identity, storageName } from "./app_identity.ts";
import { linuxLauncher } from "./linux_launcher.ts";
import type { BuildOptions } from "./options.ts";
import { step } from "./progress.ts";
import { runDeno } from "./subprocess.ts";
import { windowsLauncher } from "./windows_launcher.ts";

/** The sizes of the icon that windows get. The largest would slow each start, and no title bar or task list shows it. */
const WINDOW_ICONS = [16, 32, 48, 128];

/** One build of a program. */
export interface Build extends BuildOptions {
  entry: string;
  identity: Identity;
  /** The pack's bytes and their hash. */
  runtime: Bytes;
  sha256: string;
  /** The URL of ffi/pack/load.ts. */
  loader: string;
  /** A folder that is removed afterwards. */
  scratch: string;
}

type Preloaded = Pick<Build, "scratch" | "sha256" | "loader" | "identity" | "name">;

/**
 * The code of the module that runs first. It is a bundle, since a compiled program would look for a module that is named
 * by its full path on the disk of the machine where it runs. `read` is the code of a function for the pack's bytes.
 */
async function preloadCode(
  { scratch, sha256, loader, identity, name }: Preloaded,
  read: string,
  first = "",
): Promise<string> {
  const [source, bundled] = ["source.js", "bundled.js"].map((file) => join(scratch, `preload_${file}`));
  const icons = WINDOW_ICONS.flatMap((size) => identity.icons.get(size)?.toBase64() ?? []);
  // tk/desktop/built_identity.ts reads this.
  const announced = JSON.stringify({ id: identity.id, title: name, icons });
  Deno.writeTextFileSync(
    source,
    `import * as pack from ${JSON.stringify(loader)};
globalThis[Symbol.for("denotk.identity")] = ${announced};
${first}
pack.announceRuntime(await pack.openRuntime("${sha256}", ${read}));
`,
  );
  const flags = ["--quiet", "--no-config", "-I", "--minify", "--external", "./denotk_pack.js"];
  await runDeno("bundle the pack's loader", ["bundle", ...flags, "-o", bundled, source], scratch);
  return Deno.readTextFileSync(bundled);
}

/** Writes the modules that `deno compile` embeds, and gives the path of the one to preload. */
export async function stagePack(build: Preloaded & Pick<Build, "runtime">): Promise<string> {
  const preload = join(build.scratch, "denotk_preload.js");
  const read = `async () => Uint8Array.fromBase64((await import("./denotk_pack.js")).default)`;
  Deno.writeTextFileSync(join(build.scratch, "denotk_pack.js"), `export default "${build.runtime.toBase64()}";\n`);
  Deno.writeTextFileSync(preload, await preloadCode(build, read));
  return preload;
}

async function windowsFlags({ target, identity, scratch }: Build): Promise<string[]> {
  if (!target.includes("windows")) return [];
  if (identity.icons.size === 0) return ["--no-terminal"];
  Deno.writeFileSync(join(scratch, "icon.ico"), await icoFile(identity.icons));
  return ["--no-terminal", "--icon", join(scratch, "icon.ico")];
}

/** The default mode: `deno compile`, with the pack as a module. */
export async function compileWithDenort(build: Build): Promise<Bytes> {
  const { entry, includes, target } = build;
  const binary = join(build.scratch, target.includes("windows") ? "binary.exe" : "binary");
  const args = [
    ...["compile", "--output", binary, `--app-name=${storageName(build)}`, "--target", target],
    ...["--preload", await stagePack(build), ...await windowsFlags(build)],
    ...includes.flatMap((path) => ["--include", path]),
    // Tk opens files itself, and native code cannot see those inside the binary.
    ...includes.length > 0 ? ["--self-extracting"] : [],
    ...build.buildFlags,
    ...build.runFlags,
    entry,
  ];
  try {
    await step("Running deno compile", () => runDeno(`compile ${entry}`, args, dirname(entry)));
  } catch (error) {
    const printed = (error as Error).message.replace(/^.*\n/, "");
    if (!/denort-[\w-]+\.zip/.test(printed.slice(printed.indexOf("error:")))) throw error;
    throw new Error(
      `Cannot compile ${entry}: deno compile could not download denort, its runtime. ` +
        `Add --offline, which does without it, or set DENORT_BIN to a copy.\n${printed}`,
    );
  }
  return Deno.readFileSync(binary);
}

/** The permission flags that decide which hosts modules may come from, as `deno bundle` takes them. */
function importFlags(runFlags: string[]): string[] {
  return runFlags.map((flag) => flag === "--allow-all" ? "--allow-import" : flag)
    .filter((flag) => /^--(allow|deny)-import/.test(flag));
}

/** `--offline`: a self-extracting file around `deno`, with the pack as a file beside the bundled program. */
export async function compileOffline(build: Build, deno: Bytes): Promise<Bytes> {
  const { scratch, entry, includes, identity } = build;
  const bundleFlags = [...build.buildFlags, ...importFlags(build.runFlags)];
  const program = await step(`Bundling ${entry}`, () => bundle(entry, includes, bundleFlags, scratch));
  const preload = await preloadCode(
    build,
    "() => pack.readPackFile(`${import.meta.dirname}/runtime.tar.gz`)",
    "pack.holdFoldersOf(import.meta.filename, Deno.execPath());",
  );
  const launched = {
    entries: [
      ...program.entries.map((entry) => ({ ...entry, path: posix.join("app", entry.path) })),
      textEntry("preload.js", preload),
      { path: "runtime.tar.gz", bytes: build.runtime },
    ],
    preload: "preload.js",
    main: posix.join("app", program.main),
    flags: build.runFlags,
    // As in a binary from `deno compile`, the program may read what it included.
    readable: includes.length > 0 ? "app" : undefined,
  };
  const icon = identity.icons.size > 0 ? await icoFile(identity.icons) : undefined;
  return await step(
    "Compressing Deno and the program",
    () =>
      build.target.includes("windows") ? windowsLauncher(launched, deno, icon, scratch) : linuxLauncher(launched, deno),
  );
}
