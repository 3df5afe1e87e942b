/** D-Bus messages as plain objects. */

import { describe } from "../base/checks.ts";
import { type BusValues, readBusValues, writeBusValues } from "./bus_values.ts";
import { busText, busTextAt, dbus } from "./libdbus.ts";

/** The kinds of message, by their numbers in the protocol. */
const KINDS = ["invalid", "call", "reply", "error", "signal"] as const;

/** A message that has arrived. A name that it lacks is `""`. */
export interface BusMessage {
  readonly kind: typeof KINDS[number];
  readonly serial: number;
  /** The serial of the call that it answers. */
  readonly replyTo: number;
  /** The unique name of the connection that sent it, such as `:1.7`. */
  readonly sender: string;
  readonly path: string;
  readonly interface: string;
  readonly member: string;
  readonly errorName: string;
  readonly values: unknown[];
}

/** What a message to send says, apart from its values. */
export type BusHeader =
  & Pick<BusMessage, "kind">
  & Partial<Pick<BusMessage, "replyTo" | "path" | "interface" | "member" | "errorName"> & { destination: string }>;

/** Each name in a header, with the function that checks it and the one that sets it. */
const NAMES = [
  ["destination", "dbus_validate_bus_name", "dbus_message_set_destination"],
  ["path", "dbus_validate_path", "dbus_message_set_path"],
  ["interface", "dbus_validate_interface", "dbus_message_set_interface"],
  ["member", "dbus_validate_member", "dbus_message_set_member"],
  ["errorName", "dbus_validate_interface", "dbus_message_set_error_name"],
] as const;

/** Queues a message on a connection, and returns its serial. Throws if it is malformed. */
export function sendBusMessage(connection: Deno.PointerObject, header: BusHeader, values: BusValues): number {
  const message = dbus.dbus_message_new(KINDS.indexOf(header.kind))!;
  try {
    for (const [field, check, set] of NAMES) {
      const name = header[field];
      if (name === undefined) continue;
      if (dbus[check](busText(name), null) === 0) {
        throw new TypeError(`Cannot send the message: ${describe(name)} is no valid D-Bus ${field}`);
      }
      dbus[set](message, busText(name));
    }
    if (header.replyTo) dbus.dbus_message_set_reply_serial(message, header.replyTo);
    writeBusValues(message, values);
    const serial = new Uint32Array(1);
    dbus.dbus_connection_send(connection, message, serial);
    return serial[0];
  } finally {
    dbus.dbus_message_unref(message);
  }
}

/** Takes the next message that a connection has read, if there is one. */
export function takeBusMessage(connection: Deno.PointerObject): BusMessage | undefined {
  const message = dbus.dbus_connection_pop_message(connection);
  if (message === null) return undefined;
  try {
    return {
      kind: KINDS[dbus.dbus_message_get_type(message)] ?? "invalid",
      serial: dbus.dbus_message_get_serial(message),
      replyTo: dbus.dbus_message_get_reply_serial(message),
      sender: busTextAt(dbus.dbus_message_get_sender(message)),
      path: busTextAt(dbus.dbus_message_get_path(message)),
      interface: busTextAt(dbus.dbus_message_get_interface(message)),
      member: busTextAt(dbus.dbus_message_get_member(message)),
      errorName: busTextAt(dbus.dbus_message_get_error_name(message)),
      values: readBusValues(message),
    };
  } finally {
    dbus.dbus_message_unref(message);
  }
}
