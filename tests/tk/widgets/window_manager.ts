// What a window manager does for a close button. Xvfb has none, so this sends its message over a connection of its own.

import { WINDOWS } from "../../support/platform.ts";
import { askToCloseOnWindows } from "../../support/windows_input.ts";

const CLIENT_MESSAGE = 33;

/** Sends WM_DELETE_WINDOW to the X window with this id, as `xdotool search` prints it. */
export function askToClose(id) {
  if (WINDOWS) return askToCloseOnWindows(id);
  const library = Deno.dlopen("libX11.so.6", {
    XOpenDisplay: { parameters: ["pointer"], result: "pointer" },
    XInternAtom: { parameters: ["pointer", "buffer", "i32"], result: "u64" },
    XSendEvent: { parameters: ["pointer", "u64", "i32", "i64", "buffer"], result: "i32" },
    XCloseDisplay: { parameters: ["pointer"], result: "i32" },
  });
  const x = library.symbols;
  const display = x.XOpenDisplay(null);
  const atom = (name) => x.XInternAtom(display, new TextEncoder().encode(`${name}\0`), 0);
  // An XClientMessageEvent, in 64-bit slots: type, serial, sent, display, window, message type, format and data.
  const event = new BigUint64Array(24);
  event.set([BigInt(CLIENT_MESSAGE), 0n, 1n, 0n, BigInt(id), atom("WM_PROTOCOLS"), 32n, atom("WM_DELETE_WINDOW")]);
  x.XSendEvent(display, BigInt(id), 0, 0n, event);
  x.XCloseDisplay(display);
  library.close();
}
