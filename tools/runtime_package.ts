// Turns a runtime pack into the npm package @denotk/runtime-OS-ARCH: `tools/runtime_package.ts PACK FOLDER`.
//
// The package holds the pack unpacked, so that a program loads it where it is. It names no `os` or `cpu`, as it must
// also install on the machine that builds a program for that system.

import { join } from "node:path";
import { readArchive, writeArchive } from "../ffi/pack/archive.ts";
import { MANIFEST, openPack, sha256Of } from "../ffi/pack/format.ts";
import { runtimePackage } from "../ffi/sys/installed_runtime.ts";
import { replaceFile, textEntry } from "./compile/files.ts";

const [file, folder] = Deno.args;
const { version } = JSON.parse(Deno.readTextFileSync(new URL("../deno.json", import.meta.url)));
const bytes = Deno.readFileSync(file);
const { target } = JSON.parse(
  new TextDecoder().decode((await readArchive(bytes)).find(({ path }) => path === MANIFEST)?.bytes),
);
const { manifest, entries } = await openPack(bytes, await sha256Of(bytes), target);

const name = runtimePackage(target);
const description = `Tcl/Tk ${manifest.version} for denotk, on ${target}`;
const npmManifest = { name, version, description, license: "SEE LICENSE IN pack/licences" };
const output = join(folder, `${name.slice(1).replace("/", "-")}-${version}.tgz`);
const archive = await writeArchive([
  textEntry("package/package.json", `${JSON.stringify(npmManifest, null, 2)}\n`),
  ...entries.filter(({ bytes }) => bytes).map((entry) => ({ ...entry, path: `package/pack/${entry.path}` })),
]);
replaceFile(output, [archive], 0o644);
console.log(`Wrote ${output}`);
