/** The three places where a tray icon can go. */

import { SessionBus } from "../../ffi/desktop/mod.ts";
import { putPixels } from "../../ffi/internal.ts";
import { EmbeddedIcon, NotificationAreaIcon, type TrayListener } from "../../ffi/shell/tray/mod.ts";
import type { Application } from "../app/application.ts";
import { reportError } from "../command/handler_errors.ts";
import { builtIdentity } from "../desktop/built_identity.ts";
import { programName } from "../desktop/identity.ts";
import { type Raster, resample } from "../images/resample.ts";
import { showFloatingNote } from "../notify/floating_note.ts";
import { answerProperties, BUS_MENU, BusMenu, type BusProperties } from "./bus_menu.ts";

/** What an icon shows, and what it does. */
export interface TrayContent extends TrayListener {
  picture: Raster;
  tooltip: string;
  /** The path of its menu. */
  readonly menu: string | undefined;
  /** Whether a left click does anything but open the menu. */
  readonly hasCommand: boolean;
}

/** An icon in one of the places. */
export interface PlacedIcon {
  /** Shows the content as it is now. */
  update(): void;
  close(): void;
}

const WATCHER = "org.kde.StatusNotifierWatcher";
const WATCHER_OBJECT = { destination: WATCHER, path: "/StatusNotifierWatcher", interface: WATCHER };
const ITEM = { path: "/StatusNotifierItem", interface: "org.kde.StatusNotifierItem" };
const PATIENCE_MS = 2000;
const SIZES = [16, 22, 32, 48, 64];

/** A picture scaled to fit a square, in its middle. */
function squared(picture: Raster, size: number): Uint8Array<ArrayBuffer> {
  const factor = size / Math.max(picture.width, picture.height);
  const [width, height] = [picture.width, picture.height].map((side) => Math.max(1, Math.round(side * factor)));
  const { pixels } = resample(picture, width, height);
  const square = new Uint8Array(4 * size * size);
  const start = ((size - height) >> 1) * size + ((size - width) >> 1);
  for (let y = 0; y < height; y++) {
    square.set(pixels.subarray(4 * y * width, 4 * (y + 1) * width), 4 * (start + y * size));
  }
  return square;
}

/** Makes a photo of Tk's into the picture at a size, and gives its name. */
function fill(app: Application, photo: string, picture: Raster, size: number): string {
  app.run(photo, "configure", "-width", size, "-height", size);
  putPixels(app.interp, photo, squared(picture, size), { x: 0, y: 0, width: size, height: size });
  return photo;
}

/** A StatusNotifierItem, which KDE, Xfce and GNOME's extension for trays show. */
export function statusNotifierItem(app: Application, content: TrayContent): PlacedIcon | undefined {
  const bus = SessionBus.open(app.interp, reportError);
  if (bus === undefined) return undefined;
  let hasHost: boolean | undefined;
  const properties = { ...WATCHER_OBJECT, interface: "org.freedesktop.DBus.Properties" };
  bus.ask(
    properties,
    "Get",
    ["ss", WATCHER, "IsStatusNotifierHostRegistered"],
    (reply) => hasHost = reply?.values[0] === true,
  );
  bus.blockUntil(() => hasHost !== undefined, PATIENCE_MS);
  if (!hasHost) return void bus.close();

  const { id, title } = builtIdentity() ?? { id: programName() };
  // The protocol has alpha before the colours.
  const pixmaps = () =>
    SIZES.map((
      size,
    ) => [size, size, squared(content.picture, size).map((_, at, all) => all[at - at % 4 + (at + 3) % 4])]);
  let pictures = pixmaps();
  const describe = (): BusProperties => ({
    Category: ["s", "ApplicationStatus"],
    Id: ["s", id],
    Title: ["s", title ?? id],
    Status: ["s", "Active"],
    IconName: ["s", ""],
    IconPixmap: ["a(iiay)", pictures],
    ToolTip: ["(sa(iiay)ss)", ["", [], content.tooltip, ""]],
    ItemIsMenu: ["b", !content.hasCommand],
    ...content.menu === undefined ? {} : { Menu: ["o", BUS_MENU.path] },
  });
  bus.serve(ITEM.path, (call) => {
    const [x, y] = call.values as number[];
    if (call.member === "Activate") content.activated(x, y);
    else if (call.member === "ContextMenu") content.menuWanted(x, y);
    else if (!["SecondaryActivate", "Scroll"].includes(call.member)) return answerProperties(call, describe);
    return [""];
  });
  if (content.menu !== undefined) new BusMenu(app, bus, content.menu);
  const register = () => bus.ask(WATCHER_OBJECT, "RegisterStatusNotifierItem", ["s", ITEM.path]);
  bus.onOwner(WATCHER, (owner) => owner !== "" && register());
  register();
  return {
    update() {
      pictures = pixmaps();
      for (const signal of ["NewIcon", "NewToolTip"]) bus.emit(ITEM, signal);
    },
    close: () => bus.close(),
  };
}

/** A window in the older tray of X11. We draw its picture and its tooltip. */
export function embeddedIcon(app: Application, content: TrayContent): PlacedIcon | undefined {
  let photo: string | undefined, note: string | undefined;
  function hideTooltip(): void {
    if (note !== undefined && app.windows.exists(note)) app.run("::destroy", note);
    note = undefined;
  }
  const icon = EmbeddedIcon.open(app.interp, {
    activated: (x, y) => (hideTooltip(), content.activated(x, y)),
    menuWanted: (x, y) => (hideTooltip(), content.menuWanted(x, y)),
    photo: (size) => fill(app, photo ??= app.ask("string", "::image", "create", "photo"), content.picture, size),
    hovered(point) {
      hideTooltip();
      if (point === undefined || content.tooltip === "") return;
      const [[x, y], gap] = [point, 28 * app.screenScale];
      note = showFloatingNote(app, "", content.tooltip, (width, height, across, down) => [
        Math.max(0, Math.min(x - width / 2, across - width)),
        y > down / 2 ? y - gap - height : y + gap,
      ]);
    },
  });
  return icon && {
    update: () => icon.redraw(),
    close() {
      icon.close();
      hideTooltip();
      if (photo !== undefined && app.windows.exists(".")) app.run("::image", "delete", photo);
    },
  };
}

/** An icon in Windows' notification area. */
export function notificationAreaIcon(app: Application, content: TrayContent): PlacedIcon | undefined {
  const icon = new NotificationAreaIcon(content);
  function update(): boolean {
    const photo = fill(
      app,
      app.ask("string", "::image", "create", "photo"),
      content.picture,
      Math.round(16 * app.screenScale),
    );
    const png = app.ask("bytes", photo, "data", "-format", "png");
    app.run("::image", "delete", photo);
    return icon.show(png, content.tooltip);
  }
  return update() ? { update, close: () => icon.close() } : void icon.close();
}
