// Preloaded beside a block of the manual, to stand in for the user who closes its windows.

import { runningApplication } from "../../tk/app/application.ts";

/** How long a block gets to draw once its last line has run, and how long it may take to get there. */
const [LINGER_MS, PATIENCE_MS] = [100, 2000];
const STEP_MS = 20;

// Counting steps, and not time, gives a block longer on a busy machine.
let waited = 0;

Deno.unrefTimer(setInterval(() => {
  const app = runningApplication();
  waited = app === undefined ? 0 : waited + STEP_MS;
  if (waited < (globalThis.blockHasEnded ? LINGER_MS : PATIENCE_MS)) return;
  waited = 0;
  const isShown = (path) => app.ask("string", "::wm", "state", path) !== "withdrawn";
  // A dialog of Windows' is no window of Tk's, so there a block that still waits is taken to have one open.
  const hasDialog = Deno.build.os === "windows" && !globalThis.blockHasEnded;
  if (hasDialog || app.toplevels.values().some(isShown)) app.run("::destroy", ".");
}, STEP_MS));
