// A drawing program. Drag on the paper to draw, drag a shape to move it, and right-click it for a menu. Its plug-ins
// and its saved drawings are Tcl scripts, which run in a sandbox.
//
//   deno run --allow-ffi --allow-read --allow-write examples/draw.ts [PLUGIN_FOLDER]

import { basename, join } from "node:path";
import * as tk from "../mod.ts";
import { Drawing, type Item, type Shape, shapeOf, TYPES } from "./draw/drawing.ts";
import { runScript, toScript } from "./draw/scripts.ts";
import { readTextFile, writeTextFile } from "./editor/text_file.ts";

const FILES = { filetypes: [{ name: "Drawings", extensions: [".tcl"] }], defaultextension: ".tcl" };

const titled = (name: string) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");

/** Makes dragging draw a new shape, or move the one that is under the pointer. */
function enableDragging(drawing: Drawing, pen: () => Omit<Shape, "coords">): void {
  const { canvas } = drawing;
  let moveTo: (x: number, y: number) => void;
  canvas.bind("<Button-1>", (start) => {
    const held = canvas.findWithtag("current").at(0);
    let drawn: Item | undefined;
    let last: number[] | undefined;
    moveTo = (x, y) => {
      if (last === undefined) drawing.checkpoint();
      const [lastX, lastY] = last ?? [start.x, start.y];
      const coords = [start.x, start.y, x, y];
      if (held) held.move(x - lastX, y - lastY);
      else (drawn ??= drawing.add({ ...pen(), coords })).coords(coords);
      last = [x, y];
    };
  });
  canvas.bind("<B1-Motion>", ({ x, y }) => moveTo?.(x, y));
}

/** Gives each shape a pop-up menu. */
function enableMenu(drawing: Drawing): void {
  let item: Item;
  const step = (label: string, change: () => void) =>
    tk.menuentry(label, {
      command() {
        drawing.checkpoint();
        change();
      },
    });
  async function recolor(): Promise<void> {
    const color = await tk.chooseColor({ initialcolor: shapeOf(item).color });
    if (color === null) return;
    drawing.checkpoint();
    item.fill = color;
  }
  const menu = tk.menu([
    tk.menuentry("Change Colour…", { command: recolor }),
    step("Duplicate", () => drawing.add(shapeOf(item)).move(20, 20)),
    step("Bring to Front", () => item.raise()),
    step("Send to Back", () => item.lower()),
    step("Delete", () => item.delete()),
  ]);
  drawing.canvas.itemBind("shape", "<<ContextMenu>>", function ({ x, y }) {
    item = this as Item;
    menu.popup(drawing.canvas, x!, y!);
  });
}

/** Opens the program, with a menu entry for each `.tcl` file of a folder. */
export function draw(pluginFolder: string): tk.Main {
  const canvas = tk.canvas({ width: "540p", height: "345p", background: "white", highlightthickness: 0 });
  const drawing = new Drawing(canvas);
  let saved = "";

  const tools: tk.TtkRadiobutton[] = [];
  for (const value of TYPES) {
    tools.push(tk.ttk.radiobutton(titled(value), { value, master: tools[0], style: "Toolbutton" }));
  }
  tools[0].current = TYPES[0];
  const swatch = tk.frame({ width: "16p", height: "16p", background: "#3b7ddd" });
  const pick = async () => swatch.background = await tk.chooseColor("Colour", swatch.background!) ?? swatch.background;
  const toolbar = tk.ttk.frame([...tools, tk.ttk.button("Colour…", { command: pick }), swatch], {
    side: "left",
    padding: "4.5p",
    childLayout: { padx: "2p" },
    layout: { fill: "x", expand: false },
  });
  const win = tk.main([toolbar, canvas], { title: "Draw", fill: "both", expand: true });

  /** Gives whether the work succeeded, and says why if it did not. */
  async function attempt(message: string, work: () => void): Promise<boolean> {
    try {
      work();
      return true;
    } catch (error) {
      await tk.messageBox({ title: "Draw", icon: "error", message, detail: (error as Error).message });
      return false;
    }
  }

  const run = (path: string, clear = false) =>
    attempt(`Cannot run ${basename(path)}.`, () => runScript(drawing, readTextFile(path).text, { clear }));

  async function save(): Promise<boolean> {
    const path = await tk.saveFile(FILES);
    return path !== null && attempt(`Cannot save ${basename(path)}.`, () => {
      const script = toScript(drawing.shapes());
      writeTextFile(path, script, { encoding: "utf-8", bom: false, newline: "\n" });
      saved = script;
    });
  }

  async function mayDiscard(): Promise<boolean> {
    if (toScript(drawing.shapes()) === saved) return true;
    const answer = await tk.messageBox("Draw", "Save the drawing?", "yesnocancel", { icon: "question" });
    return answer === "no" || (answer === "yes" && save());
  }

  async function open(): Promise<void> {
    const path = await mayDiscard() && await tk.openFile(FILES);
    if (path && await run(path, true)) saved = toScript(drawing.shapes());
  }

  const quit = async () => await mayDiscard() && win.destroy();
  const cascade = (label: string, entries: tk.MenuEntry[]) =>
    tk.menuentry(label, { type: "cascade", underline: 0, menu: tk.menu(entries) });
  const plugins = Array.from(Deno.readDirSync(pluginFolder), ({ name }) => name).filter((name) => /.\.tcl$/.test(name));
  const plugin = (name: string) =>
    tk.menuentry(titled(basename(name, ".tcl")), { command: () => run(join(pluginFolder, name)) });

  win.menu = tk.menu([
    cascade("File", [
      tk.menuentry("Open…", { command: open }),
      tk.menuentry("Save As…", { command: save }),
      tk.menuentry("Quit", { command: quit }),
    ]),
    cascade("Edit", [tk.menuentry("Undo", { accelerator: "Ctrl+Z", command: () => drawing.undo() })]),
    cascade("Plug-ins", plugins.sort().map(plugin)),
  ]);
  win.bind("<<Undo>>", () => drawing.undo());
  win.protocol("WM_DELETE_WINDOW", quit);
  enableDragging(drawing, () => ({ type: tools[0].current as Shape["type"], color: swatch.background! }));
  enableMenu(drawing);
  return win.show();
}

if (import.meta.main) {
  tk.theme("system");
  draw(Deno.args[0] ?? join(import.meta.dirname!, "draw/plugins"));
}
