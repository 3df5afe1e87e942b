import { assertEquals, assertThrows } from "@std/assert";
import { TclError } from "../../../mod.ts";
import { addBinding } from "../../../tk/command/bindings.ts";
import { census, tkTest } from "../../support/app.ts";
import { AWKWARD_TEXTS } from "../../support/texts.ts";
import { until } from "../../support/wait.ts";
import { xdotool } from "../../support/x11.ts";

/** A frame that fills a shown root window at the screen's corner, and `bind` for it. */
async function frameIn(app) {
  const frame = app.createWindow("frame", ".", { width: 200, height: 100 });
  app.run("pack", frame.path);
  await app.tcl.evalAsync(`wm geometry . +0+0; wm deiconify .; tkwait visibility ${frame.path}`);
  const bind = (sequence, listener) =>
    addBinding(app, frame, ["bind", frame.path], sequence, (path) => ({ path }), listener);
  const generate = (...words) => app.run("event", "generate", frame.path, ...words);
  return { frame, bind, generate };
}

/** The fields that are set, less those that differ from run to run. */
function fields({ path: _path, time: _time, ...event }) {
  return Object.fromEntries(Object.entries(event).filter(([, value]) => value !== undefined));
}

tkTest("an event has the fields of its type as numbers and strings, and no others", async ({ app }) => {
  const { frame, bind, generate } = await frameIn(app);
  const events = [];
  for (const sequence of ["<Motion>", "<Control-3>", "<Enter>", "<Configure>", "<Destroy>"]) {
    bind(sequence, (e) => events.push(e));
  }
  const at = ["-x", 5, "-y", -6, "-rootx", 7, "-rooty", 8];
  generate("<Motion>", ...at, "-state", 1, "-time", 99);
  generate("<Control-3>", ...at);
  generate("<Enter>", ...at, "-detail", "NotifyVirtual");
  generate("<Configure>", "-x", 1, "-y", 2, "-width", 30, "-height", 40);
  app.run("destroy", frame.path);
  const pointer = { x: 5, y: -6, rootX: 7, rootY: 8 };
  assertEquals(events.map(fields), [
    { type: "Motion", ...pointer, state: 1 },
    { type: "ButtonPress", ...pointer, state: 4, button: 3 },
    { type: "Enter", ...pointer, state: 0, detail: "NotifyVirtual", mode: "NotifyNormal" },
    { type: "Configure", x: 1, y: 2, width: 30, height: 40 },
    { type: "Destroy" },
  ]);
  const [motion, click] = events;
  assertEquals(
    [motion.time, motion.widget, motion.shift, motion.control, click.control],
    [99, { path: frame.path }, true, false, true],
  );
});

tkTest("real keys give their name and their text, whatever Tcl makes of it", async ({ app }) => {
  const { frame, bind } = await frameIn(app);
  const keys = [];
  bind("<Key>", ({ keysym, char, button }) => keysym.startsWith("Shift") || keys.push([keysym, char, button]));
  app.run("focus", "-force", frame.path);
  const typed = [["braceleft", "{"], ["backslash", "\\"], ["dollar", "$"], ["space", " "], ["7", "7"], ["Left", ""]];
  await xdotool("key", ...typed.map(([name]) => name));
  await until(() => keys.length === typed.length);
  assertEquals(keys, typed.map((key) => [...key, undefined]));
});

tkTest("a virtual event carries any text", async ({ app }) => {
  const { bind, generate } = await frameIn(app);
  const seen = [];
  bind("<<Note>>", ({ type, data, keysym }) => seen.push([type, data, keysym]));
  const texts = [...AWKWARD_TEXTS, "??"];
  for (const text of texts) generate("<<Note>>", "-data", text);
  assertEquals(seen, texts.map((text) => ["Virtual", text, undefined]));
});

tkTest("a virtual event that stands for a click has the click's fields", async ({ app }) => {
  const { bind, generate } = await frameIn(app);
  let seen;
  app.run("event", "add", "<<Pick>>", "<Button-2>");
  bind("<<Pick>>", (event) => seen = event);
  generate("<Button-2>", "-x", 3);
  assertEquals([seen.x, seen.button, seen.data, seen.keysym], [3, 2, undefined, undefined]);
});

tkTest("the real wheel reports alike on both versions, and is no button", async ({ app }) => {
  // Wine places a sideways turn within the window, and not on the screen. With no frame, the two are the same.
  app.run("wm", "overrideredirect", ".", 1);
  const { frame, bind } = await frameIn(app);
  const seen = [];
  app.run("update");
  for (const sequence of ["<MouseWheel>", "<Button>"]) {
    bind(sequence, (e) => seen.push([e.type, e.delta, e.button, e.shift, e.x]));
  }
  const [x, y] = ["rootx", "rooty"].map((edge) => app.ask("number", "winfo", edge, frame.path) + 20);
  await xdotool("mousemove", x, y);
  // One at a time, since Windows adds up the turns of the wheel that are waiting.
  for (const [i, button] of [4, 5, 7, 1].entries()) {
    await xdotool("click", button);
    await until(() => seen.length > i);
  }
  assertEquals(seen, [
    ["MouseWheel", 120, undefined, false, 20],
    ["MouseWheel", -120, undefined, false, 20],
    ["MouseWheel", -120, undefined, true, 20],
    ["ButtonPress", undefined, 1, false, 20],
  ]);
});

tkTest("bindings add to each other, and disposing removes just one", async ({ app, tcl }) => {
  const { frame, bind, generate } = await frameIn(app);
  const order = [];
  tcl.register("own", () => order.push("tcl"));
  tcl.call("bind", frame.path, "<1>", "own");
  const before = census(app);
  const bindings = ["<1>", "<Button-1>", "<ButtonPress-1>"].map((sequence, i) => bind(sequence, () => order.push(i)));
  generate("<1>");
  bindings[1][Symbol.dispose]();
  bindings[1][Symbol.dispose]();
  generate("<1>");
  assertEquals(order, ["tcl", 0, 1, 2, "tcl", 0, 2]);
  for (const binding of bindings) binding[Symbol.dispose]();
  assertEquals([tcl.callAs("string", "bind", frame.path, "<1>"), census(app)], ["own", before]);
});

tkTest("break stops the later bindings", async ({ app, tcl }) => {
  const { bind, generate } = await frameIn(app);
  const order = [];
  tcl.register("class", () => order.push("class"));
  tcl.eval("bind Frame <<Go>> class");
  bind("<<Go>>", (event) => order.push("first") > 3 && event.break());
  bind("<<Go>>", () => order.push("second"));
  generate("<<Go>>");
  generate("<<Go>>");
  assertEquals(order, ["first", "second", "class", "first"]);
});

tkTest("a bad sequence is refused, and leaves nothing behind", async ({ app }) => {
  const { bind } = await frameIn(app);
  const before = census(app);
  assertThrows(() => bind("Return", () => {}), TypeError, 'Write "<Return>"');
  assertThrows(() => bind("<NoSuchKey>", () => {}), TclError, "NoSuchKey");
  assertThrows(() => bind("<Bogus-MouseWheel>", () => {}), TclError, "Bogus");
  assertThrows(() => bind("<1>", "puts hi"), TypeError, "not a function");
  assertEquals(census(app), before);
});
