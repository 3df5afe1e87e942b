// The resource from which Explorer and the Task Manager read a program's name and version.

import type { Bytes } from "../../ffi/pack/archive.ts";
import type { Identity } from "./app_identity.ts";
import { WindowsExecutable } from "./windows_executable.ts";

const VERSION_TYPE = 16, ENGLISH = 0x409, UTF16 = 1200;

const unitsOf = (text: string): number[] => Array.from(`${text}\0`.split(""), (unit) => unit.charCodeAt(0));
const padded = (units: number[]): number[] => units.length % 2 === 0 ? units : [...units, 0];

/** One node in 16-bit units: its length, its value's length, whether that is text, its key, its value, its children. */
function node(key: string, value: string | number[], ...children: number[][]): number[] {
  const isText = typeof value === "string";
  const units = isText ? unitsOf(value) : value;
  const head = padded([
    0,
    isText ? units.length : 2 * units.length,
    isText || units.length === 0 ? 1 : 0,
    ...unitsOf(key),
  ]);
  const all = children.reduce((before, child) => [...padded(before), ...child], [...head, ...units]);
  return all.with(0, 2 * all.length);
}

/** The parts of a copy of a Windows program that has the application's name and version. */
export function withVersionInfo(program: Bytes, { name, version }: Identity, file: string): Bytes[] {
  const [major, minor = 0, patch = 0, build = 0] = /^[\d.]+/.exec(version)![0].split(".").map(Number);
  const numbers = [minor, major, build, patch];
  // The signature and version of this structure, the two versions, the flags, "32-bit Windows" and "an application".
  const fixed = [0x04bd, 0xfeef, 0, 1, ...numbers, ...numbers, 0x3f, 0, 0, 0, 4, 4, 1, 0, 0, 0, 0, 0, 0, 0];
  const texts = {
    FileDescription: name,
    FileVersion: version,
    OriginalFilename: file,
    ProductName: name,
    ProductVersion: version,
  };
  const info = node(
    "VS_VERSION_INFO",
    fixed,
    node("StringFileInfo", [], node("040904B0", [], ...Object.entries(texts).map(([key, text]) => node(key, text)))),
    node("VarFileInfo", [], node("Translation", [ENGLISH, UTF16])),
  );
  return new WindowsExecutable(program).withResource(
    VERSION_TYPE,
    ENGLISH,
    new Uint8Array(Uint16Array.from(info).buffer),
  );
}
