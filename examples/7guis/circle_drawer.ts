// Draws a circle at each click. A right click on one changes its size, and every change can be undone.
//
//   deno run --allow-ffi examples/7guis/circle_drawer.ts

// deno-lint-ignore no-import-prefix
import { computed, type Signal, signal } from "npm:@preact/signals-core@1.14.5";
import * as tk from "../../mod.ts";

const { ttk } = tk;
const childLayout = { padx: "6p", pady: "3p" } as const;

type Step = { undo(): void; redo(): void };
const [done, undone] = [signal<Step[]>([]), signal<Step[]>([])];
const record = (step: Step) => [done.value, undone.value] = [[...done.value, step], []];

function historyButton(text: string, way: keyof Step, from: typeof done, to: typeof done): tk.TtkButton {
  function command(): void {
    const step = from.value.at(-1)!;
    step[way]();
    [from.value, to.value] = [from.value.slice(0, -1), [...to.value, step]];
  }
  return ttk.button(text, { command, disabled: computed(() => from.value.length === 0) });
}

function addCircle(x: number, y: number): void {
  const radius = signal(20 * tk.screenScale());
  const circle = canvas.create("oval", [x, y, x, y], { outline: "black", fill: "white", activefill: "gray80" });
  radius.subscribe((r) => circle.coords([x - r, y - r, x + r, y + r]));
  record({ undo: () => circle.state = "hidden", redo: () => circle.state = "normal" });
  circle.bind("<<ContextMenu>>", (event) => {
    adjust.command = () => resize(radius, `Adjust the diameter of the circle at (${x}, ${y})`);
    menu.popup(canvas, event.x!, event.y!);
  });
}

/** All that the slider does while its window is open is one step. */
async function resize(radius: Signal<number>, text: string): Promise<void> {
  const before = radius.value;
  const slider = ttk.scale({ current: radius, from: 2, to: 100 * tk.screenScale() });
  const dialog = tk.toplevel([ttk.label(text), slider], { title: "Diameter", transient: win, fill: "x", childLayout });
  dialog.show().grab();
  await dialog.tkwait();
  const after = radius.value;
  if (after !== before) record({ undo: () => radius.value = before, redo: () => radius.value = after });
}

const adjust = tk.menuentry("Adjust diameter…");
const menu = tk.menu([adjust]);
const canvas = tk.canvas({ background: "white", layout: { fill: "both", expand: true } });
canvas.bind("<Button-1>", ({ x, y }) => canvas.findWithtag("current").length === 0 && addCircle(x, y));
const buttons = [historyButton("Undo", "undo", done, undone), historyButton("Redo", "redo", undone, done)];

tk.theme("system");
const win = tk.main([ttk.frame(buttons, { side: "left", childLayout }), canvas], { title: "Circle drawer" }).show();
