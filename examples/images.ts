// A browser for the pictures of a folder. Drop pictures or a folder on it, and step through them with the arrow keys.
//
//   deno run --allow-ffi --allow-read examples/images.ts [FOLDER]

import { basename, join } from "node:path";
import * as tk from "../mod.ts";

const PICTURE = /\.(jpe?g|png|gif|webp|bmp|ico|svg)$/i;

function picturesIn(path: string): string[] {
  if (!Deno.statSync(path).isDirectory) return [path];
  return Array.from(Deno.readDirSync(path), ({ name }) => join(path, name)).filter((file) => PICTURE.test(file)).sort();
}

/** Opens the browser on some files and folders. */
export function imageBrowser(start: string[]): tk.Main {
  let paths: string[] = [], at = 0, shown: tk.Photo | null = null;
  const view = tk.ttk.label("Drop pictures here", { anchor: "center", layout: { fill: "both", expand: true } });
  const menu = tk.menu([
    tk.menuentry("Previous", { shortcut: "Left", command: () => show(at - 1) }),
    tk.menuentry("Next", { shortcut: "Right", command: () => show(at + 1) }),
    tk.menuentry("About WebP", { command: () => tk.openUrl("https://en.wikipedia.org/wiki/WebP") }),
    tk.menuentry("Quit", { shortcut: "Mod+Q", command: () => win.destroy() }),
  ]);
  const [width, height] = [640, 480].map((side) => Math.round(side * tk.screenScale()));
  const bar = tk.menu([tk.menuentry("View", { type: "cascade", menu })]);
  const win = tk.main([view], { title: "Images", geometry: `${width}x${height}`, menu: bar }).show();

  async function show(index: number): Promise<void> {
    if (paths.length === 0) return;
    const path = paths[at = (index + paths.length) % paths.length];
    const size = { width: view.winfo.width(), height: view.winfo.height() };
    const image = await tk.loadImage(path, { ...size, play: true }).catch((error: Error) => error);
    // The user may have stepped on meanwhile.
    if (path !== paths[at]) return void (image instanceof Error || image.delete());
    shown?.delete();
    shown = image instanceof Error ? null : image;
    view.configure({ image: shown, text: image instanceof Error ? image.message : "", wraplength: size.width });
    win.title(`${basename(path)} (${at + 1} of ${paths.length})`);
  }

  async function open(sources: string[]): Promise<void> {
    const found = sources.flatMap(picturesIn);
    if (found.length === 0) return await tk.notify({ title: "No pictures", body: sources.join("\n") });
    paths = found;
    await show(0);
  }

  if (Deno.build.os !== "darwin") win.onDrop(({ files }) => files.length > 0 && open(files));
  try {
    const image = tk.photo({ width: 16, height: 16 });
    image.put("teal", { to: [0, 2, 16, 14] });
    const quit = tk.menu([tk.menuentry("Quit", { command: () => win.destroy() })]);
    tk.tray({ image, tooltip: "Images", menu: quit, command: () => win.show().raise() });
  } catch (error) {
    if (!(error instanceof Deno.errors.NotSupported)) throw error;
  }
  if (start.length > 0) open(start).catch((error) => view.text = String(error));
  return win;
}

if (import.meta.main) {
  tk.theme("system");
  imageBrowser(Deno.args);
}
