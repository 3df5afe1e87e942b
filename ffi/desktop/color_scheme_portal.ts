/** Learns the desktop's colour scheme from its settings portal, over the session's D-Bus. It starts no program. */

import { loadInto } from "../sys/dlopen.ts";

const SYMBOLS = {
  dbus_connection_open_private: { parameters: ["buffer", "pointer"], result: "pointer" },
  dbus_connection_send: { parameters: ["pointer", "pointer", "buffer"], result: "i32" },
  dbus_connection_read_write: { parameters: ["pointer", "i32"], result: "i32" },
  dbus_connection_get_is_connected: { parameters: ["pointer"], result: "i32" },
  dbus_connection_pop_message: { parameters: ["pointer"], result: "pointer" },
  dbus_connection_close: { parameters: ["pointer"], result: "void" },
  dbus_connection_unref: { parameters: ["pointer"], result: "void" },
  dbus_message_new_method_call: { parameters: ["buffer", "buffer", "buffer", "buffer"], result: "pointer" },
  dbus_message_get_reply_serial: { parameters: ["pointer"], result: "u32" },
  dbus_message_is_signal: { parameters: ["pointer", "buffer", "buffer"], result: "i32" },
  dbus_message_unref: { parameters: ["pointer"], result: "void" },
  dbus_message_iter_init: { parameters: ["pointer", "buffer"], result: "i32" },
  dbus_message_iter_init_append: { parameters: ["pointer", "buffer"], result: "void" },
  dbus_message_iter_append_basic: { parameters: ["buffer", "i32", "buffer"], result: "i32" },
  dbus_message_iter_get_arg_type: { parameters: ["buffer"], result: "i32" },
  dbus_message_iter_get_basic: { parameters: ["buffer", "buffer"], result: "void" },
  dbus_message_iter_recurse: { parameters: ["buffer", "buffer"], result: "void" },
  dbus_message_iter_next: { parameters: ["buffer"], result: "i32" },
} as const;

const dbus = {} as Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

/** A destination, an object on it, and an interface of that. */
type Target = readonly [string, string, string];

const SETTINGS = "org.freedesktop.portal.Settings";
const BUS: Target = ["org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus"];
const PORTAL: Target = ["org.freedesktop.portal.Desktop", "/org/freedesktop/portal/desktop", SETTINGS];
const NAMESPACE = "org.freedesktop.appearance";
const KEY = "color-scheme";
const SCHEMES = [undefined, "dark", "light"] as const;

// The codes of types in a signature: s, u and v.
const STRING = 115;
const UINT32 = 117;
const VARIANT = 118;
/** More than a `DBusMessageIter` takes. */
const ITERATOR_BYTES = 128;

function chars(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}

/** The string or number at an iterator, inside however many variants. */
function valueAt(iterator: Uint8Array<ArrayBuffer>): string | number | undefined {
  const type = dbus.dbus_message_iter_get_arg_type(iterator);
  if (type === VARIANT) {
    const inner = new Uint8Array(ITERATOR_BYTES);
    dbus.dbus_message_iter_recurse(iterator, inner);
    return valueAt(inner);
  }
  if (type !== STRING && type !== UINT32) return undefined;
  const value = new BigUint64Array(1);
  dbus.dbus_message_iter_get_basic(iterator, value);
  return type === UINT32 ? Number(value[0]) : Deno.UnsafePointerView.getCString(Deno.UnsafePointer.create(value[0])!);
}

function argumentsOf(message: Deno.PointerObject): unknown[] {
  const iterator = new Uint8Array(ITERATOR_BYTES);
  const values = [];
  let more = dbus.dbus_message_iter_init(message, iterator);
  for (; more; more = dbus.dbus_message_iter_next(iterator)) values.push(valueAt(iterator));
  return values;
}

/** A connection of its own to the portal. Nothing in it waits longer than it is told to. */
export class Portal {
  readonly #connection: Deno.PointerObject;
  /** The serial of the first question, until it is answered. */
  #question: number | undefined;
  #scheme: "light" | "dark" | undefined;

  private constructor(connection: Deno.PointerObject) {
    this.#connection = connection;
    this.#call(BUS, "Hello");
    this.#call(BUS, "AddMatch", `sender='${PORTAL[0]}',member='SettingChanged',arg0='${NAMESPACE}',arg1='${KEY}'`);
    this.#question = this.#call(PORTAL, "Read", NAMESPACE, KEY);
  }

  /** Connects to the bus at a D-Bus address. Gives `undefined` if there is no such bus, or no libdbus. */
  static open(addresses: string): Portal | undefined {
    // Other kinds of address would have libdbus run a program, or use the network.
    const local = addresses.split(";").filter((address) => address.startsWith("unix:")).join(";");
    if (local === "") return undefined;
    try {
      if (!("dbus_connection_close" in dbus)) loadInto(dbus, "libdbus-1.so.3", SYMBOLS);
    } catch {
      return undefined;
    }
    const connection = dbus.dbus_connection_open_private(chars(local), null);
    return connection === null ? undefined : new Portal(connection);
  }

  /** Sends a call, and returns its serial. */
  #call([destination, object, face]: Target, method: string, ...strings: string[]): number {
    const message = dbus.dbus_message_new_method_call(chars(destination), chars(object), chars(face), chars(method));
    const iterator = new Uint8Array(ITERATOR_BYTES);
    dbus.dbus_message_iter_init_append(message, iterator);
    for (const text of strings) {
      // libdbus takes the address of a `char *`. With the text behind it in one block, neither is collected too soon.
      const block = Uint8Array.of(...new Uint8Array(8), ...chars(text));
      const start = new BigUint64Array(block.buffer, 0, 1);
      start[0] = Deno.UnsafePointer.value(Deno.UnsafePointer.of(block)) + 8n;
      dbus.dbus_message_iter_append_basic(iterator, STRING, block);
    }
    const serial = new Uint32Array(1);
    dbus.dbus_connection_send(this.#connection, message, serial);
    dbus.dbus_message_unref(message);
    return serial[0];
  }

  #receive(message: Deno.PointerObject): void {
    if (dbus.dbus_message_get_reply_serial(message) === this.#question) {
      this.#question = undefined;
      this.#take(argumentsOf(message)[0]);
    } else if (dbus.dbus_message_is_signal(message, chars(SETTINGS), chars("SettingChanged"))) {
      const [namespace, key, value] = argumentsOf(message);
      if (namespace === NAMESPACE && key === KEY) this.#take(value);
    }
  }

  #take(value: unknown): void {
    this.#scheme = typeof value === "number" ? SCHEMES[value] : undefined;
  }

  /** The preference as last heard, if there is one. It waits up to `patience` milliseconds for the first answer. */
  scheme(patience: number): "light" | "dark" | undefined {
    const deadline = performance.now() + patience;
    const connection = this.#connection;
    let wait: number;
    do {
      wait = this.#question === undefined ? 0 : Math.max(0, Math.ceil(deadline - performance.now()));
      dbus.dbus_connection_read_write(connection, wait);
      for (let message; (message = dbus.dbus_connection_pop_message(connection)) !== null;) {
        this.#receive(message);
        dbus.dbus_message_unref(message);
      }
    } while (wait > 0 && dbus.dbus_connection_get_is_connected(connection));
    return this.#scheme;
  }

  /** Disconnects. Call it once, and nothing after it. */
  close(): void {
    dbus.dbus_connection_close(this.#connection);
    dbus.dbus_connection_unref(this.#connection);
  }
}
