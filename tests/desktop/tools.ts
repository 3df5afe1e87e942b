// What a user and other programs do on a desktop: real input through XTEST, and reading what a window has published.

import { assertEquals } from "@std/assert";
import { application } from "../../tk/app/application.ts";
import { until } from "../support/wait.ts";

/** Runs a program, and gives what it prints, which must be valid UTF-8. It throws if the program fails. */
export async function tool(command, args = [], { env, input } = {}) {
  const stdin = input === undefined ? "null" : "piped";
  const child = new Deno.Command(command, { args: args.map(String), env, stdin, stdout: "piped", stderr: "piped" })
    .spawn();
  if (input !== undefined) await new Blob([input]).stream().pipeTo(child.stdin);
  const { success, stdout, stderr } = await child.output();
  if (!success) throw new Error(`${command} ${args.join(" ")}: ${new TextDecoder().decode(stderr)}`);
  return new TextDecoder("utf-8", { fatal: true }).decode(stdout);
}

const pathOf = (widget) => widget.path ?? widget;
const winfo = (what, widget) => application().ask("number", "::winfo", what, pathOf(widget));

/** Waits until `read` gives `expected`, and fails with what it last gave. */
export async function becomes(read, expected, message) {
  let last;
  const same = async () => Deno.inspect(last = await read(), { depth: 9 }) === Deno.inspect(expected, { depth: 9 });
  await until(same, 15_000).catch(() => assertEquals(last, expected, message));
}

/** Runs xdotool, and lets the application handle all the events that it caused. */
export async function input(...args) {
  await tool("xdotool", args);
  application().run("::update");
}

/** Presses keys as xdotool names them: `keys("ctrl+a", "BackSpace")`. A number is a keycode. */
export function keys(...names) {
  return input("key", "--delay", 2, ...names);
}

/** Holds keys down in turn, by keycode, and lets them go. Unlike xdotool, it leaves the keyboard's layout as it is. */
export function chord(...keycodes) {
  const library = Deno.dlopen("libXtst.so.6", {
    XOpenDisplay: { parameters: ["pointer"], result: "pointer" },
    XTestFakeKeyEvent: { parameters: ["pointer", "u32", "i32", "usize"], result: "i32" },
    XCloseDisplay: { parameters: ["pointer"], result: "i32" },
  });
  const x = library.symbols;
  const display = x.XOpenDisplay(null);
  for (const code of keycodes) x.XTestFakeKeyEvent(display, code, 1, 0n);
  for (const code of keycodes.toReversed()) x.XTestFakeKeyEvent(display, code, 0, 0n);
  x.XCloseDisplay(display);
  library.close();
  application().run("::update");
}

/** Types text on the real keyboard. */
export function typeText(text) {
  return input("type", "--delay", 2, "--", text);
}

/** Where a widget is on the screen. */
export function boxOf(widget) {
  const [x, y, width, height] = ["rootx", "rooty", "width", "height"].map((what) => winfo(what, widget));
  return { x, y, width, height };
}

/** Moves the real pointer to the middle of a widget or path, or to `at` from its top left. */
export function pointAt(widget, at) {
  const { x, y, width, height } = boxOf(widget);
  return input("mousemove", x + (at?.[0] ?? width >> 1), y + (at?.[1] ?? height >> 1));
}

/** Clicks with the real pointer. Buttons 4 and 5 are the wheel. */
export async function clickOn(widget, { at, button = 1, count = 1 } = {}) {
  await pointAt(widget, at);
  await input("click", "--repeat", count, "--delay", 10, button);
}

/** The id by which other programs know a toplevel: that of the window that Tk wraps round it. */
export async function idOf(window) {
  const tree = await tool("xwininfo", ["-children", "-id", winfo("id", window)]);
  return Number(/Parent window id: (\w+)/.exec(tree)[1]);
}

/** A property of a toplevel as xprop prints it, such as `"Notes"` with its quotes, or `undefined` if it has none. */
export async function property(window, name) {
  const line = await tool("xprop", ["-notype", "-id", await idOf(window), name]);
  return /^\w+(?: = |: window id # )(.*)/.exec(line)?.[1];
}

/** Whether the window manager has given a toplevel the keyboard. */
export async function isActive(window) {
  const active = /# (\w+)/.exec(await tool("xprop", ["-root", "_NET_ACTIVE_WINDOW"]))?.[1];
  return Number(active) === await idOf(window);
}

/** Waits until a toplevel is on the screen and has the keyboard, and gives it back. */
export async function activated(window) {
  const app = application();
  await until(() => app.windows.exists(pathOf(window)) && winfo("viewable", window));
  await until(async () => await isActive(window) && app.ask("string", "::focus") !== "");
  app.run("::update");
  return window;
}

/** Presses a window's close button. */
export async function askToClose(window) {
  await tool("wmctrl", ["-i", "-c", await idOf(window)]);
}

/** What another program gets when it pastes. */
export function pasted(selection = "clipboard", target = "UTF8_STRING") {
  return tool("xclip", ["-out", "-selection", selection, "-target", target]);
}

/** Has another program copy text. It owns the selection until something else does, or the desktop ends. */
export async function copyElsewhere(text, selection = "clipboard") {
  const options = { args: ["-selection", selection], stdin: "piped", stdout: "null", stderr: "null" };
  const child = new Deno.Command("xclip", options).spawn();
  await new Blob([text]).stream().pipeTo(child.stdin);
  await child.status;
  await until(async () => await pasted(selection).catch(() => undefined) === text);
}
