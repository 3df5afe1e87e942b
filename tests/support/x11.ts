// Real input, from outside the process.

import { WINDOWS } from "./platform.ts";
import { sendInput } from "./windows_input.ts";

/** Runs xdotool, or does its work on Windows, and returns what it prints. */
export async function xdotool(...args) {
  if (WINDOWS) return await sendInput(args);
  const { success, stdout, stderr } = await new Deno.Command("xdotool", { args: args.map(String) }).output();
  if (!success) throw new Error(`xdotool ${args.join(" ")}: ${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout).trim();
}

/** The middle of a window, on the screen. */
export function centreOf(tcl, path) {
  const [x, y, width, height] = ["rootx", "rooty", "width", "height"].map((what) =>
    tcl.callAs("number", "winfo", what, path)
  );
  return [x + (width >> 1), y + (height >> 1)];
}

/** Does what a window manager does for a window's close button. Xvfb has none to ask. */
export function pressCloseButton(tcl, path) {
  const script = tcl.callAs("string", "wm", "protocol", path, "WM_DELETE_WINDOW");
  if (script === "") tcl.call("destroy", path);
  else tcl.call("uplevel", "#0", script);
}

/** Runs `work` with the name of a display of its own, and a function that kills its server. */
export async function withOwnServer(work) {
  const args = ["-displayfd", "1", "-nolisten", "tcp", "-noreset"];
  const server = new Deno.Command("Xvfb", { args, stdout: "piped", stderr: "null" }).spawn();
  const reader = server.stdout.pipeThrough(new TextDecoderStream()).getReader();
  let line = "";
  while (!line.endsWith("\n")) line += (await reader.read()).value ?? "\n";
  let killed = false;
  const kill = () => killed ||= (server.kill(), true);
  try {
    await work(`:${line.trim()}`, kill);
  } finally {
    kill();
    await Promise.all([server.status, reader.cancel()]);
  }
}
