import { callbackCounts } from "../../../ffi/sys/c_callbacks.ts";
import { Tcl } from "../../../mod.ts";
import { ltk } from "../../../tk/ltk.ts";
import { openNativeDialogs } from "../../../tk/platform/native_dialogs.ts";
import { answerDialog } from "../../../tk/testing.ts";
import { projectUrl } from "../../support/process.ts";
import { until } from "../../support/wait.ts";
import { WINDOWS } from "../../support/platform.ts";

/** For the source of a child process. */
export const IMPORT_LTK = `import { ltk } from "${projectUrl("tk/ltk.ts")}";`;

/** How many functions Tk can call. */
export function handlers() {
  return callbackCounts().handlers;
}

/** A function that keeps the arguments of each call in its `calls`. */
export function spy(result) {
  const fn = (...args) => {
    fn.calls.push(args);
    return result;
  };
  fn.calls = [];
  return fn;
}

/** Packs a widget, and waits until it is on the screen. */
export async function shown(path) {
  ltk.pack(path);
  await until(() => ltk.winfo("viewable", path));
  ltk.update();
  return path;
}

/** An option's value, as text. */
export function cget(path, option) {
  return ltk.tcl.callAs("string", path, "cget", `-${option}`);
}

/** Clicks at a point of a widget. */
export function click(path, x, y) {
  for (const event of ["<Motion>", "<ButtonPress-1>", "<ButtonRelease-1>"]) {
    ltk.event("generate", path, event, { x, y });
  }
}

/** Sends the virtual event `<<Ping>>` to a widget. */
export function fire(path) {
  ltk.event("generate", path, "<<Ping>>");
}

/** Why the tests of a package cannot run. On Linux's Tcl 8.6 there is no excuse: `tools/dev test` installs them all. */
export function reasonToSkip(name) {
  using tcl = new Tcl();
  if (tcl.version.startsWith("8.") && !WINDOWS) return undefined;
  // Looking for a package that is not there reads every index.
  tcl.eval("catch {package require no-such-package}");
  if (tcl.callAs("string", "package", "versions", name) !== "") return undefined;
  return `no ${name} is installed for Tcl ${tcl.version}`;
}

/** All the windows inside one. */
export function descendants(path) {
  return ltk.winfo("children", path).flatMap((child) => [child, ...descendants(child)]);
}

/** Waits for a dialog to take the grab, and presses its button with that text. */
export async function press(text) {
  const dialog = await until(() => openNativeDialogs().length > 0 || String(ltk.grab("current", ".")));
  if (dialog === true) return void await answerDialog(text, { timeout: 20_000 });
  const button = descendants(dialog).find((path) =>
    /Button$/.test(ltk.winfo("class", path)) && cget(path, "text") === text
  );
  ltk.wcmd(button)("invoke");
}
