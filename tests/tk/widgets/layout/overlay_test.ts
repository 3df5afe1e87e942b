// The placer's `in`, which lays one widget over another.

import { assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { click, waitFor } from "../../../../tk/testing.ts";
import { tkTest } from "../../../support/app.ts";

const COVER = { relwidth: 1, relheight: 1, bordermode: "outside" };
const boxOf = ({ winfo }) => [winfo.rootx(), winfo.rooty(), winfo.width(), winfo.height()].join();
const covers = (over, under) => waitFor(() => boxOf(over) === boxOf(under));

tkTest("a widget lies over one that is added after it and deeper, and follows its size", async () => {
  const text = tk.text({ width: 20, height: 4 });
  const busy = tk.label("Loading", { layout: { in: text, ...COVER } });
  const win = tk.main([busy, tk.label("Title"), tk.scrolled(text)]).show();
  await covers(busy, text);
  await assertRejects(() => click(text), Error, `the label "Loading" covers it`);
  win.geometry("400x300");
  await waitFor(() => text.winfo.width() > 350);
  await covers(busy, text);
  assertStrictEquals(busy.layout.in, text);
});

tkTest("a widget in a grid's container moves from one ground to another, and back to its container", async () => {
  const [left, right, badge] = [tk.button("Left"), tk.button("Right"), tk.label("!")];
  const frame = tk.frame([[left, right]]);
  tk.main([frame]).show();
  frame.add(badge, { in: left, ...COVER });
  await covers(badge, left);
  badge.layout = { in: right };
  await covers(badge, right);
  badge.layout = { in: null };
  await covers(badge, frame);
});

tkTest("a ground outside the container is refused, and one that goes takes the widget off the screen", async () => {
  const [inside, outside, badge] = [tk.label("Inside"), tk.label("Outside"), tk.label("!")];
  const frame = tk.frame([inside, tk.label("Stays")]);
  tk.main([frame, outside]).show();
  frame.add(badge, { in: inside, ...COVER });
  assertThrows(() => badge.layout = { in: outside }, Error, "that must be inside the frame that the label is added to");
  assertThrows(() => badge.layout = { in: badge }, Error, "Cannot place the label over the label");
  assertThrows(() => badge.layout = { in: ".a" }, TypeError, "is not a widget");
  await covers(badge, inside);
  inside.destroy();
  frame.side = "left";
  await waitFor(() => !badge.winfo.ismapped());
  assertThrows(() => badge.layout = { in: inside }, Error, "the label has been destroyed");
  assertEquals(badge.destroyed, false);
});
