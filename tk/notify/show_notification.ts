/** Shows a notification in the desktop's way, or else in a window of our own. */

import { BusError, SessionBus } from "../../ffi/desktop/mod.ts";
import { hold } from "../../ffi/internal.ts";
import { NotificationAreaIcon } from "../../ffi/shell/tray/mod.ts";
import { type Application, application } from "../app/application.ts";
import { ScriptHandler, withScript } from "../command/callbacks.ts";
import { reportError } from "../command/handler_errors.ts";
import { builtIdentity } from "../desktop/built_identity.ts";
import { programName } from "../desktop/identity.ts";
import { showFloatingNote } from "./floating_note.ts";

const DAEMON = {
  destination: "org.freedesktop.Notifications",
  path: "/org/freedesktop/Notifications",
  interface: "org.freedesktop.Notifications",
};
const SHOWN_MS = 6000, PATIENCE_MS = 5000, MARGIN = 16;

/** A plain blue dot, for the icon that a notification on Windows must come from. */
const DOT = `{} {
  set photo [image create photo -width 16 -height 16]
  foreach {inset top bottom} {5 1 15 3 2 14 2 3 13 1 5 11} { $photo put #3b7ddd -to $inset $top [expr {16 - $inset}] $bottom }
  try { $photo data -format png } finally { image delete $photo }
}`;

/** The notes of our own that are on the screen. */
const notes = new WeakMap<Application, string[]>();

async function askDaemon(app: Application, title: string, body: string): Promise<boolean> {
  using bus = SessionBus.open(app.interp, reportError);
  if (bus === undefined) return false;
  try {
    const [abilities] = await bus.call(DAEMON, "GetCapabilities", undefined, PATIENCE_MS) as [string[]];
    // A title is never markup.
    const escape = (character: string) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[character]!;
    const text = abilities.includes("body-markup") ? body.replace(/[&<>]/g, escape) : body;
    const { id, title: name } = builtIdentity() ?? { id: programName() };
    await bus.call(DAEMON, "Notify", ["susssasa{sv}i", name ?? id, 0, id, title, text, [], {}, -1], PATIENCE_MS);
    return true;
  } catch (error) {
    if (error instanceof BusError) return false;
    throw error;
  }
}

/** Windows takes a notification away with its icon, so the icon stays for a while, and keeps the process alive. */
function askWindows(app: Application, title: string, body: string): boolean {
  const icon = new NotificationAreaIcon();
  const built = builtIdentity()?.icons.at(-1);
  const png = built === undefined ? app.ask("bytes", "::apply", DOT) : Uint8Array.fromBase64(built);
  if (!icon.show(png, title) || !icon.notify(title, body)) return icon.close(), false;
  const owner = app.root.child();
  owner.add({ free: hold() });
  owner.add({ free: app.interp.onClose(() => icon.close()) });
  owner.add({ free: () => icon.close() });
  withScript(owner, undefined, new ScriptHandler(() => owner.free()), (script) => app.run("::after", SHOWN_MS, script));
  return true;
}

function showOwn(app: Application, title: string, body: string): void {
  const shown = notes.get(app)?.filter((path) => app.windows.exists(path)) ?? [];
  const margin = MARGIN * app.screenScale;
  const bottomOf = (path: string) =>
    Number(app.ask("string", "::wm", "geometry", path).split("+").at(-1)) +
    app.ask("number", "::winfo", "reqheight", path);
  app.run("::update", "idletasks");
  const below = Math.max(margin, ...shown.map(bottomOf)) + margin / 2;
  const path = showFloatingNote(app, title, body, (width, height, across, down) => [
    across - width - margin,
    below + height > down ? margin : below,
  ]);
  notes.set(app, [...shown, path]);
  const close = new ScriptHandler(() => app.run("::destroy", path));
  withScript(app.windows.get(path), undefined, close, (script) => app.run("::after", SHOWN_MS, script));
}

/** Shows a notification. Its texts hold no NUL and no half of a surrogate pair. */
export async function showNotification(title: string, body: string): Promise<void> {
  const app = application();
  if (app.windowingSystem === "win32" ? askWindows(app, title, body) : await askDaemon(app, title, body)) return;
  if (!app.ended) showOwn(app, title, body);
}
