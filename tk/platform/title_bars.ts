/** Makes the title bars that Windows draws dark or light, which Tk has no setting for. */

import { afterEachDrain, darkenFrame } from "../../ffi/internal.ts";
import { framesOf, type PlatformApp } from "./platform_app.ts";

interface TitleBars {
  dark: boolean;
  /** The frames that have been made dark, by path. Tk replaces a window's frame whenever its kind of border changes. */
  darkened: Map<string, bigint>;
}

const all = new WeakMap<PlatformApp, TitleBars>();

function update(app: PlatformApp, bars: TitleBars): void {
  if ((!bars.dark && bars.darkened.size === 0) || !app.windows.exists(".")) return;
  for (const path of bars.darkened.keys()) if (!app.toplevels.has(path)) bars.darkened.delete(path);
  for (const [path, frame] of framesOf(app)) {
    if ((bars.darkened.get(path) === frame) === bars.dark) continue;
    darkenFrame(frame, bars.dark);
    if (bars.dark) bars.darkened.set(path, frame);
    else bars.darkened.delete(path);
  }
}

/** Sets the title bars of the windows that are shown, and of those shown later. Other systems colour their own. */
export function darkenTitleBars(app: PlatformApp, dark: boolean): void {
  if (app.windowingSystem !== "win32") return;
  if (!all.has(app)) {
    all.set(app, { dark, darkened: new Map() });
    app.interp.onClose(afterEachDrain(() => update(app, all.get(app)!)));
  }
  update(app, Object.assign(all.get(app)!, { dark }));
}
