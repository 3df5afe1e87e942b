import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import * as tk from "../../mod.ts";
import { census, tkTest } from "../support/app.ts";
import { anyText, forAll } from "../support/properties.ts";

const index = fc.nat(30);
const STEPS = {
  frame: [],
  button: [anyText],
  add: [index, index],
  remove: [index],
  configure: [index, anyText],
  command: [index],
  bind: [index],
  unbind: [index],
  destroy: [index],
  destroyFromTcl: [index],
};
const anyStep = fc.oneof(
  ...Object.entries(STEPS).map(([name, args]) => ({
    arbitrary: fc.tuple(fc.constant(name), ...args),
    weight: name === "add" ? 5 : name.startsWith("destroy") ? 1 : 2,
  })),
);

/** Widgets beside what a simple model says of each. */
class World {
  fired = [];
  items = [];

  constructor(win) {
    this.root = this.track(tk.frame([]), { live: true });
    win.add(this.root.widget);
    this.root.parent = this.root;
  }

  track(widget, more) {
    const item = { widget, bindings: [], parent: undefined, placed: false, dead: false, ...more };
    this.items.push(item);
    return item;
  }

  pick(index, suits = () => true) {
    const candidates = this.items.filter((item) => !item.dead && suits(item));
    return candidates[index % candidates.length];
  }

  within(item, outer) {
    return item === outer || item.parent !== undefined && item !== this.root && this.within(item.parent, outer);
  }

  handler() {
    const token = Symbol();
    return [token, () => void this.fired.push(token)];
  }

  frame() {
    this.track(tk.frame([]));
  }

  button(text) {
    this.track(tk.button(text), { text });
  }

  add(outer, inner) {
    const parent = this.pick(outer, (item) => item.text === undefined);
    const child = this.pick(
      inner,
      (item) => !item.placed && (item.parent ?? parent) === parent && !this.within(parent, item),
    );
    if (child === undefined) return;
    parent.widget.add(child.widget);
    Object.assign(child, { parent, placed: true });
  }

  remove(index) {
    const child = this.pick(index, (item) => item.placed && this.within(item, this.root));
    child?.parent.widget.remove(child.widget);
    if (child) child.placed = false;
  }

  configure(index, text) {
    const item = this.pick(index, (item) => item.text !== undefined);
    if (item) item.widget.text = item.text = text;
  }

  command(index) {
    const item = this.pick(index, (item) => item.text !== undefined);
    if (item) [item.command, item.widget.command] = this.handler();
  }

  bind(index) {
    const [item, [token, handler]] = [this.pick(index), this.handler()];
    item.bindings.push({ token, binding: item.widget.bind("<<Probe>>", handler) });
  }

  unbind(index) {
    this.pick(index, (item) => item.bindings.length > 0)?.bindings.shift().binding[Symbol.dispose]();
  }

  destroy(index, fromTcl = false) {
    const item = this.pick(index, (item) => item !== this.root && (!fromTcl || this.within(item, this.root)));
    if (item === undefined) return;
    if (fromTcl) tk.interpreter().call("destroy", item.widget.path);
    else item.widget.destroy();
    for (const other of this.items) other.dead ||= this.within(other, item);
  }

  destroyFromTcl(index) {
    this.destroy(index, true);
  }

  check(tcl) {
    for (const item of this.items) {
      const { widget } = item;
      assertEquals(widget.destroyed, item.dead);
      if (item.dead) continue;
      if (item.text !== undefined) assertEquals(widget.text, item.text);
      if (!this.within(item, this.root)) continue;
      const placed = this.items.filter((other) => other.parent === item && other.placed && !other.dead);
      const slaves = tcl.callAs({ list: "string" }, "pack", "slaves", widget.path);
      assertEquals(slaves.sort(), placed.map((other) => other.widget.path).sort());
      this.fired = [];
      widget.eventGenerate("<<Probe>>");
      if (item.text !== undefined) widget.invoke();
      assertEquals(this.fired, [...item.bindings.map(({ token }) => token), ...item.command ? [item.command] : []]);
    }
  }
}

tkTest("random work on widgets agrees with a model, and leaves nothing behind", async ({ app, tcl }) => {
  const win = tk.main([]);
  function play(steps) {
    const world = new World(win);
    try {
      for (const [name, ...args] of steps) {
        world[name](...args);
        world.check(tcl);
      }
    } finally {
      world.root.widget.destroy();
    }
  }
  play([["button", "x"], ["add", 0, 0], ["command", 0], ["bind", 1]]);
  const before = census(app);
  await forAll(fc.array(anyStep, { maxLength: 60, size: "max" }), (steps) => {
    play(steps);
    assertEquals(census(app), before);
  }, 0.25);
});

tkTest("an event's fields arrive as they were generated", async () => {
  const frame = tk.frame([]);
  tk.main([frame]);
  let seen;
  for (const sequence of ["<Motion>", "<<Probe>>"]) frame.bind(sequence, (event) => seen = event);
  const coordinate = fc.integer({ min: -32768, max: 32767 });
  const fields = fc.record({
    x: coordinate,
    y: coordinate,
    rootx: coordinate,
    rooty: coordinate,
    state: fc.nat(0x1fff),
  });
  await forAll(fc.tuple(fields, fc.nat(), anyText), ([given, time, data]) => {
    for (const [sequence, more] of [["<Motion>", {}], ["<<Probe>>", { data }]]) {
      frame.eventGenerate(sequence, { ...given, time, ...more });
      const { x, y, rootX: rootx, rootY: rooty, state } = seen;
      assertEquals([{ x, y, rootx, rooty, state }, seen.time, seen.data], [{ ...given }, time, more.data]);
    }
  });
});

tkTest("a binding's script that is run with any words gives an event or an ordinary error", async ({ tcl, errors }) => {
  const frame = tk.frame([]);
  tk.main([frame]);
  let runs = 0;
  frame.bind(
    "<<Probe>>",
    (event) => runs += JSON.stringify([event.type, event.x, event.keysym, event.data]).length && 1,
  );
  const [command, ...ours] = tcl.callAs({ list: "string" }, "bind", frame.path, "<<Probe>>");
  const word = fc.oneof(anyText, fc.nat(40), fc.constant("??"));
  await forAll(fc.array(word, { maxLength: ours.length + 2, size: "max" }), (words) => {
    runs = 0;
    tcl.call(command, ours[0], ...words);
    assertEquals(runs + errors.length, 1);
    assert(errors.splice(0).every((error) => error instanceof Error));
  });
});
