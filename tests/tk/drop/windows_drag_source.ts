// Drags what its first argument says to the point of the screen in the next two, through OLE, as Explorer would.

import { reentrant, seldom } from "../../../ffi/sys/symbols.ts";
import { systemLibrary, wide } from "../../../ffi/sys/win32.ts";

const ole32 = systemLibrary("ole32.dll", {
  OleInitialize: seldom("i32", "usize"),
  OleGetClipboard: seldom("i32", "buffer"),
  DoDragDrop: reentrant("i32", "usize", "buffer", "u32", "buffer"),
});
const kernel32 = systemLibrary("kernel32.dll", {
  GlobalAlloc: seldom("usize", "u32", "usize"),
  GlobalLock: seldom("pointer", "usize"),
  GlobalUnlock: seldom("i32", "usize"),
});
const user32 = systemLibrary("user32.dll", {
  OpenClipboard: seldom("i32", "usize"),
  EmptyClipboard: seldom("i32"),
  SetClipboardData: seldom("usize", "u32", "usize"),
  CloseClipboard: seldom("i32"),
  SetCursorPos: seldom("i32", "i32", "i32"),
});
const [TEXT, FILES, MOVEABLE, COPY, DROP, DEFAULT_CURSORS] = [13, 15, 2, 1, 0x40100, 0x40102];

// The clipboard is the shortest way to a real data object. A list of files starts with a header of ten units.
const { files, text } = JSON.parse(Deno.args[0]);
const units = files ? Uint16Array.of(20, 0, 0, 0, 0, 0, 0, 0, 1, 0, ...wide(`${files.join("\0")}\0`)) : wide(text);
const memory = kernel32.GlobalAlloc(MOVEABLE, BigInt(units.byteLength));
new Uint16Array(Deno.UnsafePointerView.getArrayBuffer(kernel32.GlobalLock(memory), units.byteLength)).set(units);
kernel32.GlobalUnlock(memory);
ole32.OleInitialize(0n);
user32.OpenClipboard(0n);
user32.EmptyClipboard();
user32.SetClipboardData(files ? FILES : TEXT, memory);
user32.CloseClipboard();
const data = new BigUint64Array(1);
ole32.OleGetClipboard(data);

let turns = 0;
const methods = [() => 0x80004002 | 0, () => 1, () => 1, () => ++turns > 3 ? DROP : 0, () => DEFAULT_CURSORS]
  .map((method) => new Deno.UnsafeCallback({ parameters: [], result: "i32" }, method));
const table = BigUint64Array.from(methods, ({ pointer }) => Deno.UnsafePointer.value(pointer));
const source = BigUint64Array.of(Deno.UnsafePointer.value(Deno.UnsafePointer.of(table)));
const effect = new Uint32Array(1);
user32.SetCursorPos(Number(Deno.args[1]), Number(Deno.args[2]));
ole32.DoDragDrop(data[0], source, COPY, effect);
console.log(effect[0] === COPY && table.length > 0 ? "taken" : "refused");
