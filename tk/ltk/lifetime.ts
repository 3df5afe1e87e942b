/**
 * The application as ltk sees it. The first use starts it and shows its root window. Once it has ended, only what opens
 * a window starts another: any other call was meant for the one that is gone.
 */

import { ClosedError } from "../../ffi/internal.ts";
import { type Application, application, runningApplication } from "../app/application.ts";

let lastUsed: Application | undefined;

/** Whether the application that ltk used has ended, and no other has started. */
export function hasEnded(): boolean {
  return lastUsed !== undefined && runningApplication() === undefined;
}

/** The application, with its root window shown at the first use. It is started if there is none. */
export function openApplication(): Application {
  const app = application();
  if (app === lastUsed) return app;
  lastUsed = app;
  const hidden = !app.root.gone && app.ask("string", "::wm", "state", ".") === "withdrawn";
  if (hidden) app.run("::wm", "state", ".", "normal");
  return app;
}

/** The error for an action that comes after the end of its application. */
export function endedError(action: string): ClosedError {
  return new ClosedError(`Cannot ${action}: the application has ended, as its root window "." was destroyed`);
}

/** Like `openApplication`, but it throws instead of starting the application again. */
export function useApplication(action: string): Application {
  if (hasEnded()) throw endedError(action);
  return openApplication();
}

/** The version of Tk. It shows no window, and outlives the application. */
export function tkVersion(): string {
  return (lastUsed ?? application()).tkVersion;
}
