/** The functions of libdbus, the desktop's own library for its message bus. None of them calls back into JavaScript. */

import { loadInto } from "../sys/dlopen.ts";
import { type Bound, seldom } from "../sys/symbols.ts";

const VOID = "void";
const INT = "i32";
const UINT = "u32";
/** `DBusConnection *` */
const CONNECTION = "pointer";
/** `DBusMessage *` */
const MESSAGE = "pointer";
/** `DBusMessageIter *`, in a typed array */
const ITERATOR = "buffer";
/** A `char *` that we give, and one that libdbus gives */
const TEXT = "buffer";
const CHARS = "pointer";

const SYMBOLS = {
  dbus_connection_open_private: seldom(CONNECTION, TEXT, "pointer"),
  dbus_connection_get_unix_fd: seldom(INT, CONNECTION, "buffer"),
  dbus_connection_get_is_authenticated: seldom(INT, CONNECTION),
  dbus_connection_get_is_connected: seldom(INT, CONNECTION),
  dbus_connection_has_messages_to_send: seldom(INT, CONNECTION),
  dbus_connection_send: seldom(INT, CONNECTION, MESSAGE, "buffer"),
  dbus_connection_read_write: seldom(INT, CONNECTION, INT),
  dbus_connection_pop_message: seldom(MESSAGE, CONNECTION),
  dbus_connection_close: seldom(VOID, CONNECTION),
  dbus_connection_unref: seldom(VOID, CONNECTION),

  dbus_message_new: seldom(MESSAGE, INT),
  dbus_message_unref: seldom(VOID, MESSAGE),
  dbus_message_get_type: seldom(INT, MESSAGE),
  dbus_message_get_serial: seldom(UINT, MESSAGE),
  dbus_message_get_reply_serial: seldom(UINT, MESSAGE),
  dbus_message_get_sender: seldom(CHARS, MESSAGE),
  dbus_message_get_path: seldom(CHARS, MESSAGE),
  dbus_message_get_interface: seldom(CHARS, MESSAGE),
  dbus_message_get_member: seldom(CHARS, MESSAGE),
  dbus_message_get_error_name: seldom(CHARS, MESSAGE),
  dbus_message_set_reply_serial: seldom(INT, MESSAGE, UINT),
  dbus_message_set_destination: seldom(INT, MESSAGE, TEXT),
  dbus_message_set_path: seldom(INT, MESSAGE, TEXT),
  dbus_message_set_interface: seldom(INT, MESSAGE, TEXT),
  dbus_message_set_member: seldom(INT, MESSAGE, TEXT),
  dbus_message_set_error_name: seldom(INT, MESSAGE, TEXT),

  dbus_message_iter_init: seldom(INT, MESSAGE, ITERATOR),
  dbus_message_iter_get_arg_type: seldom(INT, ITERATOR),
  dbus_message_iter_get_element_type: seldom(INT, ITERATOR),
  dbus_message_iter_get_basic: seldom(VOID, ITERATOR, "buffer"),
  dbus_message_iter_get_fixed_array: seldom(VOID, ITERATOR, "buffer", "buffer"),
  dbus_message_iter_recurse: seldom(VOID, ITERATOR, ITERATOR),
  dbus_message_iter_next: seldom(INT, ITERATOR),
  dbus_message_iter_init_append: seldom(VOID, MESSAGE, ITERATOR),
  dbus_message_iter_append_basic: seldom(INT, ITERATOR, INT, "buffer"),
  dbus_message_iter_append_fixed_array: seldom(INT, ITERATOR, INT, "buffer", INT),
  dbus_message_iter_open_container: seldom(INT, ITERATOR, INT, TEXT, ITERATOR),
  dbus_message_iter_close_container: seldom(INT, ITERATOR, ITERATOR),
  dbus_message_iter_abandon_container: seldom(VOID, ITERATOR, ITERATOR),

  // libdbus aborts the process when it is given a malformed name or signature, so each is checked first.
  dbus_signature_validate: seldom(INT, TEXT, "pointer"),
  dbus_validate_bus_name: seldom(INT, TEXT, "pointer"),
  dbus_validate_path: seldom(INT, TEXT, "pointer"),
  dbus_validate_interface: seldom(INT, TEXT, "pointer"),
  dbus_validate_member: seldom(INT, TEXT, "pointer"),
};

/** The functions. Empty until `loadDbus` has succeeded. */
export const dbus = {} as Bound<typeof SYMBOLS>;

/** The name of the library. */
export const LIBDBUS = "libdbus-1.so.3";

let loaded = false;

/** Loads the functions, unless they are loaded. Returns whether the system has them. */
export function loadDbus(): boolean {
  try {
    if (!loaded) loadInto(dbus, LIBDBUS, SYMBOLS);
    return loaded = true;
  } catch {
    return false;
  }
}

/** Text as libdbus takes it. It cannot hold a NUL, which becomes U+FFFD as half a surrogate pair does. */
export function busText(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text.replaceAll("\0", "\ufffd")}\0`);
}

/** Text that libdbus gave, or `""` for none. */
export function busTextAt(chars: Deno.PointerValue): string {
  return chars === null ? "" : Deno.UnsafePointerView.getCString(chars);
}
