// Runs a test as users run programs: under a window manager, on a display that it has to itself.

import { assertMatch } from "@std/assert";
import { tkTest } from "../support/app.ts";
import { until } from "../support/wait.ts";
import { tool } from "./tools.ts";

/** Holds the name of the one test that a child process is to run. */
const CHOSEN = "DENOTK_DESKTOP_TEST";
const OFFLINE_MAP = new URL("../offline/import_map.json", import.meta.url).href;
const TIMEOUT_MS = 120_000;

/**
 * Like `tkTest`, on a desktop of its own. Tk keeps its connection to a display for as long as its thread lives, and
 * reads the environment only once, so the body runs in a child process, which loads the test's file again.
 *
 * - `dpi` is the desktop's scale. It is set as desktops set it, in the resource `Xft.dpi`, on a screen that claims 96.
 * - `screen` is the screen's size, such as `"1280x900"`. By default it grows with `dpi`.
 * - `layout` holds the arguments of `setxkbmap`, such as `["us,ru"]`.
 * - `windowManager` is the program to run, by default openbox, or `null` for none.
 * - `env` adds to the child's environment, and `wrapper` is a command that runs it, such as `["dbus-run-session"]`.
 * - `before` runs in the child before Tk starts. `ignore` skips the test.
 */
export function desktopTest(name, body, { before, ignore = false, ...desktop } = {}) {
  const chosen = Deno.env.get(CHOSEN);
  if (chosen !== undefined) {
    if (chosen !== name) return;
    if (before !== undefined) Deno.test.beforeAll(before);
    return tkTest(name, body);
  }
  if (Deno.build.os !== "linux") {
    return Deno.test(`${name} (skipped: it needs an X11 desktop)`, { ignore: true }, () => {});
  }
  Deno.test(name, { ignore }, (t) => withDesktop(desktop, (env) => runInChild(t, env, desktop.wrapper ?? [])));
}

/** Starts a desktop, calls `work` with the environment that its programs need, and stops it. */
export async function withDesktop({ dpi = 96, screen, layout, windowManager = "openbox", env = {} }, work) {
  screen ??= [1280, 900].map((side) => Math.round(side * dpi / 96)).join("x");
  const started = [];
  // Each ends with this process, even if that is killed.
  const start = (command, options) => {
    const args = ["--pdeathsig", "KILL", ...command];
    started.push(new Deno.Command("setpriv", { args, stdout: "null", stderr: "null", ...options }).spawn());
    return started.at(-1);
  };
  try {
    const flags = ["-displayfd", "1", "-screen", "0", `${screen}x24`, "-dpi", "96", "-nolisten", "tcp", "-noreset"];
    const display = await firstLine(start(["Xvfb", ...flags], { stdout: "piped" }).stdout);
    assertMatch(display, /^\d+$/, "Xvfb gave no display");
    env = { DISPLAY: `:${display}`, XMODIFIERS: "", LANG: "C.UTF-8", LC_ALL: "C.UTF-8", NO_COLOR: "1", ...env };
    if (dpi !== 96) await tool("xrdb", ["-nocpp", "-merge"], { env, input: `Xft.dpi: ${dpi}\n` });
    if (layout !== undefined) await tool("setxkbmap", layout, { env });
    if (windowManager !== null) {
      start([windowManager], { env });
      // It names itself a moment before it manages windows, and then lists them.
      await until(async () => (await tool("xprop", ["-root", "_NET_CLIENT_LIST"], { env })).includes("(WINDOW)"));
    }
    return await work(env);
  } finally {
    for (const child of started.reverse()) {
      try {
        // The server removes its socket only if it is asked to stop.
        child.kill(child === started.at(-1) ? "SIGTERM" : "SIGKILL");
      } catch { /* It has ended already. */ }
      await child.status;
    }
  }
}

async function firstLine(stream) {
  let text = "";
  for await (const chunk of stream.pipeThrough(new TextDecoderStream())) {
    if ((text += chunk).includes("\n")) break;
  }
  return text.trim();
}

async function runInChild({ name, origin }, env, wrapper) {
  const imports = Deno.env.get("DENOTK_OFFLINE") === "1" ? ["--import-map", OFFLINE_MAP] : [];
  const only = `/^${name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}$/`;
  const test = [Deno.execPath(), "test", "-A", "--no-check", ...imports, "--filter", only, origin];
  const [command, ...args] = [...wrapper, "timeout", "--signal=KILL", String(TIMEOUT_MS / 1000), ...test];
  const options = { args, env: { ...env, [CHOSEN]: name }, stdin: "null" };
  const { code, stdout, stderr } = await new Deno.Command(command, options).output();
  const output = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("");
  if (code !== 0 || !/\b1 passed\b/.test(output)) throw new Error(`The test ended with status ${code}:\n${output}`);
  const printed = /-+ output -+\n([^]*)-+ output end/.exec(output)?.[1].replace(/-+$/, "");
  if (printed) console.log(printed.trimEnd());
}
