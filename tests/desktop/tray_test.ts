// Icons in two real panels, clicked with the real pointer: trayer embeds windows, and Xfce's shows StatusNotifierItems.

import { assertEquals, assertThrows } from "@std/assert";
import { globSync } from "node:fs";
import { readScreen } from "../../ffi/internal.ts";
import * as tk from "../../mod.ts";
import { until } from "../support/wait.ts";
import { desktopTest } from "./harness.ts";
import { sessionFor, startService } from "./services.ts";
import { becomes, input, keys, tool } from "./tools.ts";

const PANEL = { x: 0, y: 0, width: 1280, height: 60 };
const [RED, GREEN] = [[255, 0, 0, 255], [0, 255, 0, 255]];
const square = (colour) =>
  tk.photo({ width: 64, pixels: Uint8Array.from({ length: 64 * 64 * 4 }, (_, at) => colour[at % 4]) });

/** The middle of the pixels of a colour at the top of the screen, if it shows. */
function spotOf(app, colour) {
  const pixels = readScreen(app.interp, PANEL), found = [];
  for (let at = 0; at < pixels.length; at += 4) {
    if ([0, 1, 2].every((part) => pixels[at + part] === colour[part])) found.push(at / 4);
  }
  const middle = (found[0] + found.at(-1)) / 2 | 0;
  const [left, right] = [found[0] % PANEL.width, found.at(-1) % PANEL.width];
  return found.length > 100 ? [(left + right) >> 1, middle / PANEL.width | 0] : undefined;
}

function open(heard) {
  const pause = tk.menuentry("Pause_all", { type: "checkbutton", command: () => heard.push(`pause ${pause.current}`) });
  const menu = tk.menu([tk.menuentry("Off", { disabled: true }), pause]);
  return { menu, icon: tk.tray({ image: square(RED), tooltip: "Sync é", menu, command: () => heard.push("command") }) };
}

async function changesAndGoes(app, icon) {
  icon.image = square(GREEN);
  await until(() => spotOf(app, GREEN));
  icon.destroy();
  await until(() => !spotOf(app, GREEN));
  assertThrows(() => icon.tooltip = "late", Error, "it has been destroyed");
}

desktopTest("with no tray it throws, and so does a wrong option", () => {
  assertThrows(() => tk.tray({ image: square(RED) }), Deno.errors.NotSupported, "this desktop has no tray");
  assertThrows(() => tk.tray({ image: "logo.png" }), TypeError, "not a photo");
  assertThrows(() => tk.tray({ image: square(RED), menu: tk.label() }), TypeError, "not a menu");
});

desktopTest(
  "an embedded icon takes clicks, shows its tooltip and menu, and comes back with its panel",
  async ({ app }) => {
    const start = () => startService(["trayer", "--edge", "top", "--height", "32"]);
    await using first = start();
    const heard = [];
    const { icon, menu } = await until(() => {
      try {
        return open(heard);
      } catch { /* The panel is still starting. */ }
    }, 50_000);
    await input("mousemove", ...await until(() => spotOf(app, RED)));
    await until(() => app.toplevels.size === 2);
    await input("click", 1);
    await becomes(() => heard, ["command"]);
    await input("click", 3);
    await until(() => menu.winfo.viewable());
    await input("mousemove", menu.winfo.rootx() + 20, menu.winfo.rooty() + menu.yposition(1) + 8, "click", 1);
    await becomes(() => heard, ["command", "pause 1"]);

    await first.stop();
    await until(() => !spotOf(app, RED));
    await using _second = start();
    await until(() => spotOf(app, RED), 50_000);
    await changesAndGoes(app, icon);
  },
);

const XFCE_PANEL = `<channel name="xfce4-panel" version="1.0"><property name="configver" type="int" value="2"/>
  <property name="panels" type="array"><value type="int" value="1"/><property name="panel-1" type="empty">
    <property name="position" type="string" value="p=6;x=0;y=0"/><property name="size" type="uint" value="32"/>
    <property name="plugin-ids" type="array"><value type="int" value="1"/></property></property></property>
  <property name="plugins" type="empty"><property name="plugin-1" type="string" value="systray"/></property></channel>`;

desktopTest("a StatusNotifierItem takes clicks, and its panel draws the menu as it changes", async ({ app, tcl }) => {
  await using session = await sessionFor(tcl);
  Deno.mkdirSync(`${session.folder}/xfce4/xfconf/xfce-perchannel-xml`, { recursive: true });
  Deno.writeTextFileSync(`${session.folder}/xfce4/xfconf/xfce-perchannel-xml/xfce4-panel.xml`, XFCE_PANEL);
  await using _settings = await session.start(globSync("/usr/lib/*/xfce4/xfconf/xfconfd"), "org.xfce.Xfconf");
  await using _panel = await session.start(["xfce4-panel", "--sm-client-disable"], "org.kde.StatusNotifierWatcher");
  const watcher = [
    "--dest=org.kde.StatusNotifierWatcher",
    "/StatusNotifierWatcher",
    "org.freedesktop.DBus.Properties.GetAll",
  ];
  const described = () => session.ask(...watcher, "string:org.kde.StatusNotifierWatcher").catch(() => "");
  await until(async () => (await described()).includes("boolean true"));

  const heard = [];
  const { icon, menu } = open(heard);
  await until(async () => (await described()).includes("/StatusNotifierItem"));
  const spot = await until(() => spotOf(app, RED));
  await input("mousemove", ...spot, "click", 1);
  await becomes(() => heard, ["command"]);

  const windows = () => tool("xdotool", ["search", "--onlyvisible", "--class", "wrapper"]).catch(() => "");
  async function chooseLast() {
    const before = await windows();
    await input("mousemove", ...spot, "click", 3);
    await until(async () => await windows() !== before);
    await keys("End", "Return");
    await until(async () => await windows() === before);
  }
  await chooseLast();
  await becomes(() => heard, ["command", "pause 1"]);
  menu.add(tk.menuentry("Added", { command: () => heard.push("added") }));
  await chooseLast();
  await becomes(() => heard, ["command", "pause 1", "added"]);
  assertEquals(menu.winfo.viewable(), false);
  await changesAndGoes(app, icon);
});
