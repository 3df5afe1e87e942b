/** Keeps the process alive while one of an application's windows is shown, whoever showed it. */

import { afterEachDrain, hold, type RawInterp } from "../../ffi/internal.ts";
import { noteShown } from "./quiet_end.ts";

/** Checks `toplevels` after each drain of the event loop, which follows every change, until the interpreter closes. */
export function keepAliveWhileShown(interp: RawInterp, toplevels: ReadonlySet<string>): void {
  let letGo: (() => void) | undefined;

  function isShown(path: string): boolean {
    try {
      return interp.invoke("::wm", ["state", path], "string") !== "withdrawn";
    } catch {
      // `wm forget` has made it a plain frame.
      return false;
    }
  }

  function update(shown: boolean): void {
    if (shown) noteShown();
    if (shown) return void (letGo ??= hold());
    letGo?.();
    letGo = undefined;
  }

  const stop = afterEachDrain(() => update(toplevels.values().some(isShown)));
  interp.onClose(() => {
    stop();
    update(false);
  });
}
