// The shared libraries that a pack must bring along, and the licences of what it holds.

import { WindowsExecutable } from "./windows_executable.ts";
import { basename, dirname, join } from "node:path";
import type { ArchiveEntry } from "../../ffi/pack/archive.ts";
import { exists } from "./files.ts";

/**
 * What every Linux desktop has. Most of these must match the machine's drivers or configuration, so a copy from the
 * build machine would do harm.
 */
const ON_EVERY_DESKTOP = /^lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|z|X11|Xext|Xrender|xcb|fontconfig|freetype|GL|EGL)\.so/;

const LOADERS = { x86_64: "/lib64/ld-linux-x86-64.so.2", aarch64: "/lib/ld-linux-aarch64.so.1" };
const ELF_MACHINES: Record<number, string> = { 62: "x86_64", 183: "aarch64" };

/** The target of a Linux program or library, or `undefined` for any other file. */
export function elfTarget(bytes: Uint8Array): string | undefined {
  const machine = bytes.subarray(0, 4).join() === "127,69,76,70" ? ELF_MACHINES[bytes[18]] : undefined;
  return machine && `${machine}-unknown-linux-gnu`;
}

/** What a program prints, or `undefined` if it is not installed or fails. */
function outputOf(program: string, ...args: string[]): string | undefined {
  try {
    const { success, stdout } = new Deno.Command(program, { args, env: { LC_ALL: "C" } }).outputSync();
    return success ? new TextDecoder().decode(stdout) : undefined;
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** All the libraries that loading `file` loads: their paths by name. */
function loadedWith(file: string): Map<string, string> {
  // This is what ldd does, but it also works where this program's machine is emulated.
  const listing = outputOf(LOADERS[Deno.build.arch], "--list", file) ?? outputOf("ldd", file);
  if (listing === undefined) throw new Error(`Cannot list the libraries that ${file} needs: ldd failed or is missing`);
  const missing = /(\S+) => not found/.exec(listing);
  if (missing) throw new Error(`Cannot pack ${file}: it needs ${missing[1]}, which is not installed`);
  return new Map(Array.from(listing.matchAll(/(\S+) => (\/.*) \(0x/g), ([, name, path]) => [name, path]));
}

/** The DLLs that `files` need, as far as they lie in one of `folders`. The others are part of Windows. */
function dllsToBring(
  files: string[],
  folders: string[],
  found: Set<string> = new Set(),
  seen: Set<string> = new Set(),
): Set<string> {
  for (const name of files.flatMap((file) => new WindowsExecutable(Deno.readFileSync(file)).imports())) {
    const path = folders.map((folder) => join(folder, name)).find(exists);
    if (path === undefined || /^(api-ms-|ucrtbase)/i.test(name) || seen.has(name.toLowerCase())) continue;
    dllsToBring([path], folders, found, seen.add(name.toLowerCase())).add(path);
  }
  return found;
}

/** The paths of the libraries that `files` need and a desktop may lack, each after those that it needs itself. */
export function librariesToBring(files: string[]): string[] {
  // Python keeps the C++ runtime in the folder above its DLLs.
  if (Deno.build.os === "windows") return [...dllsToBring(files, [dirname(files[0]), dirname(dirname(files[0]))])];
  const needed = new Map(files.flatMap((file) => [...loadedWith(file)]));
  const closures = new Map(Array.from(needed, ([name, path]) => [name, loadedWith(path)]));
  for (const [name, closure] of closures) {
    if (ON_EVERY_DESKTOP.test(name)) { for (const present of [name, ...closure.keys()]) needed.delete(present); }
  }
  // A library's closure is larger than that of any library in it.
  return [...needed].sort(([a], [b]) => closures.get(a)!.size - closures.get(b)!.size).map(([, path]) => path);
}

/** The licence files of the system package that installed `file`, or else the one that lies beside it. */
function licenceFiles(file: string): string[] {
  const real = Deno.realPathSync(file);
  // The library of an emulated machine is unknown to dpkg, but its namesake for this one has the same licence.
  const names = [real, real.replace("/usr", ""), ...real.includes(".so") ? [`*/${basename(real)}`] : []];
  // Where /lib is a link to /usr/lib, dpkg knows a file by either name.
  const owner = names.values().map((name) => outputOf("dpkg-query", "--search", name)).find(Boolean);
  const candidates = owner
    ? [`/usr/share/doc/${owner.split(/[:,]/)[0]}/copyright`]
    : outputOf("rpm", "--query", "--licensefiles", "--file", real)?.split("\n") ?? [];
  const beside = ["license.terms", "LICENSE", "LICENSE.txt", "COPYING", `${basename(file)}.license`]
    .map((name) => join(dirname(file), name));
  return [...candidates, ...beside].filter(exists);
}

/** The licence of `name`, found through any of its files, as entries in `licences/`. */
export function licenceEntries(name: string, files: string[]): ArchiveEntry[] {
  const found = new Map(files.filter(exists).flatMap(licenceFiles).map((file) => [basename(file), file]));
  return Array.from(found, ([base, file]) => ({ path: `licences/${name}/${base}`, bytes: Deno.readFileSync(file) }));
}
