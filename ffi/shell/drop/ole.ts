/**
 * The receiving side of dragging on Windows. Each toplevel gets an `IDropTarget`, which is a COM object: memory that
 * starts with the address of a table of functions. Ours also holds the id of its receiver.
 */

import type { RawInterp } from "../../interp/raw_interp.ts";
import { CallbackTable, SharedCallback } from "../../sys/c_callbacks.ts";
import { type Address, address, bytesAt, native, pointer, readInt, readLong } from "../../sys/memory.ts";
import { seldom } from "../../sys/symbols.ts";
import { fromWide, systemLibrary, writtenText } from "../../sys/win32.ts";
import type { DroppedData, DropProtocol, DropReceiver } from "./receiver.ts";

const HANDLE = "usize";
const CALLS_US = { reenters: true } as const;
const ole32 = systemLibrary("ole32.dll", {
  OleInitialize: seldom("i32", HANDLE),
  RegisterDragDrop: { ...seldom("i32", HANDLE, HANDLE), ...CALLS_US },
  RevokeDragDrop: { ...seldom("i32", HANDLE), ...CALLS_US },
  CoDisconnectObject: { ...seldom("i32", HANDLE, "u32"), ...CALLS_US },
  CoTaskMemAlloc: seldom(HANDLE, "usize"),
  CoTaskMemFree: seldom("void", HANDLE),
  ReleaseStgMedium: { ...seldom("void", "buffer"), ...CALLS_US },
});
const kernel32 = systemLibrary("kernel32.dll", {
  GlobalLock: seldom(HANDLE, HANDLE),
  GlobalSize: seldom("usize", HANDLE),
  GlobalUnlock: seldom("i32", HANDLE),
});
const shell32 = systemLibrary("shell32.dll", { DragQueryFileW: seldom("u32", HANDLE, "u32", "buffer", "u32") });

const TEXT = 13, FILES = 15, COPY = 1, NO_INTERFACE = 0x80004002 | 0;
/** The places of two methods in the table of an `IDataObject`. */
const GET_DATA = 3, QUERY_GET_DATA = 5;
/** The ids of `IUnknown` and `IDropTarget`. */
const INTERFACES = ["0000000000000000c000000000000046", "2201000000000000c000000000000046"];
const DATA_METHOD = { parameters: ["usize", "buffer", "buffer"], result: "i32" } as const;

/** The receiver of one object, and whether the drag that is over it has anything that we take. */
const targets = new CallbackTable<{ readonly receiver: DropReceiver; readonly toplevel: string; hasData: boolean }>(
  "drop targets",
);

const targetAt = (self: bigint) => targets.get(readInt(address(self) + 8));
const put = (at: Address, values: ArrayBufferView) => bytesAt(at, values.byteLength).set(new Uint8Array(values.buffer));

/** Calls a method of an `IDataObject` that takes a format, as the content in global memory. */
function askData(data: bigint, method: number, format: number, medium: BigUint64Array<ArrayBuffer> | null): boolean {
  const at = pointer(readLong(readLong(address(data)) + 8 * method)) as Deno.PointerObject<typeof DATA_METHOD>;
  return new Deno.UnsafeFnPointer(at, DATA_METHOD).call(data, Int32Array.of(format, 0, 0, 0, 1, -1, 1, 0), medium) ===
    0;
}

function readData<T>(data: bigint, format: number, read: (memory: bigint) => T): T | undefined {
  const medium = new BigUint64Array(3);
  if (!askData(data, GET_DATA, format, medium)) return undefined;
  try {
    return read(medium[1]);
  } finally {
    ole32.ReleaseStgMedium(medium);
  }
}

function filesIn(memory: bigint): string[] {
  const length = shell32.DragQueryFileW(memory, 0xffffffff, null, 0);
  // Tk's choosers give forward slashes too.
  return Array.from(
    { length },
    (_, index) => writtenText((text, room) => shell32.DragQueryFileW(memory, index, text, room)).replaceAll("\\", "/"),
  );
}

function textIn(memory: bigint): string {
  const bytes = bytesAt(address(kernel32.GlobalLock(memory)), Number(kernel32.GlobalSize(memory)) & ~1).slice();
  kernel32.GlobalUnlock(memory);
  return fromWide(new Uint16Array(bytes.buffer)).replaceAll("\r\n", "\n");
}

function dataIn(data: bigint): DroppedData {
  const files = readData(data, FILES, filesIn);
  return { files: files ?? [], text: files ? "" : readData(data, TEXT, textIn) ?? "" };
}

/** Tells the source whether a drop at a point is taken. `data` is there when the drag enters, and when it ends. */
function answer(self: bigint, point: bigint, effect: bigint, data?: bigint, isDrop = false): number {
  let taken = false;
  try {
    const target = targetAt(self)!;
    if (data !== undefined) {
      target.hasData = [FILES, TEXT].some((format) => askData(data, QUERY_GET_DATA, format, null));
    }
    const [x, y] = new Int32Array(BigInt64Array.of(point).buffer);
    const take = target.hasData && readInt(address(effect)) & COPY ? target.receiver(target.toplevel, x, y) : undefined;
    if (isDrop) take?.(dataIn(data!));
    taken = take !== undefined;
  } catch { /* The source is told that nothing was taken. */ }
  put(address(effect), Int32Array.of(taken ? COPY : 0));
  return 0;
}

const WITH_DATA = { parameters: ["usize", "usize", "u32", "i64", "usize"], result: "i32" } as const;
/** The object lives as long as it is registered, so its references are not counted. */
const count = new SharedCallback({ parameters: ["usize"], result: "i32" }, () => 1);
const METHODS = [
  new SharedCallback({ parameters: ["usize", "usize", "usize"], result: "i32" }, (self, id, out) => {
    const isOurs = INTERFACES.includes(bytesAt(address(id), 16).toHex());
    put(address(out), BigUint64Array.of(isOurs ? self : 0n));
    return isOurs ? 0 : NO_INTERFACE;
  }),
  count,
  count,
  new SharedCallback(WITH_DATA, (self, data, _keys, point, effect) => answer(self, point, effect, data)),
  new SharedCallback(
    { parameters: ["usize", "u32", "i64", "usize"], result: "i32" },
    (self, _keys, point, effect) => answer(self, point, effect),
  ),
  new SharedCallback({ parameters: ["usize"], result: "i32" }, () => 0),
  new SharedCallback(WITH_DATA, (self, data, _keys, point, effect) => answer(self, point, effect, data, true)),
];

/** Drops on Windows. */
export class OleDrops implements DropProtocol {
  readonly #interp: RawInterp;
  readonly #receiver: DropReceiver;
  /** The objects, which are freed with the interpreter, as Windows may call one for a while after it is revoked. */
  readonly #objects = new Map<Address, () => void>();

  constructor(interp: RawInterp, receiver: DropReceiver) {
    this.#interp = interp;
    this.#receiver = receiver;
    if (ole32.OleInitialize(0n) < 0) {
      throw new Error("Cannot take drops: this thread's COM is set up in a way that OLE refuses");
    }
    interp.onClose(() => {
      for (const [object, revoke] of this.#objects) {
        revoke();
        ole32.CoTaskMemFree(native(object));
      }
    });
  }

  accept(toplevel: string): () => void {
    const window = BigInt(this.#interp.invoke("::winfo", ["id", toplevel], "string") as string);
    const id = targets.add({ receiver: this.#receiver, toplevel, hasData: false });
    const object = address(ole32.CoTaskMemAlloc(BigInt(16 + 8 * METHODS.length)));
    put(object, BigUint64Array.from([object + 16, id, ...METHODS.map((method) => method.address)], BigInt));
    const revoke = () => {
      if (!targets.delete(id)) return;
      ole32.RevokeDragDrop(window);
      ole32.CoDisconnectObject(native(object), 0);
    };
    this.#objects.set(object, revoke);
    const result = ole32.RegisterDragDrop(window, native(object));
    if (result >= 0) return revoke;
    targets.delete(id);
    throw new Error(`Cannot take drops: Windows refused the window, with the error 0x${(result >>> 0).toString(16)}`);
  }
}
