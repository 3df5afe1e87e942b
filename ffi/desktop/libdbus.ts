/** The functions of libdbus, the desktop's own library for its message bus. None of them calls back into JavaScript. */

import { loadInto } from "../sys/dlopen.ts";
import { type Bound, plain } from "../sys/symbols.ts";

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
  dbus_connection_open_private: plain(CONNECTION, TEXT, "pointer"),
  dbus_connection_get_unix_fd: plain(INT, CONNECTION, "buffer"),
  dbus_connection_get_is_authenticated: plain(INT, CONNECTION),
  dbus_connection_get_is_connected: plain(INT, CONNECTION),
  dbus_connection_has_messages_to_send: plain(INT, CONNECTION),
  dbus_connection_send: plain(INT, CONNECTION, MESSAGE, "buffer"),
  dbus_connection_read_write: plain(INT, CONNECTION, INT),
  dbus_connection_pop_message: plain(MESSAGE, CONNECTION),
  dbus_connection_close: plain(VOID, CONNECTION),
  dbus_connection_unref: plain(VOID, CONNECTION),

  dbus_message_new: plain(MESSAGE, INT),
  dbus_message_unref: plain(VOID, MESSAGE),
  dbus_message_get_type: plain(INT, MESSAGE),
  dbus_message_get_serial: plain(UINT, MESSAGE),
  dbus_message_get_reply_serial: plain(UINT, MESSAGE),
  dbus_message_get_sender: plain(CHARS, MESSAGE),
  dbus_message_get_path: plain(CHARS, MESSAGE),
  dbus_message_get_interface: plain(CHARS, MESSAGE),
  dbus_message_get_member: plain(CHARS, MESSAGE),
  dbus_message_get_error_name: plain(CHARS, MESSAGE),
  dbus_message_set_reply_serial: plain(INT, MESSAGE, UINT),
  dbus_message_set_destination: plain(INT, MESSAGE, TEXT),
  dbus_message_set_path: plain(INT, MESSAGE, TEXT),
  dbus_message_set_interface: plain(INT, MESSAGE, TEXT),
  dbus_message_set_member: plain(INT, MESSAGE, TEXT),
  dbus_message_set_error_name: plain(INT, MESSAGE, TEXT),

  dbus_message_iter_init: plain(INT, MESSAGE, ITERATOR),
  dbus_message_iter_get_arg_type: plain(INT, ITERATOR),
  dbus_message_iter_get_element_type: plain(INT, ITERATOR),
  dbus_message_iter_get_basic: plain(VOID, ITERATOR, "buffer"),
  dbus_message_iter_get_fixed_array: plain(VOID, ITERATOR, "buffer", "buffer"),
  dbus_message_iter_recurse: plain(VOID, ITERATOR, ITERATOR),
  dbus_message_iter_next: plain(INT, ITERATOR),
  dbus_message_iter_init_append: plain(VOID, MESSAGE, ITERATOR),
  dbus_message_iter_append_basic: plain(INT, ITERATOR, INT, "buffer"),
  dbus_message_iter_append_fixed_array: plain(INT, ITERATOR, INT, "buffer", INT),
  dbus_message_iter_open_container: plain(INT, ITERATOR, INT, TEXT, ITERATOR),
  dbus_message_iter_close_container: plain(INT, ITERATOR, ITERATOR),
  dbus_message_iter_abandon_container: plain(VOID, ITERATOR, ITERATOR),

  // libdbus aborts the process when it is given a malformed name or signature, so each is checked first.
  dbus_signature_validate: plain(INT, TEXT, "pointer"),
  dbus_validate_bus_name: plain(INT, TEXT, "pointer"),
  dbus_validate_path: plain(INT, TEXT, "pointer"),
  dbus_validate_interface: plain(INT, TEXT, "pointer"),
  dbus_validate_member: plain(INT, TEXT, "pointer"),
};

/** The functions. Empty until `loadDbus` has succeeded. */
export const dbus = {} as Bound<typeof SYMBOLS>;

let loaded = false;

/** Loads the functions, unless they are loaded. Returns whether the system has them. */
export function loadDbus(): boolean {
  try {
    if (!loaded) loadInto(dbus, "libdbus-1.so.3", SYMBOLS);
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
export function textAt(chars: Deno.PointerValue): string {
  return chars === null ? "" : Deno.UnsafePointerView.getCString(chars);
}
