import { assertEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
import { tkTest } from "../../support/app.ts";
import { ONLY_ON_WINDOWS } from "../../support/platform.ts";
import { until } from "../../support/wait.ts";
import { cget, isDark } from "../theme/support.ts";

const SETTING = [
  "HKEY_CURRENT_USER\\Software\\Microsoft\\Windows\\CurrentVersion\\Themes\\Personalize",
  "AppsUseLightTheme",
];

tkTest("the system theme follows Windows' mode for apps", async ({ tcl }) => {
  tcl.eval("package require registry");
  const before = tcl.call("catch", ["registry", "get", ...SETTING], "light") === 0 ? tcl.getVar("light") : 1;
  const setLight = (light) => tcl.call("registry", "set", ...SETTING, light, "dword");
  const dark = () => isDark(cget(tcl, ".", "background"));
  try {
    setLight(0);
    tk.theme("system");
    tk.main([]).show();
    assertEquals(dark(), true);
    setLight(1);
    await until(() => !dark());
  } finally {
    setLight(before);
  }
}, ONLY_ON_WINDOWS);
