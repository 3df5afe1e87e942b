// Real programs of the desktop, for a test to talk to.

import { until } from "../support/wait.ts";
import { startBus } from "../tk/theme/portal.ts";
import { tool } from "./tools.ts";

const QUIET = { GSETTINGS_BACKEND: "memory", GIO_USE_VFS: "local", NO_AT_BRIDGE: "1" };

/** Starts a program, which ends when the result is disposed of, or with this process. */
export function startService(command, env = {}) {
  const options = {
    args: ["--pdeathsig", "KILL", ...command],
    env: { ...QUIET, ...env },
    stdout: "null",
    stderr: "null",
  };
  const child = new Deno.Command("setpriv", options).spawn();
  let stopped;
  child.status.then(() => stopped ??= child.status);
  const stop = () => stopped ??= (child.kill("SIGKILL"), child.status);
  return { stop, [Symbol.asyncDispose]: stop };
}

/** A session bus that the application uses. Its `start` runs a program on it, and waits until that has taken a name. */
export async function sessionFor(tcl) {
  const bus = await startBus();
  tcl.setArray("env", "DBUS_SESSION_BUS_ADDRESS", bus.address);
  const env = { DBUS_SESSION_BUS_ADDRESS: bus.address, HOME: bus.folder, XDG_CONFIG_HOME: bus.folder };
  const ask = (...args) => tool("dbus-send", [`--bus=${bus.address}`, "--print-reply", ...args]);
  async function start(command, name) {
    const service = startService(command, env);
    const names = () => ask("--dest=org.freedesktop.DBus", "/", "org.freedesktop.DBus.ListNames");
    await until(async () => (await names()).includes(name), 50_000);
    return service;
  }
  return { ...bus, env, ask, start };
}

/** Where a window whose class matches is on the screen, once it is shown. */
export async function windowOfClass(pattern) {
  const search = () => tool("xdotool", ["search", "--onlyvisible", "--class", pattern]).catch(() => "");
  const id = (await until(async () => (await search()).trim(), 50_000)).split("\n").at(-1);
  const [x, y, width, height] = (await tool("xwininfo", ["-id", id])).match(/(?<=(Absolute.*|Width|Height): +)-?\d+/g)
    .map(Number);
  return { id, x, y, width, height };
}
