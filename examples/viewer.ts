// Shows a CSV file, or a table of an SQLite database, to sort, filter and copy from.
//
//   deno run --allow-ffi --allow-read examples/viewer.ts [FILE]

import { basename } from "node:path";
import * as tk from "../mod.ts";
import { readSheet, type Row } from "./viewer/sheet.ts";

const { ttk } = tk;
const TABLES = { name: "Tables", extensions: [".csv", ".tsv", ".txt", ".db", ".sqlite", ".sqlite3"] };

/** Opens the viewer, on a file if one is named. */
export function viewer(first?: string): tk.Main {
  let path: string | undefined;
  let loading = new AbortController();

  const table = tk.table<Row>({ selectmode: "extended", height: 16, width: 760, empty: "Open a CSV or SQLite file" });
  table.layout = { padx: "6p" };
  const search = ttk.entry({
    placeholder: "Filter",
    tooltip: "Matches any column",
    layout: { fill: "x", expand: true },
  });
  const choice = ttk.combobox({ state: "readonly", visible: false, tooltip: "The table, or the file's encoding" });
  const notes = ttk.label("", { visible: false, wraplength: "7i", padding: "6p", layout: { fill: "x" } });
  const status = ttk.label("", { style: "Muted.TLabel", layout: { fill: "x", expand: true } });
  const progress = ttk.progressbar({ maximum: 1, length: "2i" });
  const cancel = ttk.button("Cancel", { command: () => loading.abort() });
  const bar = { side: "left", padding: "3p", childLayout: { padx: "3p", pady: "3p" }, layout: { fill: "x" } } as const;
  const busy = ttk.frame([progress, cancel], { ...bar, padding: 0, visible: false });
  const menu = tk.menu([
    tk.menuentry("Open…", { shortcut: "Mod+O", command: open }),
    tk.menuentry("Reload", { shortcut: "F5", command: () => path && load(path, choice.current || undefined) }),
    tk.menuentry("Filter", { shortcut: "Mod+F", command: () => search.focus() }),
    tk.menuentry("Quit", { shortcut: "Mod+Q", command: () => win.destroy() }),
  ]);
  const win = tk.main([
    ttk.frame([ttk.button("Open…", { command: open }), search, choice], bar),
    ttk.frame([status, busy], { ...bar, layout: { side: "bottom", fill: "x" } }),
    notes,
    table,
  ], { title: "Viewer", menu: tk.menu([tk.menuentry("File", { type: "cascade", underline: 0, menu })]) });

  async function open(): Promise<void> {
    const chosen = await tk.openFile({ filetypes: [TABLES, { name: "All files", extensions: ["*"] }] });
    if (chosen !== null) await load(chosen);
  }

  function applyFilter(): void {
    const pattern = new RegExp(RegExp.escape(search.current.trim().normalize()), "i");
    const { length } = table.columns;
    table.filter = search.current
      ? (row) => row.some((cell, at) => at < length && pattern.test(`${cell ?? ""}`))
      : null;
    status.text = `${table.length.toLocaleString()} of ${table.rows.length.toLocaleString()} rows`;
  }

  /** The table keeps what it has until the whole file has been read. */
  async function load(from: string, wanted?: string): Promise<void> {
    loading.abort();
    const mine = loading = new AbortController();
    const signal = AbortSignal.any([mine.signal, win.signal]);
    async function report(share: number): Promise<void> {
      signal.throwIfAborted();
      progress.current = share;
      await new Promise(setImmediate); // The window has its turn here.
      signal.throwIfAborted();
    }
    [busy.visible, progress.current] = [true, 0];
    try {
      const sheet = await readSheet(from, { choice: wanted, progress: report });
      signal.throwIfAborted();
      const columns = sheet.columns.map(({ title, isNumeric, sortedBy }, at): tk.TableColumn<Row> => {
        return { key: sortedBy, title, align: isNumeric ? "right" : "left", format: (_, row) => `${row[at] ?? ""}` };
      });
      table.sort(null);
      table.configure({ columns, rows: sheet.rows, empty: "No rows" });
      choice.configure({ values: sheet.choices, current: sheet.chosen, visible: sheet.choices.length > 1 });
      notes.configure({ text: sheet.notes.slice(0, 5).join("\n"), visible: sheet.notes.length > 0 });
      win.title(`${basename(path = from)} - Viewer`);
      applyFilter();
      table.see(0);
      table.focus();
    } catch (error) {
      const message = `Cannot open ${basename(from)}.`;
      if (!signal.aborted) tk.messageBox({ title: "Viewer", icon: "error", message, detail: (error as Error).message });
    } finally {
      if (loading === mine && !win.destroyed) busy.visible = false;
    }
  }

  search.onChange(applyFilter);
  search.bind("<Down>", () => table.focus());
  choice.bind("<<ComboboxSelected>>", () => load(path!, choice.current));
  if (Deno.build.os !== "darwin") win.onDrop(({ files: [file] }) => file && load(file));
  win.shortcut("Escape", () => busy.visible ? loading.abort() : search.current = "");
  if (first !== undefined) load(first);
  return win.show();
}

if (import.meta.main) {
  tk.theme("system");
  viewer(Deno.args[0]);
}
