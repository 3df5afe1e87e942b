/**
 * Converts the values in a D-Bus message.
 *
 * | Signature     | Written from                  | Read as          |
 * | ------------- | ----------------------------- | ---------------- |
 * | `y n q i u d` | a number                      | a number         |
 * | `x t`         | a number or a bigint          | a bigint         |
 * | `b`           | a boolean                     | a boolean        |
 * | `s o g`       | a string                      | a string         |
 * | `ay`          | a `Uint8Array`                | a `Uint8Array`   |
 * | `a{..}`       | an object or a `Map`          | a `Map`          |
 * | `a.`, `(..)`  | an array                      | an array         |
 * | `v`           | an array `[signature, value]` | the value inside |
 */

import { describe } from "../base/checks.ts";
import { bytesAt } from "../sys/memory.ts";
import { busText, busTextAt, dbus } from "./libdbus.ts";

/** Values to send, after their signature: `["su", "name", 1]`. */
export type BusValues = readonly [signature: string, ...values: unknown[]];

type Iterator = Uint8Array<ArrayBuffer>;

const NUMBERS = { y: Uint8Array, n: Int16Array, q: Uint16Array, i: Int32Array, u: Uint32Array, d: Float64Array };
const WIDE_NUMBERS = { x: BigInt64Array, t: BigUint64Array };
/** The most that the protocol allows in one array. */
const MAX_ARRAY_BYTES = 2 ** 26;

/** More room than a `DBusMessageIter` takes. It is outside V8's heap, where nothing moves it. */
const newIterator = (): Iterator => new Uint8Array(new ArrayBuffer(128));
const codeOf = (type: string): number => type.charCodeAt(0);

function refusal(value: unknown, type: string): TypeError {
  return new TypeError(`Cannot send the message: ${describe(value)} is not of the D-Bus type "${type}"`);
}

/** The whole types in a valid signature: `sa{sv}` has `s` and `a{sv}`. */
function typesIn(signature: string): string[] {
  const types: string[] = [];
  for (let start = 0, end = 0, depth = 0; end < signature.length;) {
    const sign = signature[end++];
    depth += "({".includes(sign) ? 1 : ")}".includes(sign) ? -1 : 0;
    if (depth === 0 && sign !== "a") types.push(signature.slice(start, start = end));
  }
  return types;
}

function isSignature(signature: unknown): signature is string {
  return typeof signature === "string" && dbus.dbus_signature_validate(busText(signature), null) !== 0;
}

/** A pointer to some bytes, followed by those bytes. In one block, neither is collected before the other. */
function behindPointer(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const block = new Uint8Array(new ArrayBuffer(8 + bytes.length));
  block.set(bytes, 8);
  new BigUint64Array(block.buffer, 0, 1)[0] = Deno.UnsafePointer.value(Deno.UnsafePointer.of(block)) + 8n;
  return block;
}

/** A value that holds no others, in the form that libdbus reads. */
function basicCell(type: string, value: unknown): BufferSource {
  if (type === "b" && typeof value === "boolean") return Uint32Array.of(Number(value));
  if (type in NUMBERS && typeof value === "number") {
    const cell = new NUMBERS[type as keyof typeof NUMBERS]([value]);
    if (type === "d" || cell[0] === value) return cell;
  } else if (type in WIDE_NUMBERS && (typeof value === "bigint" || Number.isInteger(value))) {
    const cell = new WIDE_NUMBERS[type as keyof typeof WIDE_NUMBERS]([BigInt(value as number)]);
    if (cell[0] === BigInt(value as number)) return cell;
  } else if (typeof value === "string") {
    const text = busText(value);
    const isPath = type === "o" && dbus.dbus_validate_path(text, null) !== 0;
    if (type === "s" || isPath || (type === "g" && isSignature(value))) return behindPointer(text);
  }
  throw refusal(value, type);
}

function writeInside(outer: Iterator, kind: string, content: string | null, fill: (inner: Iterator) => void): void {
  const inner = newIterator();
  dbus.dbus_message_iter_open_container(outer, codeOf(kind), content === null ? null : busText(content), inner);
  try {
    fill(inner);
  } catch (error) {
    dbus.dbus_message_iter_abandon_container(outer, inner);
    throw error;
  }
  dbus.dbus_message_iter_close_container(outer, inner);
}

function writeFields(to: Iterator, signature: string, values: unknown): void {
  const types = typesIn(signature);
  if (!Array.isArray(values) || values.length !== types.length) throw refusal(values, `(${signature})`);
  types.forEach((type, i) => write(to, type, values[i]));
}

function writeArray(to: Iterator, element: string, value: unknown): void {
  if (element === "y" && value instanceof Uint8Array && value.length <= MAX_ARRAY_BYTES) {
    return void dbus.dbus_message_iter_append_fixed_array(to, codeOf("y"), behindPointer(value), value.length);
  }
  const isDictionary = element[0] === "{" && typeof value === "object" && value !== null;
  const items = !isDictionary ? value : value instanceof Map ? [...value] : Object.entries(value);
  if (!Array.isArray(items)) throw refusal(value, `a${element}`);
  for (const item of items) write(to, element, item);
}

function write(to: Iterator, type: string, value: unknown): void {
  if (type[0] === "a") {
    writeInside(to, "a", type.slice(1), (inner) => writeArray(inner, type.slice(1), value));
  } else if (type[0] === "(" || type[0] === "{") {
    writeInside(to, type[0] === "(" ? "r" : "e", null, (inner) => writeFields(inner, type.slice(1, -1), value));
  } else if (type === "v") {
    const [content, inside] = Array.isArray(value) ? value : [];
    if (!isSignature(content) || typesIn(content).length !== 1) throw refusal(value, type);
    writeInside(to, "v", content, (inner) => write(inner, content, inside));
  } else {
    dbus.dbus_message_iter_append_basic(to, codeOf(type), basicCell(type, value));
  }
}

/** Appends values to a message. Throws if they do not fit their signature, and the message is then of no use. */
export function writeBusValues(message: Deno.PointerObject, [signature, ...values]: BusValues): void {
  if (!isSignature(signature)) throw refusal(signature, "g");
  const to = newIterator();
  dbus.dbus_message_iter_init_append(message, to);
  writeFields(to, signature, values);
}

function readBasic(from: Iterator, type: string): unknown {
  // Reading a file descriptor would duplicate it, and nobody would close the copy.
  if (type === "h") return undefined;
  const cell = new BigUint64Array(1);
  dbus.dbus_message_iter_get_basic(from, cell);
  if (type === "b") return cell[0] !== 0n;
  if (type in NUMBERS) return new NUMBERS[type as keyof typeof NUMBERS](cell.buffer)[0];
  if (type in WIDE_NUMBERS) return type === "x" ? BigInt.asIntN(64, cell[0]) : cell[0];
  return busTextAt(Deno.UnsafePointer.create(cell[0]));
}

function read(from: Iterator, type: string): unknown {
  if (!"arev".includes(type)) return readBasic(from, type);
  const element = type === "a" && String.fromCharCode(dbus.dbus_message_iter_get_element_type(from));
  const inner = newIterator();
  dbus.dbus_message_iter_recurse(from, inner);
  if (element === "y") {
    const [start, length] = [new BigUint64Array(1), new Int32Array(1)];
    dbus.dbus_message_iter_get_fixed_array(inner, start, length);
    return bytesAt(Number(start[0]), length[0]).slice();
  }
  const values = readRest(inner);
  return type === "v" ? values[0] : element === "e" ? new Map(values as [unknown, unknown][]) : values;
}

function readRest(from: Iterator): unknown[] {
  const values: unknown[] = [];
  for (let code; (code = dbus.dbus_message_iter_get_arg_type(from)) !== 0; dbus.dbus_message_iter_next(from)) {
    values.push(read(from, String.fromCharCode(code)));
  }
  return values;
}

/** The values in a message. */
export function readBusValues(message: Deno.PointerObject): unknown[] {
  const from = newIterator();
  return dbus.dbus_message_iter_init(message, from) === 0 ? [] : readRest(from);
}
