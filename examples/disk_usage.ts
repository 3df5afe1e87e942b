// Shows what fills a folder, while it is still being scanned.
//
//   deno run --allow-ffi --allow-read examples/disk_usage.ts [FOLDER]

import { resolve } from "node:path";
import * as tk from "../mod.ts";
import { Scan } from "./disk_usage/scan.ts";
import { formatBytes, Table } from "./disk_usage/table.ts";

const REFRESH_MS = 250;

/** Opens the browser, and starts to scan a folder. */
export function diskUsage(folder: string): tk.Main {
  let controller = new AbortController();

  const table = new Table();
  const field = tk.ttk.entry(resolve(folder), { placeholder: "Folder", layout: { fill: "x", expand: true } });
  const status = tk.ttk.label("", { layout: { fill: "x", expand: true } });
  const progress = tk.ttk.progressbar({ mode: "indeterminate", length: 160 });
  const cancel = tk.ttk.button("Cancel", { command: () => controller.abort() });
  const row = { side: "left", padding: "4.5p", childLayout: { padx: "2p" }, layout: { fill: "x" } } as const;
  const win = tk.main([
    tk.ttk.frame([
      field,
      tk.ttk.button("Choose…", { command: choose }),
      tk.ttk.button("Scan", { command: start, style: "Accent.TButton" }),
    ], row),
    tk.scrolled(table.tree, { bars: "y" }),
    tk.ttk.frame([status, progress, cancel], row),
  ], { title: "Disk usage" });

  async function choose(): Promise<void> {
    const chosen = await tk.chooseDirectory({ initialdir: field.current, mustexist: true });
    if (chosen === null) return;
    field.current = chosen;
    await start();
  }

  function report({ root, unreadable }: Scan, state: string): void {
    table.refresh();
    const missed = unreadable > 0 ? `, ${unreadable.toLocaleString()} unreadable` : "";
    status.text = root.note ?? `${state}: ${formatBytes(root.bytes)} in ${root.files.toLocaleString()} files${missed}`;
  }

  async function start(): Promise<void> {
    controller.abort();
    const { signal } = controller = new AbortController();
    const isLatest = () => signal === controller.signal && !win.destroyed;
    const scan = new Scan(field.current, AbortSignal.any([signal, win.signal]));
    table.show(scan.root);
    report(scan, "Scanning");
    [cancel.disabled, progress.visible] = [false, true];
    progress.start(20);
    using _refreshing = tk.timer(REFRESH_MS, () => isLatest() && report(scan, "Scanning"));
    await scan.done;
    if (!isLatest()) return;
    progress.stop();
    [cancel.disabled, progress.visible] = [true, false];
    report(scan, signal.aborted ? "Cancelled" : "Done");
  }

  field.bind("<Return>", start);
  start();
  return win.show();
}

if (import.meta.main) {
  tk.theme("system");
  diskUsage(Deno.args[0] ?? ".");
}
