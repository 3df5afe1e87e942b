import { assertEquals } from "@std/assert";
import { copyScreen } from "../../../ffi/win32/mod.ts";
import * as tk from "../../../mod.ts";
import { tkTest } from "../../support/app.ts";
import { ONLY_ON_WINDOWS } from "../../support/platform.ts";
import { until } from "../../support/wait.ts";
import { dismissNativeMenus, sendInput } from "../../support/windows_input.ts";

const MAGENTA = [255, 0, 255, 255];

/** The middle of the magenta pixels in the screen's bottom right corner, if there are any. */
function spotOf(tcl) {
  const [right, bottom] = ["screenwidth", "screenheight"].map((side) => tcl.callAs("number", "winfo", side, "."));
  const area = { x: right - 300, y: bottom - 50, width: 300, height: 50 };
  const pixels = copyScreen(area), found = [];
  for (let at = 0; at < pixels.length; at += 4) {
    if ([0, 1, 2].every((part) => pixels[at + part] === MAGENTA[part])) found.push(at / 4);
  }
  const middle = found[(found.length >> 1) + 8];
  return middle && [area.x + middle % area.width, area.y + (middle / area.width | 0)];
}

tkTest("an icon shows in the notification area, takes both clicks, and goes", async ({ tcl }) => {
  const heard = [];
  const image = tk.photo({ width: 64, pixels: Uint8Array.from({ length: 64 * 64 * 4 }, (_, at) => MAGENTA[at % 4]) });
  const menu = tk.menu([tk.menuentry("Quit")], { postcommand: () => heard.push("menu") });
  const icon = tk.tray({ image, menu, tooltip: "Sync é", command: () => heard.push("command") });
  await sendInput(["mousemove", ...await until(() => spotOf(tcl)), "click", 1]);
  await until(() => heard.length === 1);
  dismissNativeMenus(tcl);
  await sendInput(["click", 3]);
  await until(() => heard.length === 2);
  assertEquals(heard, ["command", "menu"]);
  icon.destroy();
  await until(() => !spotOf(tcl));
}, ONLY_ON_WINDOWS);

tkTest("Windows shows a notification, so no window of ours does", async ({ app }) => {
  await tk.notify({ title: "Done é", body: "A long text 😀 ".repeat(40) });
  assertEquals([...app.toplevels], ["."]);
}, ONLY_ON_WINDOWS);
