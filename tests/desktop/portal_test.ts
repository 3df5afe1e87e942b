// The real xdg-desktop-portal, with GTK's chooser behind it, on a bus and a display of the test's own.

import { assertEquals, assertRejects } from "@std/assert";
import * as tk from "../../mod.ts";
import { dialogWindows } from "../../tk/dialogs/queue.ts";
import { startProgram } from "../support/process.ts";
import { delay, until } from "../support/wait.ts";
import { startBus } from "../tk/theme/portal.ts";
import { desktopTest } from "./harness.ts";
import { activated, becomes, clickOn, idOf, keys, pasted, tool } from "./tools.ts";

const TITLE = "Pick é";

async function startPortal(bus) {
  const home = Object.fromEntries(["HOME", "XDG_RUNTIME_DIR"].map((name) => [name, bus.folder]));
  const quiet = { GSETTINGS_BACKEND: "memory", GIO_USE_VFS: "local", NO_AT_BRIDGE: "1", XDG_CURRENT_DESKTOP: "GNOME" };
  const env = { ...home, ...quiet, DBUS_SESSION_BUS_ADDRESS: bus.address };
  const programs = [];
  for (const [name, busName] of [["-gtk", "impl.portal.desktop.gtk"], ["", "portal.Desktop"]]) {
    const args = ["--pdeathsig", "KILL", `/usr/libexec/xdg-desktop-portal${name}`];
    programs.push(new Deno.Command("setpriv", { args, env, stdout: "null", stderr: "null" }).spawn());
    const question = ["--print-reply", "--dest=org.freedesktop.DBus", "/", "org.freedesktop.DBus.ListNames"];
    await until(async () => (await tool("dbus-send", [`--bus=${bus.address}`, ...question])).includes(busName), 60_000);
  }
  const stop = () =>
    Promise.all(programs.splice(0).reverse().map((program) => (program.kill("SIGKILL"), program.status)));
  return { stop, [Symbol.asyncDispose]: stop };
}

function portalTest(name, body) {
  desktopTest(name, async (context) => {
    await using bus = await startBus();
    context.tcl.setArray("env", "DBUS_SESSION_BUS_ADDRESS", bus.address);
    await using portal = await startPortal(bus);
    const folder = `${bus.folder}/files`;
    Deno.mkdirSync(folder);
    await body({ ...context, portal, folder });
  });
}

/** The id of GTK's window, if it is on the screen. */
async function chooser() {
  const line = (await tool("wmctrl", ["-lx"]).catch(() => "")).split("\n").find((line) => line.includes("portal-gtk"));
  return line && Number(line.split(" ")[0]);
}

/** Types into GTK's chooser. It drops keys while it is still reading a folder, so they are sent until it closes. */
async function enter(text, { opens = false } = {}) {
  const id = await until(chooser, 60_000);
  const isGone = async () => await chooser() !== id;
  // It is pasted, as GTK completes what is typed. A slash brings up the field.
  tk.clipboard.set(text);
  await until(async () => {
    await tool("wmctrl", ["-i", "-a", id]);
    await delay(200);
    await keys("slash", "ctrl+a", "ctrl+v");
    // What is selected in the field can be read as the primary selection.
    const isIn = async () => (await keys("ctrl+a"), (await pasted("primary").catch(() => "")).startsWith(text));
    if (await until(async () => await isGone() || await isIn(), 3000).catch(() => false) && !await isGone()) {
      await keys("Return");
      // At times the field ignores Return for good, while the Open button still works.
      if (opens && !await until(isGone, 2000).catch(() => false)) await keys("alt+o");
    }
    return await until(isGone, 3000).catch(() => false);
  }, 60_000);
}

portalTest("the desktop's chooser opens, saves and picks a folder", async ({ app, folder }) => {
  const file = `${folder}/50% é #1.TXT`;
  Deno.writeTextFileSync(file, "");
  let clicks = 0;
  const button = tk.ttk.button("Behind", { command: () => clicks++ });
  const win = await activated(tk.main([button], { geometry: "+0+0" }).show());

  const opened = tk.openFile({ title: TITLE, multiple: true, filetypes: [{ name: "Text", extensions: ["txt"] }] });
  const id = await until(chooser, 60_000);
  const properties = () => tool("xprop", ["-notype", "-id", id, "_NET_WM_NAME", "WM_TRANSIENT_FOR"]);
  const owner = (await idOf(win)).toString(16);
  await becomes(properties, `_NET_WM_NAME = "${TITLE}"\nWM_TRANSIENT_FOR: window id # 0x${owner}\n`);
  // The chooser opens over the button, and would take the click itself.
  await until(async () => {
    await tool("wmctrl", ["-i", "-r", id, "-e", "0,170,0,-1,-1"]);
    await delay(100);
    const line = (await tool("wmctrl", ["-lG"])).split("\n").find((line) => Number(line.split(" ")[0]) === id);
    return Number(line.split(/ +/)[2]) >= 170;
  });
  await clickOn(button);
  await enter(file, { opens: true });
  assertEquals([await opened, clicks, dialogWindows(app)], [[file], 0, []]);
  await clickOn(button);
  await becomes(() => clicks, 1);

  const saved = tk.saveFile({ initialdir: folder, filetypes: [{ name: "Notes", extensions: [".md"] }] });
  await enter("new");
  assertEquals(await saved, `${folder}/new.md`);

  const picked = tk.chooseDirectory();
  await enter(folder);
  assertEquals(await picked, folder);
});

portalTest("a name that exists once its extension is added is not overwritten unasked", async ({ app, folder }) => {
  Deno.writeTextFileSync(`${folder}/old.txt`, "");
  const saved = tk.saveFile({ initialdir: folder, defaultextension: ".txt" });
  for (const [name, button] of [["old", "no"], ["old", "yes"]]) {
    await enter(name);
    await clickOn(`${await activated(await until(() => dialogWindows(app)[0]))}.${button}`);
  }
  assertEquals(await saved, `${folder}/old.txt`);
});

portalTest("Escape, an abort, and the end of the parent or the portal each close the chooser", async ({ portal }) => {
  const escaped = tk.openFile();
  await tool("xdotool", ["windowactivate", "--sync", await until(chooser, 60_000), "key", "Escape"]);
  assertEquals(await escaped, null);

  for (const wait of [() => until(chooser), () => delay(0), () => delay(20), () => delay(60)]) {
    const controller = new AbortController();
    const aborted = assertRejects(() => tk.saveFile({ signal: controller.signal }), DOMException);
    await wait();
    controller.abort();
    await aborted;
    await until(async () => !await chooser());
  }

  const parent = await activated(tk.toplevel([]).show());
  const orphaned = tk.chooseDirectory({ parent });
  await until(chooser);
  parent.destroy();
  assertEquals(await orphaned, null);
  await until(async () => !await chooser());

  const abandoned = tk.openFile();
  await until(chooser);
  await portal.stop();
  assertEquals(await abandoned, null);
});

portalTest(
  "Tk's chooser serves when asked for, with the kit, and once the portal has gone",
  async ({ app, portal }) => {
    async function showsTks(options) {
      const answer = tk.openFile(options);
      await activated(await until(() => dialogWindows(app)[0]));
      await keys("Escape");
      assertEquals(await answer, null);
    }
    await showsTks({ native: false });
    const kit = `import { answerDialog } from "${import.meta.resolve("../../tk/testing.ts")}";
    console.log((await Promise.all([tk.saveFile({ initialdir: "/" }), answerDialog("Save", { text: "x" })]))[0]);`;
    assertEquals((await startProgram(kit).result).stdout, "/x\n");
    await portal.stop();
    await showsTks({});
  },
);

portalTest(
  "with only --allow-ffi and no window, a program lives and ticks until it is answered",
  async ({ folder }) => {
    const program = startProgram(`Deno.unrefTimer(setInterval(() => console.log("tick"), 500));
    tk.saveFile({ initialdir: ${JSON.stringify(folder)} }).then(console.log);`);
    await until(chooser, 60_000);
    await program.printed("tick");
    await enter("a b");
    const { code, stdout, stderr } = await program.result;
    assertEquals([code, stdout.replaceAll("tick\n", ""), stderr], [0, `${folder}/a b\n`, ""]);
  },
);
