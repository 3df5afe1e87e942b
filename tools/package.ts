// Builds the installable tarball, of JavaScript and type declarations: `deno task package [FILE]`, by default in dist/.

import { fromFileUrl, join, resolve } from "@std/path";
import { type ArchiveEntry, type Bytes, readArchive, writeArchive } from "../ffi/pack/archive.ts";
import { runDeno } from "./compile/subprocess.ts";
import { readTree, replaceFile, textEntry, writeTree } from "./compile/files.ts";

const ROOT = fromFileUrl(new URL("..", import.meta.url));
const PLUG = "@denosaurs/plug";
const { imports, name, version, description, license, exports, publish } = JSON.parse(
  Deno.readTextFileSync(join(ROOT, "deno.json")),
);

/** The compile command bundles this into the programs that it builds, so it stays a module of its own. */
const LOADER = "./ffi/pack/load.ts";

/**
 * The package's files: the manifest and type declarations of `deno pack`, and the code as a few bundled modules, which
 * load much sooner than one for each source file. Both see a copy with no dependencies, so they need no registry.
 */
async function packageEntries(): Promise<ArchiveEntry[]> {
  const copy = Deno.makeTempDirSync({ prefix: "denotk-" });
  try {
    const published = (publish.include as string[]).flatMap((path) => readTree(join(ROOT, path), path));
    writeTree(copy, [
      ...published,
      textEntry("deno.json", JSON.stringify({ name, version, license, exports, lock: false })),
    ]);
    await runDeno("build the package", ["pack", "--no-source-maps", "--output", "package.tgz"], copy);
    const flags = ["--quiet", "--code-splitting", "--external", PLUG, "--outdir", "bundled"];
    await runDeno("bundle the package", ["bundle", ...flags, ...Object.values<string>(exports), LOADER], copy);
    return [
      ...(await readArchive(Deno.readFileSync(join(copy, "package.tgz")))).filter(({ path }) => !path.endsWith(".js")),
      ...readTree(join(copy, "bundled"), "package").filter(({ bytes }) => bytes),
    ];
  } finally {
    Deno.removeSync(copy, { recursive: true });
  }
}

/** plug is on JSR, which npm does not know. As an optional peer it stops no install, and only `./download` needs it. */
function withPlugAsPeer(manifest: Bytes): string {
  const peers = {
    peerDependencies: { [PLUG]: `^${imports[PLUG].split("@").at(-1)}` },
    peerDependenciesMeta: { [PLUG]: { optional: true } },
  };
  return `${JSON.stringify({ ...JSON.parse(new TextDecoder().decode(manifest)), description, ...peers }, null, 2)}\n`;
}

const entries = (await packageEntries())
  .map((entry) => entry.path === "package/package.json" ? textEntry(entry.path, withPlugAsPeer(entry.bytes!)) : entry);
// Where the type of one export must be inferred, `deno pack` still succeeds, but writes no declarations at all.
if (!entries.some(({ path }) => path === "package/mod.d.ts")) {
  console.error("Cannot build the package: an export has no explicit type; tools/dev check says which");
  Deno.exit(1);
}
const output = resolve(Deno.args[0] ?? join(ROOT, "dist", `${name.slice(1).replace("/", "-")}-${version}.tgz`));
replaceFile(output, [await writeArchive(entries)], 0o644);
console.log(`Wrote ${output}`);
