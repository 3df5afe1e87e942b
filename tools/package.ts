// Builds the installable tarball, of JavaScript and type declarations: `tools/dev package [FILE]`, by default in dist/.

import { dirname, fromFileUrl, join, resolve } from "@std/path";
import { type Bytes, readArchive, writeArchive } from "../ffi/pack/archive.ts";
import { runDeno } from "./compile/deno.ts";
import { readTree, replaceFile, textEntry } from "./compile/files.ts";

const ROOT = fromFileUrl(new URL("..", import.meta.url));
const PLUG = "@denosaurs/plug";
const { imports, name, version, description, license, exports, publish } = JSON.parse(
  Deno.readTextFileSync(join(ROOT, "deno.json")),
);

/** What `deno pack` makes of the published files. It sees a copy with no dependencies, so it needs no registry. */
async function denoPack(): Promise<Bytes> {
  const copy = Deno.makeTempDirSync({ prefix: "denotk-" });
  try {
    const published = (publish.include as string[]).flatMap((path) => readTree(join(ROOT, path), path));
    const config = textEntry("deno.json", JSON.stringify({ name, version, license, exports, lock: false }));
    for (const { path, bytes } of [...published, config]) {
      Deno.mkdirSync(dirname(join(copy, path)), { recursive: true });
      if (bytes) Deno.writeFileSync(join(copy, path), bytes);
    }
    await runDeno("build the package", ["pack", "--no-source-maps", "--output", "package.tgz"], copy);
    return Deno.readFileSync(join(copy, "package.tgz"));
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

const entries = (await readArchive(await denoPack()))
  .map((entry) => entry.path === "package/package.json" ? textEntry(entry.path, withPlugAsPeer(entry.bytes!)) : entry);
// Where the type of one export must be inferred, `deno pack` still succeeds, but writes no declarations at all.
if (!entries.some(({ path }) => path === "package/mod.d.ts")) {
  console.error("Cannot build the package: an export has no explicit type; tools/dev check says which");
  Deno.exit(1);
}
const output = resolve(Deno.args[0] ?? join(ROOT, "dist", `${name.slice(1).replace("/", "-")}-${version}.tgz`));
replaceFile(output, [await writeArchive(entries)], 0o644);
console.log(`Wrote ${output}`);
