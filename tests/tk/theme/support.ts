import { getPixels } from "../../../ffi/libtk/photo.ts";
import { application } from "../../../tk/app/application.ts";
import { screenshot } from "../../../tk/testing.ts";

export const MODES = ["light", "dark"];

/** An environment in which nothing tells of a desktop, so that no test meets the real one. */
export const NO_DESKTOP = {
  DBUS_SESSION_BUS_ADDRESS: "",
  XDG_RUNTIME_DIR: "",
  GTK_THEME: "",
  XDG_CONFIG_HOME: "/nonexistent",
};

/** Sets environment variables through Tcl, until the result is disposed. */
export function setEnvironment(tcl, values) {
  const before = Object.keys(values).map((name) => [name, Deno.env.get(name)]);
  for (const [name, value] of Object.entries(values)) tcl.setArray("env", name, value);
  return {
    [Symbol.dispose]() {
      for (const [name, value] of before) {
        if (value === undefined) tcl.unsetArray("env", name);
        else tcl.setArray("env", name, value);
      }
    },
  };
}

export function channels(color) {
  return color.match(/[0-9a-f]{2}/g).map((pair) => parseInt(pair, 16));
}

/** WCAG 2's relative luminance of `#rrggbb`, written apart from the theme's own. */
function luminance(color) {
  const linear = (value) => value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  const [red, green, blue] = channels(color).map((channel) => linear(channel / 255));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

export function contrast(one, other) {
  const [darker, lighter] = [luminance(one), luminance(other)].sort((a, b) => a - b);
  return (lighter + 0.05) / (darker + 0.05);
}

export const isDark = (color) => luminance(color) < 0.18;

/** A setting of a style, in some states. */
export const lookup = (tcl, style, setting, states = "") =>
  tcl.callAs("string", "ttk::style", "lookup", style, `-${setting}`, states);

export const cget = (tcl, path, option) => tcl.callAs("string", path, "cget", `-${option}`);

/** Shows the root window away from the pointer, which other tests leave anywhere. */
export function showRoot(tcl) {
  tcl.eval("wm geometry . +20+20; wm deiconify .; update; event generate . <Motion> -warp 1 -x 1200 -y 950; update");
}

/** What the screen shows of a window. `colors` are its distinct colours, the commonest first. */
export async function photograph(tcl, path) {
  const photo = tcl.callAs("string", "image", "create", "photo", "-data", await screenshot(path));
  const [width, height] = ["width", "height"].map((side) => tcl.callAs("number", "image", side, photo));
  const bytes = getPixels(application().interp, photo);
  tcl.call("image", "delete", photo);
  const pixels = Array.from({ length: width * height }, (_, i) => `#${bytes.subarray(4 * i, 4 * i + 3).toHex()}`);
  const colors = [...Map.groupBy(pixels, String)].sort((a, b) => b[1].length - a[1].length).map(([color]) => color);
  return { width, height, pixels, colors, at: (x, y) => pixels[y * width + x] };
}

/** The paths of a window and all within it. */
export function windowsOf(tcl, path) {
  return [path, ...tcl.callAs({ list: "string" }, "winfo", "children", path).flatMap((child) => windowsOf(tcl, child))];
}
