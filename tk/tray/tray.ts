/** The public `tray`. */

import { checkFunction, checkOptions, checkString, ClosedError, describe, hold } from "../../ffi/internal.ts";
import { type Application, application } from "../app/application.ts";
import { guarded } from "../command/handler_errors.ts";
import type { Raster } from "../images/resample.ts";
import { desktopText } from "../notify/hand_over.ts";
import { CATALOG } from "../widgets/catalog.ts";
import { coreIn } from "../widgets/model/core.ts";
import { nodeAt } from "../widgets/model/lookup.ts";
import type { Node } from "../widgets/model/node.ts";
import { atomically } from "../widgets/model/transaction.ts";
import type { Menu, Photo } from "../widgets/types/widgets.gen.ts";
import { embeddedIcon, notificationAreaIcon, statusNotifierItem, type TrayContent } from "./tray_places.ts";

/** The options of {@linkcode tray}. */
export interface TrayOptions {
  /** The picture, which is scaled to the tray's size. */
  image: Photo;
  /** The text that appears while the pointer is over it. */
  tooltip?: string;
  /** The menu that a right click opens. A left click opens it too if there is no `command`. */
  menu?: Menu;
  /** Called at a left click. */
  command?: (this: Tray) => unknown;
}

/** An icon in the desktop's tray. It stays until it is destroyed or the application ends. */
export interface Tray {
  /** Its picture. The pixels are copied, so assign the photo again after you change it. */
  image: Photo;
  /** Its tooltip. */
  tooltip: string;
  /** Whether it has been taken away. */
  readonly destroyed: boolean;
  /** Takes it out of the tray. Doing so again is harmless. */
  readonly destroy: () => void;
  /** Takes it out of the tray. */
  readonly [Symbol.dispose]: () => void;
}

const ACTION = "show the tray icon";

function pictureOf(image: Photo): Raster {
  if (coreIn(image)?.schema.id !== "photo") {
    throw new TypeError(`Cannot ${ACTION}: its image is ${describe(image)}, not a photo`);
  }
  const [width, height] = image.size();
  if (width * height === 0) throw new RangeError(`Cannot ${ACTION}: its image is empty`);
  return { width, height, pixels: image.getPixels() as Uint8Array<ArrayBuffer> };
}

function tooltipOf(text: unknown): string {
  checkString(text, ACTION, "its tooltip");
  return desktopText(text);
}

/** The path of a menu. One that belongs to nothing yet is made a child of the main window, shown or not. */
function pathOf(app: Application, menu: Menu): string {
  const node = coreIn(menu) as Node;
  if (node?.schema.id !== "menu") throw new TypeError(`Cannot ${ACTION}: its menu is ${describe(menu)}, not a menu`);
  atomically(() => {
    if (node.live("menu") === undefined && node.parent === undefined) nodeAt(CATALOG, app, ".").adopt(node);
    node.realise();
  });
  return node.path;
}

/**
 * Puts an icon in the desktop's tray, or on Windows in the notification area. It keeps the process alive, also while no
 * window is shown. Throws if the desktop has no tray.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const image = tk.photo({ width: 32, pixels: new Uint8Array(32 * 32 * 4).fill(200) });
 * const win = tk.main([tk.ttk.label("Syncing")]).show();
 * try {
 *   tk.tray({ image, tooltip: "Sync", menu: tk.menu([tk.menuentry("Quit", { command: win.destroy })]), command: win.show });
 *   win.protocol("WM_DELETE_WINDOW", win.withdraw);
 * } catch {
 *   // Without a tray, closing the window ends the program as usual.
 * }
 * ```
 */
export function tray(options: TrayOptions): Tray {
  checkOptions(options, ["image", "tooltip", "menu", "command"], ACTION);
  const { command } = options;
  let { image } = options;
  if (command !== undefined) checkFunction(command, ACTION);
  const [picture, tooltip] = [pictureOf(image), tooltipOf(options.tooltip ?? "")];
  const app = application();
  const menu = options.menu === undefined ? undefined : pathOf(app, options.menu);
  // The desktop has its answer first, in case the handler ends the program.
  const later = (work: () => unknown) => queueMicrotask(() => owner.freed || guarded(work));
  const content: TrayContent = {
    picture,
    tooltip,
    menu,
    hasCommand: command !== undefined,
    activated: (x, y) => command ? later(() => command.call(icon)) : content.menuWanted(x, y),
    menuWanted: (x, y) =>
      later(() => menu !== undefined && app.windows.exists(menu) && app.run("::tk_popup", menu, x, y)),
  };
  const placed = app.windowingSystem === "win32"
    ? notificationAreaIcon(app, content)
    : app.windowingSystem === "x11"
    ? statusNotifierItem(app, content) ?? embeddedIcon(app, content)
    : undefined;
  if (placed === undefined) {
    const reason = app.windowingSystem === "aqua" ? "that is not supported on macOS" : "this desktop has no tray";
    throw new Deno.errors.NotSupported(`Cannot ${ACTION}: ${reason}`);
  }
  const owner = app.root.child();
  owner.add({ free: hold() });
  owner.add({ free: () => guarded(placed.close) });
  function change(changes: Partial<TrayContent>): void {
    if (owner.freed) throw new ClosedError("Cannot change the tray icon: it has been destroyed");
    Object.assign(content, changes);
    placed!.update();
  }
  const icon: Tray = {
    get image() {
      return image;
    },
    set image(photo) {
      change({ picture: pictureOf(photo) });
      image = photo;
    },
    get tooltip() {
      return content.tooltip;
    },
    set tooltip(text) {
      change({ tooltip: tooltipOf(text) });
    },
    get destroyed() {
      return owner.freed;
    },
    destroy: () => owner.free(),
    [Symbol.dispose]: () => owner.free(),
  };
  return icon;
}
