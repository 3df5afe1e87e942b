/**
 * A connection to the desktop session's D-Bus: calls, signals, and objects of our own. Its socket is one more file in
 * Tcl's event loop, so nothing blocks and no permission is needed. It does not keep the process alive; `hold` does.
 */

import { messageOf } from "../base/errors.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import { libc } from "../sys/libc.ts";
import { c, loadTcl, tcl9 } from "../sys/load.ts";
import { makeRoom } from "../sys/low_descriptors.ts";
import { addressOf, native } from "../sys/memory.ts";
import { watchedRun } from "../sys/watched_run.ts";
import { type BusHeader, type BusMessage, sendBusMessage, takeBusMessage } from "./bus_message.ts";
import type { BusValues } from "./bus_values.ts";
import { busText, dbus, LIBDBUS, loadDbus } from "./libdbus.ts";

/** An interface of another program's object. */
export interface BusTarget {
  readonly destination: string;
  readonly path: string;
  readonly interface: string;
}

/** Which signals to hear. `arg0` is the first value, if that is a string. */
export interface SignalFilter {
  readonly interface: string;
  readonly member: string;
  readonly path?: string;
  readonly arg0?: string;
}

/** Answers a call to an object of ours with the values of the reply, or with `undefined` if it has no such method. */
export type BusObject = (call: BusMessage) => BusValues | undefined;

/** The other side's refusal of a call, or the loss of the connection. */
export class BusError extends Error {
  override name = "BusError";

  /** `code` is D-Bus's name for the error, such as `org.freedesktop.DBus.Error.ServiceUnknown`. */
  constructor(readonly code: string, member: string, reason: string) {
    super(`Cannot call ${member} on the session bus: ${reason}`);
  }
}

/** The bus itself, which hands out names. */
export const BUS_DAEMON: BusTarget = {
  destination: "org.freedesktop.DBus",
  path: "/org/freedesktop/DBus",
  interface: "org.freedesktop.DBus",
};

const ERRORS = "org.freedesktop.DBus.Error";
const F_DUPFD_CLOEXEC = 1030;
const TCL_READABLE = 2;
const TCL_WRITABLE = 4;
/** Each turn takes one step of the login. After reading a line, libdbus has one of its own to write. */
const LOGIN_TURNS = 4;

const readers = new CallbackTable<() => void>("buses");

// Tcl_FileProc.
const fileProc = new SharedCallback({ parameters: ["i32", "i32"], result: "void" }, (id) => {
  try {
    readers.get(id)?.();
  } catch { /* Tcl has no way to hear of it. */ }
});

/** An environment variable, or `""`. Tcl reads it, so no permission is needed. */
export function environmentOf(interp: RawInterp, name: string): string {
  return interp.invoke(
    "::apply",
    [["name", "if {[info exists ::env($name)]} {set ::env($name)}"], name],
    "string",
  ) as string;
}

/** The session's addresses on this machine. Other kinds would have libdbus run a program, or use the network. */
function localAddresses(interp: RawInterp): string {
  const folder = environmentOf(interp, "XDG_RUNTIME_DIR");
  const escaped = new TextEncoder().encode(folder).toHex().replace(/../g, "%$&");
  const all = environmentOf(interp, "DBUS_SESSION_BUS_ADDRESS") || (folder && `unix:path=${escaped}/bus`);
  return all.split(";").filter((address) => address.startsWith("unix:")).join(";");
}

/** A private connection. Closing it gives up its names, and has other programs drop what they held for it. */
export class SessionBus implements Disposable {
  readonly #interp: RawInterp;
  readonly #report: (error: unknown) => void;
  readonly #socket: number;
  readonly #id: number;
  readonly #forget: () => void;
  readonly #awaited = new Map<number, (reply: BusMessage | undefined) => void>();
  readonly #listeners = new Set<(signal: BusMessage) => void>();
  readonly #objects = new Map<string, BusObject>();
  readonly #closing = Promise.withResolvers<void>();
  #connection: Deno.PointerObject | undefined;

  private constructor(interp: RawInterp, connection: Deno.PointerObject, report: (error: unknown) => void) {
    this.#interp = interp;
    this.#connection = connection;
    this.#report = report;
    const socket = new Int32Array(1);
    dbus.dbus_connection_get_unix_fd(connection, socket);
    // libdbus closes its descriptor when the bus goes, and Tcl 9 aborts if one that it watches is closed.
    this.#socket = libc.fcntl(socket[0], F_DUPFD_CLOEXEC, 0n);
    this.#id = readers.add(() => this.#exchange(0));
    const cancels = [
      interp.onClose(() => this.close()),
      watchedRun?.callAtRestart(loadTcl().path, ["Tcl_DeleteFileHandler"], this.#socket),
      watchedRun?.callAtRestart(LIBDBUS, ["dbus_connection_close", "dbus_connection_unref"], addressOf(connection)),
      watchedRun?.closeAtRestart(this.#socket),
    ];
    this.#forget = () => cancels.forEach((cancel) => cancel?.());
    this.ask(BUS_DAEMON, "Hello");
  }

  /**
   * Connects, until `close` or the interpreter's end. Gives `undefined` if there is no bus, or no libdbus. What a
   * listener or an object throws goes to `report`.
   */
  static open(interp: RawInterp, report: (error: unknown) => void): SessionBus | undefined {
    const addresses = Deno.build.os === "linux" ? localAddresses(interp) : "";
    if (addresses === "" || !loadDbus()) return undefined;
    // Tcl 8.6 cannot wait on a high descriptor.
    if (!tcl9 && !makeRoom(2)) return undefined;
    const connection = dbus.dbus_connection_open_private(busText(addresses), null);
    return connection === null ? undefined : new SessionBus(interp, connection, report);
  }

  /** Resolves when the connection has been closed, from either end. */
  get closed(): Promise<void> {
    return this.#closing.promise;
  }

  /** Calls a method, and gives `answered` the reply or the error, or `undefined` if the connection closes first. */
  ask(target: BusTarget, member: string, values: BusValues = [""], answered?: (reply?: BusMessage) => void): void {
    const serial = this.#send({ kind: "call", ...target, member }, values);
    if (serial === undefined) answered?.();
    else if (answered !== undefined) this.#awaited.set(serial, answered);
  }

  /** Calls a method, and resolves to the values of its reply. Rejects with a `BusError`, or after `timeout` ms. */
  async call(target: BusTarget, member: string, values?: BusValues, timeout = 25_000): Promise<unknown[]> {
    const { promise, resolve, reject } = Promise.withResolvers<BusMessage | undefined>();
    this.ask(target, member, values, resolve);
    const late = () => reject(new BusError(`${ERRORS}.NoReply`, member, `there was no answer in ${timeout} ms`));
    const timer = setTimeout(late, timeout);
    const reply = await promise.finally(() => clearTimeout(timer));
    if (reply === undefined) throw new BusError(`${ERRORS}.Disconnected`, member, "the connection is closed");
    if (reply.kind === "error") throw new BusError(reply.errorName, member, String(reply.values[0] ?? reply.errorName));
    return reply.values;
  }

  /** Calls `listener` for each signal that passes a filter, until the result is disposed of. */
  onSignal(filter: SignalFilter, listener: (signal: BusMessage) => void): Disposable {
    const terms = Object.entries({ type: "signal", ...filter }).filter(([, value]) => value !== undefined);
    const rule = terms.map(([key, value]) => `${key}='${value.replaceAll("'", "'\\''")}'`).join(",");
    const filtered = (signal: BusMessage): void => {
      const { path = signal.path, arg0 = signal.values[0] } = filter;
      if (signal.interface !== filter.interface || signal.member !== filter.member) return;
      if (signal.path === path && Object.is(signal.values[0], arg0)) listener(signal);
    };
    this.ask(BUS_DAEMON, "AddMatch", ["s", rule]);
    this.#listeners.add(filtered);
    return {
      [Symbol.dispose]: () => {
        if (this.#listeners.delete(filtered)) this.ask(BUS_DAEMON, "RemoveMatch", ["s", rule]);
      },
    };
  }

  /** Calls `listener` whenever a name changes hands, with its new owner or `""`. */
  onOwner(name: string, listener: (owner: string) => void): Disposable {
    const filter = { interface: BUS_DAEMON.interface, member: "NameOwnerChanged", arg0: name };
    return this.onSignal(filter, ({ values }) => listener(String(values[2])));
  }

  /** Has `object` answer the calls to a path, until the result is disposed of. */
  serve(path: string, object: BusObject): Disposable {
    this.#objects.set(path, object);
    return { [Symbol.dispose]: () => void (this.#objects.get(path) === object && this.#objects.delete(path)) };
  }

  /** Sends a signal from an object of ours. */
  emit(from: Omit<BusTarget, "destination">, member: string, values: BusValues = [""]): void {
    this.#send({ kind: "signal", path: from.path, interface: from.interface, member }, values);
  }

  /** Blocks, and handles messages, until `done` holds or `patience` milliseconds have passed. */
  blockUntil(done: () => boolean, patience: number): void {
    const deadline = performance.now() + patience;
    for (let left = patience; left > 0 && this.#connection && !done(); left = deadline - performance.now()) {
      this.#exchange(Math.ceil(left));
    }
  }

  /** Disconnects, if that has not happened. Calls that await an answer fail. */
  close(): void {
    const connection = this.#connection;
    if (connection === undefined) return;
    this.#connection = undefined;
    this.#forget();
    readers.delete(this.#id);
    c.Tcl_DeleteFileHandler!(this.#socket);
    libc.close(this.#socket);
    dbus.dbus_connection_close(connection);
    dbus.dbus_connection_unref(connection);
    for (const answered of this.#awaited.values()) this.#safely(() => answered(undefined));
    for (const collection of [this.#awaited, this.#listeners, this.#objects]) collection.clear();
    this.#closing.resolve();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #send(header: BusHeader, values: BusValues): number | undefined {
    if (this.#connection === undefined) return undefined;
    const serial = sendBusMessage(this.#connection, header, values);
    this.#watch(this.#connection);
    return this.#connection && serial;
  }

  #watch(connection: Deno.PointerObject): void {
    const isLoggedIn = () => dbus.dbus_connection_get_is_authenticated(connection) !== 0;
    const wasLoggedIn = isLoggedIn();
    for (let turn = 0; turn < LOGIN_TURNS && !isLoggedIn(); turn++) dbus.dbus_connection_read_write(connection, 0);
    if (!dbus.dbus_connection_get_is_connected(connection)) return this.close();
    // The turn that ends the login may also have read a message, which one more event will hand out.
    const hasWork = wasLoggedIn ? dbus.dbus_connection_has_messages_to_send(connection) !== 0 : isLoggedIn();
    const mask = hasWork ? TCL_READABLE | TCL_WRITABLE : TCL_READABLE;
    this.#interp.use(() => c.Tcl_CreateFileHandler!(this.#socket, mask, native(fileProc.address), native(this.#id)));
  }

  /** Reads and writes what it can, waiting up to `wait` milliseconds for the chance, and hands out what has come. */
  #exchange(wait: number): void {
    if (this.#connection === undefined) return;
    dbus.dbus_connection_read_write(this.#connection, wait);
    // A listener may close the connection.
    for (let message; this.#connection && (message = takeBusMessage(this.#connection));) this.#deliver(message);
    if (this.#connection) this.#watch(this.#connection);
  }

  #deliver(message: BusMessage): void {
    if (message.kind === "call") return this.#answer(message);
    if (message.kind === "signal") return [...this.#listeners].forEach((hear) => this.#safely(() => hear(message)));
    const answered = this.#awaited.get(message.replyTo);
    this.#awaited.delete(message.replyTo);
    this.#safely(() => answered?.(message));
  }

  #answer(call: BusMessage): void {
    const to = { destination: call.sender, replyTo: call.serial };
    const refuse = (name: string, why: string) =>
      this.#send({ kind: "error", ...to, errorName: `${ERRORS}.${name}` }, ["s", why]);
    try {
      const values = this.#objects.get(call.path)?.(call);
      if (values === undefined) refuse("UnknownMethod", `${call.path} has no method ${call.member}`);
      else this.#send({ kind: "reply", ...to }, values);
    } catch (error) {
      refuse("Failed", messageOf(error));
      this.#report(error);
    }
  }

  #safely(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#report(error);
    }
  }
}
