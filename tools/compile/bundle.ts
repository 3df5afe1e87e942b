// A program as a few JavaScript files, laid out with its included files as its sources were.

import { dirname, join, resolve } from "node:path";
import type { ArchiveEntry } from "../../ffi/pack/archive.ts";
import { runDeno } from "./subprocess.ts";
import { commonFolder, exists, pathFrom, readTree, textEntry } from "./files.ts";
import { findMetaUses, replaceMetaUses } from "./import_meta.ts";

const MODULE_EXTENSION = /\.m?[jt]sx?$/;

/** A bundled program. */
export interface Bundle {
  /** The path of the entry to run. */
  main: string;
  entries: ArchiveEntry[];
}

const asScript = (module: string) => module.replace(MODULE_EXTENSION, ".js");
const asUrl = (path: string) => `./${path.split("/").map(encodeURIComponent).join("/")}`;

/** Reads one file that `deno bundle` wrote, with the uses of `import.meta` that came from modules on this disk. */
function readOutput(file: string) {
  const lines = Deno.readTextFileSync(file).split("\n");
  const uses = findMetaUses(lines, JSON.parse(Deno.readTextFileSync(`${file}.map`)))
    .map((use) => ({ ...use, source: resolve(dirname(file), use.source) }))
    .filter((use) => exists(use.source));
  return { lines, uses };
}

/**
 * Bundles `entry`. A module among `includes` is bundled too, as a worker or a computed import needs, and shares code
 * with the rest. Other includes are copied. `scratch` is a folder that the caller removes.
 */
export async function bundle(entry: string, includes: string[], flags: string[], scratch: string): Promise<Bundle> {
  const included = includes.filter((path) => MODULE_EXTENSION.test(path) && Deno.statSync(path).isFile);
  const modules = [...new Set([entry, ...included])];
  const outdir = Deno.makeTempDirSync({ dir: scratch });
  const args = ["bundle", "--quiet", "--code-splitting", "--sourcemap=external", "--outdir", outdir, ...flags];
  // `deno bundle` looks for deno.json from its working folder, where `deno run` looks from the program's.
  await runDeno(`bundle ${entry}`, [...args, ...modules], dirname(entry));

  // The output is laid out from the entries' common folder, with names spelt as in a URL.
  const outputs = readTree(outdir, ".").filter(({ path, bytes }) => bytes && path.endsWith(".js")).map(({ path }) => ({
    place: join(commonFolder(modules), decodeURIComponent(path)),
    ...readOutput(join(outdir, path)),
  }));
  const sources = outputs.flatMap(({ uses }) => uses.map((use) => use.source));
  const root = commonFolder([entry, ...includes, ...sources]);

  const entries = [
    // A path such as `${import.meta.dirname}/../logo.png` needs the module's folder to exist.
    ...sources.map((source): ArchiveEntry => ({ path: pathFrom(root, dirname(source)) || "." })),
    ...includes.flatMap((path) => readTree(path, pathFrom(root, path))),
    ...outputs.flatMap(({ place, lines, uses }) => {
      // An entry keeps the real `import.meta`, for `main`, and lies in the right folder already.
      const moved = uses.filter(({ source }) => asScript(source) !== place)
        .map((use) => ({ ...use, source: asUrl(pathFrom(dirname(place), use.source)) }));
      const code = replaceMetaUses(lines, moved);
      const names = [place, ...included.filter((module) => asScript(module) === place)];
      return names.map((name) => textEntry(pathFrom(root, name), code));
    }),
  ];
  return { main: pathFrom(root, asScript(entry)), entries: [...new Map(entries.map((e) => [e.path, e])).values()] };
}
