import { assert, assertEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
import { tkTest } from "../../support/app.ts";
import { outputOf } from "../../support/process.ts";
import { until } from "../../support/wait.ts";
import { startBus, startPortal } from "./portal.ts";
import { cget, isDark, lookup, NO_DESKTOP, setEnvironment } from "./support.ts";
import { lacksOnWindows, needing } from "../../support/platform.ts";

/** A test on a desktop that says nothing, until the body sets a variable or writes GTK's settings. */
function desktopTest(name, body) {
  tkTest(needing("GTK settings or portal", name), async ({ tcl }) => {
    const folder = Deno.makeTempDirSync({ prefix: "config é " });
    const file = `${folder}/gtk-3.0/settings.ini`;
    Deno.mkdirSync(`${folder}/gtk-3.0`);
    using _ = setEnvironment(tcl, { ...NO_DESKTOP, XDG_CONFIG_HOME: folder });
    try {
      await body({
        tcl,
        file,
        dark: () => isDark(cget(tcl, ".", "background")),
        setVariable: (name, value) => tcl.setArray("env", name, value),
        writeSettings: (text) => Deno.writeTextFileSync(file, text),
      });
    } finally {
      Deno.removeSync(folder, { recursive: true });
    }
  });
}

const DARK_SETTINGS = "[Settings]\ngtk-application-prefer-dark-theme=1\n";
const watching = (tcl) => tcl.evalAs("string", "lmap id [after info] {after info $id}").includes("checkDesktop");
const sockets = () =>
  [...Deno.readDirSync("/proc/self/fd")].filter(({ name }) => {
    try {
      return Deno.statSync(`/proc/self/fd/${name}`).isSocket;
    } catch {
      return false;
    }
  }).length;

desktopTest("it is light where the desktop says nothing", ({ dark }) => {
  tk.theme("dark");
  tk.theme("system");
  assertEquals(dark(), false);
});

desktopTest("GTK's settings are read as people and desktops write them", ({ dark, writeSettings }) => {
  const cases = {
    [DARK_SETTINGS]: true,
    "\ufeff[Settings]\r\n  gtk-application-prefer-dark-theme = true \r\n": true,
    "[Settings]\ngtk-theme-name=Mint-Y-Dark": true,
    "[Settings]\ngtk-theme-name=Breeze\ngtk-icon-theme-name=breeze-dark\n": false,
    "[Settings]\n#gtk-application-prefer-dark-theme=1\n": false,
    [`${DARK_SETTINGS}gtk-application-prefer-dark-theme=false\n`]: false,
    "": false,
  };
  for (const [text, expected] of Object.entries(cases)) {
    writeSettings(text);
    tk.theme("light");
    tk.theme("system");
    assertEquals(dark(), expected, text);
  }
});

desktopTest("settings that are a pipe are passed over", async ({ dark, file }) => {
  assert((await new Deno.Command("mkfifo", { args: [file] }).output()).success);
  tk.theme("system");
  assertEquals(dark(), false);
});

desktopTest("GTK_THEME comes before the settings", ({ dark, setVariable, writeSettings }) => {
  writeSettings(DARK_SETTINGS);
  setVariable("GTK_THEME", "Adwaita");
  tk.theme("system");
  assertEquals(dark(), false);
});

desktopTest("a change of the settings is followed, with the same accent", async ({ tcl, dark, writeSettings }) => {
  tk.theme("system", { accent: "#cc3300" });
  writeSettings(DARK_SETTINGS);
  await until(dark);
  assertEquals(lookup(tcl, "Accent.TButton", "background"), "#cc3300");
});

desktopTest("the portal's answer and its changes are followed", async ({ dark, setVariable }) => {
  await using bus = await startBus();
  await using portal = await startPortal(bus, 1);
  setVariable("DBUS_SESSION_BUS_ADDRESS", bus.address);
  tk.theme("system");
  await until(dark);
  await portal.announce("color-scheme", 2);
  await portal.announce("contrast", 1);
  await until(() => !dark());
  await portal.announce("color-scheme", 1);
  await until(dark);
});

desktopTest("the portal comes before the settings, unless it has no preference", async (desktop) => {
  await using bus = await startBus();
  await using portal = await startPortal(bus, 2);
  desktop.setVariable("XDG_RUNTIME_DIR", bus.folder);
  desktop.writeSettings(DARK_SETTINGS);
  tk.theme("system");
  await until(() => !desktop.dark());
  await portal.announce("color-scheme", 0);
  await until(desktop.dark);
});

desktopTest("the settings serve with no portal, a silent one, or a bus that has gone", async (desktop) => {
  function checkSettingsServe() {
    desktop.writeSettings(DARK_SETTINGS);
    tk.theme("system");
    assert(desktop.dark());
    tk.theme("light");
  }
  await using bus = await startBus();
  desktop.setVariable("DBUS_SESSION_BUS_ADDRESS", bus.address);
  checkSettingsServe();
  await using portal = await startPortal(bus, null);
  tk.theme("system");
  await until(() => portal.questions() > 0);
  assert(desktop.dark());
  await bus.stop();
  desktop.writeSettings("");
  await until(() => !desktop.dark());
  tk.theme("light");
  checkSettingsServe();
});

desktopTest("a bus address that is malformed, or would run a program, is passed over", (desktop) => {
  for (const address of ["unix:", "unix:path=%", "nonsense", `unixexec:path=/usr/bin/touch,argv1=ran`]) {
    desktop.setVariable("DBUS_SESSION_BUS_ADDRESS", address.replace("ran", encodeURIComponent(desktop.file)));
    tk.theme("dark");
    tk.theme("system");
    assertEquals(desktop.dark(), false);
  }
  assertEquals(desktop.tcl.callAs("boolean", "file", "exists", desktop.file), false);
});

desktopTest("a fixed mode stops the watching, and closes the connection", async ({ tcl, setVariable }) => {
  await using bus = await startBus();
  setVariable("DBUS_SESSION_BUS_ADDRESS", bus.address);
  const before = sockets();
  tk.theme("system");
  tk.theme("system");
  assertEquals([watching(tcl), sockets()], [true, before + 2]);
  tk.theme("light");
  assertEquals([watching(tcl), sockets()], [false, before]);
});

Deno.test(
  "with only --allow-ffi it follows the portal, and does not keep the process alive",
  lacksOnWindows("portal"),
  async () => {
    await using bus = await startBus();
    await using _ = await startPortal(bus, 1);
    const program = `tk.theme("system");
    while (tk.ttk.style.lookup(".", "background") > "#8") await new Promise((resolve) => setTimeout(resolve, 10));
    console.log("dark");`;
    assertEquals(await outputOf(program, { env: { ...NO_DESKTOP, DBUS_SESSION_BUS_ADDRESS: bus.address } }), "dark\n");
  },
);
