import type { Runner } from "../command/runner.ts";

/** As much of the application as this folder needs. */
export interface PlatformApp extends Runner {
  readonly toplevels: ReadonlySet<string>;
  readonly windowingSystem: string;
}

/** The handles of the frames that Windows has drawn round the application's windows, by path. */
export function framesOf(app: PlatformApp): Map<string, bigint> {
  const frames = new Map<string, bigint>();
  for (const path of app.toplevels) {
    // `wm forget` makes a toplevel a plain frame.
    if (!app.windows.exists(path) || app.ask("string", "::winfo", "toplevel", path) !== path) continue;
    if (app.ask("string", "::wm", "state", path) === "withdrawn") continue;
    frames.set(path, BigInt(app.ask("string", "::wm", "frame", path)));
  }
  return frames;
}
