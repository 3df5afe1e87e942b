// Runs Tcl scripts on a drawing. They get the commands below, and no file, network, program or window. Each
// runs in a process of its own, so that even one that crashes Tcl or fills the memory cannot cost the user a drawing.

import * as tk from "../../mod.ts";
import { type Drawing, type Item, type Shape, shapeOf, TYPES } from "./drawing.ts";

const TIME_LIMIT_MS = 2000;
const MEMORY_LIMIT = 64 * 2 ** 20;
const MAX_SHAPES = 10_000;

function defineCommands(tcl: tk.Tcl, drawing: Drawing): void {
  const { canvas } = drawing;
  const items = new Map(drawing.items().map((item) => [item.id, item]));
  function item(id: number): Item {
    if (!items.has(id)) throw new Error(`there is no shape ${id}`);
    return items.get(id)!;
  }

  for (const type of TYPES) {
    tcl.register(type, (x0, y0, x1, y1, color) => {
      if (items.size >= MAX_SHAPES) throw new Error(`a drawing has at most ${MAX_SHAPES} shapes`);
      const added = drawing.add({ type, coords: [x0, y0, x1, y1], color });
      items.set(added.id, added);
      return added.id;
    }, { args: ["number", "number", "number", "number", "string"] });
  }
  tcl.register("size", () => [canvas.winfo.width(), canvas.winfo.height()]);
  tcl.register("shapes", () => [...items.keys()]);
  tcl.register("shape", (id) => shapeOf(item(id)), { args: ["number"] });
  tcl.register("move", (id, dx, dy) => item(id).move(dx, dy), { args: ["number", "number", "number"] });
  tcl.register("paint", (id, color) => void (item(id).fill = color), { args: ["number", "string"] });
  tcl.register("remove", (id) => {
    item(id).delete();
    items.delete(id);
  }, { args: ["number"] });
}

/** Runs a script as one step of undo. If it fails or passes a limit, this throws, and the drawing is as it was. */
export function runScript(drawing: Drawing, script: string, { clear = false } = {}): void {
  // macOS has no isolated sandbox.
  const isolate = Deno.build.os !== "darwin";
  const limits = { time: TIME_LIMIT_MS, memory: isolate ? MEMORY_LIMIT : undefined };
  using tcl = new tk.Tcl({ permissions: "none", isolate, limits });
  drawing.checkpoint();
  try {
    if (clear) drawing.canvas.delete("all");
    defineCommands(tcl, drawing);
    tcl.eval(script);
  } catch (error) {
    drawing.undo();
    throw error;
  }
}

/** A script that draws the shapes, which is how a drawing is saved. */
export function toScript(shapes: Shape[]): string {
  const line = ({ type, coords, color }: Shape) => tk.interpreter().callAs("string", "list", type, ...coords, color);
  return shapes.map((shape) => `${line(shape)}\n`).join("");
}
