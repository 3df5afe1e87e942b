/** Shows an application's errors in Tk's error box, and hears of those of its background scripts. */

import { defineCommand, messageOf, type RawInterp, startTask } from "../../ffi/internal.ts";
import { reportError, showErrorsWith } from "../command/handler_errors.ts";

/** Errors that follow each other more closely than this are one fault, and get one box. */
const QUIET_MS = 3000;
const MAX_MESSAGE = 2000;

const SHOW = [
  "message details",
  `
    auto_load ::tk::dialog::error::bgerror
    set ::errorInfo $details
    catch {::tk::dialog::error::bgerror $message}
`,
];

/** Takes charge of an application's errors until its interpreter closes. */
export function handleErrorsOf(interp: RawInterp): void {
  let open = false;
  let lastError = -Infinity;
  showErrorsWith(interp, (error, report) => {
    const quiet = performance.now() - lastError > QUIET_MS;
    lastError = performance.now();
    if (open || !quiet) return;
    open = true;
    // Not from inside the handler that failed, which may be in the middle of a window's destruction.
    Promise.resolve()
      .then(() => startTask(interp, ["::apply", SHOW, messageOf(error).slice(0, MAX_MESSAGE), report], "none"))
      .catch(() => {})
      .then(() => open = false);
  });

  defineCommand(interp, "::denotk::background", (words) => {
    const options = words.at(1, { dict: "string" });
    const code = options.get("-code");
    const message = code === "1" ? words.at(0, "string") : `a background script ended with code ${code}`;
    // Work that was pending when the main window went has done nothing wrong.
    if (message.endsWith("application has been destroyed")) return;
    const errorCode = options.get("-errorcode") ?? "NONE";
    const parts = interp.invoke("::lrange", [errorCode, 0, "end"], { list: "string" }) as string[];
    reportError(interp.exceptions.build(message, options.get("-errorinfo"), parts));
  });
  interp.invoke("::interp", ["bgerror", "", "::denotk::background"], "none");
}
