/** Shows the file chooser of a Linux desktop as a modal dialog of the application. */

import { askPortal, environmentOf, type PortalAnswer, type PortalQuestion, SessionBus } from "../../ffi/desktop/mod.ts";
import { hold, outerWindowId } from "../../ffi/internal.ts";
import type { Application } from "../app/application.ts";
import { reportError } from "../command/handler_errors.ts";

/** An unseen window takes the grab and the keyboard, as one of Tk's dialogs would. */
const BLOCK_INPUT = [
  "blocker",
  `
    frame $blocker -takefocus 0
    bindtags $blocker $blocker
    place $blocker -x -9 -y -9 -width 1 -height 1 -bordermode ignore
    update idletasks
    catch {::tk::SetFocusGrab $blocker $blocker}
`,
];

/** Gives the absolute path of a folder, or nothing if there is no such folder. */
const FOLDER = ["path", "if {$path ne {} && ![catch {file isdirectory $path} is] && $is} {file normalize $path}"];

/** The bus that a portal for this screen would be on. On a forwarded display it would show on the wrong machine. */
function connect(app: Application): SessionBus | undefined {
  const isLocal = /^(unix)?:/.test(environmentOf(app.interp, "DISPLAY"));
  return app.windowingSystem === "x11" && isLocal ? SessionBus.open(app.interp, reportError) : undefined;
}

async function ask(
  app: Application,
  bus: SessionBus,
  question: Omit<PortalQuestion, "owner">,
  parent: string,
  signal: AbortSignal | undefined,
): Promise<PortalAnswer | undefined> {
  const { promise: cancelled, resolve } = Promise.withResolvers<void>();
  const cancel = () => resolve();
  const letGo = hold();
  let blocker: string | undefined;
  try {
    signal?.addEventListener("abort", cancel);
    const modal = app.ask("string", "::grab", "current", ".");
    const owner = modal === "" ? parent : app.ask("string", "::winfo", "toplevel", modal);
    const isShown = app.ask("boolean", "::winfo", "viewable", owner);
    blocker = app.windows.freshPath(owner);
    if (isShown) app.run("::apply", BLOCK_INPUT, blocker);
    else app.run("::frame", blocker);
    app.windows.get(blocker).ended().then(cancel);
    const answer = await askPortal(bus, {
      ...question,
      folder: app.ask("string", "::apply", FOLDER, question.folder),
      owner: isShown ? outerWindowId(app.interp, owner) : undefined,
    }, cancelled);
    return app.ended ? { paths: [] } : answer;
  } finally {
    signal?.removeEventListener("abort", cancel);
    bus.close();
    letGo();
    if (blocker !== undefined && !app.ended) app.run("::tk::RestoreFocusGrab", blocker, blocker);
  }
}

/**
 * Asks through the desktop's portal. Gives `undefined`, at once or as the promise's value, if there is none. An abort,
 * or the end of the parent, closes the chooser as a cancel does.
 */
export function askDesktop(
  app: Application,
  question: Omit<PortalQuestion, "owner">,
  parent: string,
  signal: AbortSignal | undefined,
): Promise<PortalAnswer | undefined> | undefined {
  const bus = connect(app);
  return bus && ask(app, bus, question, parent, signal);
}
