/** Photographs a widget. */

import { type PixelRegion, putPixels, readScreen } from "../../ffi/internal.ts";
import { copyScreen, menuBarHeight } from "../../ffi/win32/mod.ts";
import type { Application } from "../app/application.ts";
import { boxOf, isViewable, menuBarOf, toplevelOf } from "./inspect.ts";
import { checkShown, locate, settle, settleOnDesktop, stepRefusal, type WidgetOrPath } from "./session.ts";

const ACTION = "photograph";
const [MOST_COPIES, BETWEEN_COPIES_MS] = [15, 60];

function checkDisplay(app: Application, path: string): void {
  if (app.windowingSystem === "win32") return;
  if (app.windowingSystem !== "x11") {
    throw new Error(`Cannot take a screenshot: it needs X11 or Windows, and this Tk is for ${app.windowingSystem}`);
  }
  const [visual, depth] = ["screenvisual", "screendepth"].map((what) => app.ask("string", "::winfo", what, path));
  if (visual === "truecolor" && (depth === "24" || depth === "32")) return;
  throw new Error(
    `Cannot take a screenshot: the screen is ${depth}-bit ${visual}, and 24-bit truecolor is needed, as from ` +
      "`Xvfb -screen 0 1280x1024x24`",
  );
}

/** A widget's area of the screen. A window's takes in its menu bar. */
function areaOf(app: Application, path: string): PixelRegion {
  const box = boxOf(app, path);
  const bar = menuBarOf(app, path);
  const drawn = bar !== undefined && isViewable(app, bar) ? boxOf(app, bar).height : 0;
  const above = bar !== undefined && app.windowingSystem === "win32" ? menuBarHeight() : drawn;
  return { ...box, y: box.y - above, height: box.height + above };
}

/** Windows brings what has been drawn to the screen in its own time, and fades new windows in. */
async function copyOnceStill(area: PixelRegion): Promise<Uint8Array | undefined> {
  let [before, now] = [undefined as Uint8Array | undefined, copyScreen(area)];
  for (let tries = 0; tries < MOST_COPIES && now?.some((byte, i) => byte !== before?.[i]); tries++) {
    await new Promise((resolve) => setTimeout(resolve, BETWEEN_COPIES_MS));
    await settle();
    [before, now] = [now, copyScreen(area)];
  }
  return now;
}

function toPng(app: Application, pixels: Uint8Array, { width, height }: PixelRegion): Uint8Array {
  const photo = app.ask("string", "::image", "create", "photo");
  try {
    putPixels(app.interp, photo, pixels, { x: 0, y: 0, width, height });
    return app.ask("bytes", photo, "data", "-format", "png");
  } finally {
    app.run("::image", "delete", photo);
  }
}

/**
 * What the screen shows of a widget, as the bytes of a PNG file. Its window is raised first, unless a menu or dialog is
 * open, which then shows in the picture. It needs X11 or Windows, and the whole widget on the screen.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 * import { screenshot } from "@denotk/tcltk/testing";
 *
 * using win = tk.main([tk.label("Smile")]).show();
 * const png = await screenshot(win);
 * console.log(`${png.length} bytes`);
 * ```
 */
export async function screenshot(widget: WidgetOrPath): Promise<Uint8Array> {
  await settle();
  const [app, path] = locate(widget, ACTION);
  checkDisplay(app, path);
  checkShown(app, ACTION, path);
  if (app.ask("string", "::grab", "current") === "") app.run("::raise", toplevelOf(app, path));
  await settleOnDesktop();
  let area = areaOf(app, path);
  const x11 = app.windowingSystem === "x11";
  let pixels = x11 ? readScreen(app.interp, area) : await copyOnceStill(area);
  if (pixels === undefined && x11) {
    // A server without a root window of its own, such as Xwayland, can still read one window.
    area = { ...boxOf(app, path), x: 0, y: 0 };
    pixels = readScreen(app.interp, area, BigInt(app.ask("string", "::winfo", "id", path)));
  }
  if (pixels === undefined) throw stepRefusal(app, ACTION, path, "part of it is off the screen");
  return toPng(app, pixels, area);
}
