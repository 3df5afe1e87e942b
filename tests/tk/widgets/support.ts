import { assertEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
import { census } from "../../support/app.ts";
import { until } from "../../support/wait.ts";
import { xdotool } from "../../support/x11.ts";

/** Handles all pending events, layout and drawing. */
export function update() {
  tk.interpreter().call("update");
}

/** Puts a widget in the main window, without showing that, and returns the widget. */
export function placed(widget) {
  tk.wrap(".", "main").add(widget);
  return widget;
}

/** Puts a widget on the screen, and returns it. */
export function shown(widget) {
  placed(widget);
  tk.wrap(".", "main").show();
  update();
  return widget;
}

/** Gives a widget the keyboard, which no window manager is there to do. */
export async function takeFocus(widget) {
  widget.focus({ force: true });
  await until(() => tk.focused() === widget);
}

/** Clicks the real pointer at a point of a widget. */
export function clickAt(widget, x, y, button = 1) {
  return xdotool("mousemove", widget.winfo.rootx() + x, widget.winfo.rooty() + y, "click", button);
}

/** Moves the real pointer to where no test has a window. */
export function parkPointer() {
  return xdotool("mousemove", 1270, 1010);
}

/** Sends the events of a click, which items and tags need in order to know what is under the pointer. */
export function generateClick(widget, x, y) {
  for (const sequence of ["<Enter>", "<Motion>", "<Button-1>", "<ButtonRelease-1>"]) {
    widget.eventGenerate(sequence, { x, y });
  }
}

/** Fails if doing `work` again and again leaves a command, variable, callback, image or font behind. */
export function assertLeavesNothing(app, work) {
  work();
  update();
  const before = census(app);
  for (let round = 0; round < 3; round++) work();
  update();
  assertEquals(census(app), before);
}
