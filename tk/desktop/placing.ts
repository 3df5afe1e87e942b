/** Centres a window over another, or on its monitor. */

import { frameExtents, listMonitors, type PixelRegion, screenPosition, workArea } from "../../ffi/internal.ts";
import { boxOf, type DesktopApp, isViewable } from "./desktop_app.ts";

type Point = readonly [x: number, y: number];

const middleOf = ({ x, y, width, height }: PixelRegion): Point => [x + width / 2, y + height / 2];

function middleOfWindow(app: DesktopApp, path: string): Point {
  return middleOf({ ...boxOf(app, path), ...app.windowingSystem === "x11" ? screenPosition(app.interp, path) : {} });
}

function overlap(a: PixelRegion, b: PixelRegion): PixelRegion | undefined {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

/** The monitor that has a point, or else the primary one, without the desktop's panels. */
function monitorAt(app: DesktopApp, [x, y]: Point): PixelRegion {
  const ask = (what: string) => app.ask("number", "::winfo", what, ".");
  const screen = { x: 0, y: 0, width: ask("screenwidth"), height: ask("screenheight") };
  const hasPoint = (region: PixelRegion) => overlap(region, { x, y, width: 1, height: 1 }) !== undefined;
  if (app.windowingSystem !== "x11") {
    // Here Tk's screen is the primary monitor, and it knows the others only as a whole.
    const all = { x: ask("vrootx"), y: ask("vrooty"), width: ask("vrootwidth"), height: ask("vrootheight") };
    return hasPoint(screen) || !hasPoint(all) ? screen : all;
  }
  const monitors = listMonitors(app.interp);
  const monitor = monitors.find(hasPoint) ?? monitors[0] ?? screen;
  return overlap(monitor, workArea(app.interp) ?? monitor) ?? monitor;
}

/** How far the content of a shown window is from the corner of its frame, which is what Tk positions. */
function frameInset(app: DesktopApp, path: string): Point {
  if (app.windowingSystem === "x11") {
    const [left = 0, , top = 0] = frameExtents(app.interp, path);
    return [left, top];
  }
  const { x, y } = boxOf(app, path);
  return [x - app.ask("number", "::winfo", "x", path), y - app.ask("number", "::winfo", "y", path)];
}

/**
 * Puts the middle of a toplevel over that of `parent`, or of its own monitor if that is not shown. It stays within one
 * monitor, with its title bar in reach.
 */
export function centerWindow(app: DesktopApp, path: string, parent: string | undefined): void {
  app.run("::update", "idletasks");
  if (!app.windows.exists(path)) return;
  const shown = isViewable(app, path);
  if (!shown) {
    // Tk works out the size of a hidden window only when its geometry changes.
    app.run("::wm", "geometry", path, "+0+0");
    app.run("::update", "idletasks");
  }
  const own = boxOf(app, path);
  const over = parent !== undefined && isViewable(app, parent) ? parent : undefined;
  const pointer = () => app.ask({ list: "number" }, "::winfo", "pointerxy", ".") as unknown as Point;
  const near = over !== undefined ? middleOfWindow(app, over) : shown ? middleOfWindow(app, path) : pointer();
  const monitor = monitorAt(app, near);
  const middle = over === undefined ? middleOf(monitor) : near;
  // A hidden window has no frame yet, and will get one like its parent's.
  const framed = shown ? path : over;
  const [left, top] = framed === undefined ? [0, 0] : frameInset(app, framed);
  const place = (centre: number, size: number, inset: number, start: number, room: number) =>
    Math.round(Math.max(start, Math.min(centre - size / 2 - inset, start + room - size - inset - left)));
  const x = place(middle[0], own.width, left, monitor.x, monitor.width);
  const y = place(middle[1], own.height, top, monitor.y, monitor.height);
  app.run("::wm", "geometry", path, `+${x}+${y}`);
}
