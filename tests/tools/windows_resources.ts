// Run under Wine: prints what Windows itself reads from the resources of each program that is named.

import { seldom } from "../../ffi/sys/symbols.ts";
import { fromWide, systemLibrary, wide } from "../../ffi/sys/win32.ts";

const version = systemLibrary("version.dll", {
  GetFileVersionInfoW: seldom("i32", "buffer", "u32", "u32", "buffer"),
  VerQueryValueW: seldom("i32", "buffer", "buffer", "buffer", "buffer"),
});
const shell = systemLibrary("shell32.dll", { ExtractIconExW: seldom("u32", "buffer", "i32", "usize", "usize", "u32") });
const kernel = systemLibrary("kernel32.dll", {
  LoadLibraryExW: seldom("usize", "buffer", "usize", "u32"),
  FindResourceW: seldom("usize", "usize", "buffer", "usize"),
  SizeofResource: seldom("u32", "usize", "usize"),
});
const [AS_DATA, RAW_DATA] = [2, 10n];

console.log(JSON.stringify(Deno.args.map((path) => {
  const info = new Uint8Array(8192);
  version.GetFileVersionInfoW(wide(path), 0, info.length, info);
  function text(key) {
    const [at, length] = [new BigUint64Array(1), new Uint32Array(1)];
    if (!version.VerQueryValueW(info, wide(`\\StringFileInfo\\040904B0\\${key}`), at, length)) return null;
    return fromWide(
      new Uint16Array(Deno.UnsafePointerView.getArrayBuffer(Deno.UnsafePointer.create(at[0]), 2 * length[0])),
    );
  }
  const module = kernel.LoadLibraryExW(wide(path), 0n, AS_DATA);
  const embedded = kernel.FindResourceW(module, wide("d3n0l4nd"), RAW_DATA);
  const header = new DataView(Deno.readFileSync(path).buffer);
  return {
    name: text("ProductName"),
    version: text("FileVersion"),
    icons: shell.ExtractIconExW(wide(path), -1, 0n, 0n, 0),
    hasConsole: header.getUint16(header.getUint32(60, true) + 92, true) !== 2,
    embedsProgram: embedded !== 0n && kernel.SizeofResource(module, embedded) > 1e6,
  };
})));
