/** Finds the copies of Tcl/Tk that a Windows machine has. It asks Windows itself, so it needs no permission but FFI. */

import { seldom } from "./symbols.ts";
import { systemLibrary, wide, windowsVariable, writtenText } from "./win32.ts";

const kernel32 = systemLibrary("kernel32.dll", {
  GetFileAttributesW: seldom("i32", "buffer"),
});
const advapi32 = systemLibrary("advapi32.dll", {
  RegOpenKeyExW: seldom("i32", "isize", "buffer", "u32", "u32", "buffer"),
  RegEnumKeyW: seldom("i32", "isize", "u32", "buffer", "u32"),
  RegCloseKey: seldom("i32", "isize"),
  // key, subkey, value, allowed types, type, data, size of the data
  RegGetValueW: seldom("i32", "isize", "buffer", "buffer", "u32", "usize", "buffer", "buffer"),
});

/** HKEY_CURRENT_USER and HKEY_LOCAL_MACHINE, in which installers for one user and for all leave their marks. */
const HIVES = [-0x7fffffffn, -0x7ffffffen];
const KEY_READ = 0x20019;
const ONLY_TEXT = 0x2;
const NO_SUCH_FILE = -1;

/** Whether there is a file or folder at a path. */
export function existsOnWindows(path: string): boolean {
  return kernel32.GetFileAttributesW(wide(path)) !== NO_SUCH_FILE;
}

function registryText(hive: bigint, key: string, name: string): string {
  return writtenText((buffer) =>
    advapi32.RegGetValueW(hive, wide(key), wide(name), ONLY_TEXT, 0n, buffer, Uint32Array.of(buffer.byteLength))
  );
}

function subkeys(hive: bigint, key: string): string[] {
  const handle = new BigInt64Array(1);
  if (advapi32.RegOpenKeyExW(hive, wide(key), 0, KEY_READ, handle) !== 0) return [];
  const names: string[] = [];
  for (;;) {
    const name = writtenText((buffer, length) => advapi32.RegEnumKeyW(handle[0], names.length, buffer, length));
    if (name === "") break;
    names.push(name);
  }
  advapi32.RegCloseKey(handle[0]);
  return names;
}

/** The folders of python.org's Pythons, newest first. */
function pythons(hive: bigint): string[] {
  const key = "Software\\Python\\PythonCore";
  const minor = (version: string) => parseInt(version.split(".")[1]) || 0;
  return subkeys(hive, key).sort((a, b) => minor(b) - minor(a))
    .map((version) => registryText(hive, `${key}\\${version}\\InstallPath`, ""));
}

/** Each of `parts` under each of `roots`. A root that is not an absolute path, such as an unset variable, is left out. */
function under(roots: string[], ...parts: string[]): string[] {
  return roots.filter((root) => /^([a-z]:|[\\/])[\\/]/i.test(root))
    .flatMap((root) => parts.map((part) => `${root.replace(/[\\/]+$/, "")}\\${part}`));
}

/**
 * The folders that may hold Tcl's DLL, best first, each with a backslash at its end. The working folder is never one:
 * a program that is started in a folder of downloads must not run a DLL from there.
 */
export function foldersOnWindows(): string[] {
  const path = windowsVariable("PATH").split(";").map((folder) => folder.replaceAll('"', ""));
  const [local, shared] = [windowsVariable("LOCALAPPDATA"), windowsVariable("ProgramFiles")];
  const gits = [
    ...HIVES.map((hive) => registryText(hive, "Software\\GitForWindows", "InstallPath")),
    ...under([...under([local], "Programs"), shared], "Git"),
  ];
  return [
    ...under([Deno.execPath().replace(/[^\\]+$/, ""), ...path], ""),
    // The installers of Magicsplat, for one user and for all, and of ActiveState.
    ...under([...under([local], "Apps"), shared], "Tcl90\\bin\\", "Tcl86\\bin\\", "Tcl\\bin\\"),
    ...under([`${windowsVariable("SystemDrive") || "C:"}\\`], "Tcl\\bin\\", "ActiveTcl\\bin\\"),
    ...under([...HIVES.flatMap(pythons), ...path], "DLLs\\"),
    ...under(gits, "mingw64\\bin\\", "ucrt64\\bin\\", "clangarm64\\bin\\"),
  ];
}
