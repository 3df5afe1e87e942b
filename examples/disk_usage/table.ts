// A sortable tree of a scan. Only open folders have rows, and a long one gets them a page at a time.

import * as tk from "../../mod.ts";
import type { Entry } from "./scan.ts";

const PAGE = 200;
const { compare } = new Intl.Collator(undefined, { numeric: true });

type Order = (a: Entry, b: Entry) => number;

const COLUMNS: { id: string; title: string; width: number; anchor: "w" | "e"; order?: Order }[] = [
  { id: "#0", title: "Name", width: 300, anchor: "w", order: (a, b) => compare(a.name, b.name) },
  { id: "size", title: "Size", width: 90, anchor: "e", order: (a, b) => a.bytes - b.bytes },
  { id: "share", title: "Share", width: 70, anchor: "e" },
  { id: "files", title: "Files", width: 90, anchor: "e", order: (a, b) => a.files - b.files },
  { id: "note", title: "", width: 230, anchor: "w" },
];

/** Such as "1.5 MB". */
export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1) + bytes / 20_000) / 3));
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${["B", "kB", "MB", "GB", "TB"][power]}`;
}

/** The first `count` in an order. Sorting all of a huge folder would stall the window. */
function first(entries: Entry[], count: number, order: Order): Entry[] {
  let best: Entry[] = [];
  let last: Entry | undefined;
  for (const entry of entries) {
    if (last !== undefined && order(entry, last) >= 0) continue;
    if (best.push(entry) < 2 * count) continue;
    best = best.sort(order).slice(0, count);
    last = best.at(-1);
  }
  return best.sort(order).slice(0, count);
}

/** The tree, and what it shows. */
export class Table {
  readonly tree: tk.TtkTreeview = tk.ttk.treeview({ columns: COLUMNS.slice(1).map(({ id }) => id), height: 18 });
  #root: Entry | undefined;
  #sorted = COLUMNS[1];
  #descending = true;
  #lastId = 0;
  readonly #ids = new WeakMap<Entry, string>();
  /** How many rows each open folder may have, by its id. */
  readonly #open = new Map<string, number>();

  constructor() {
    const { tree } = this;
    for (const column of COLUMNS) {
      const { id, width, anchor, order } = column;
      tree.column(id, { width: Math.round(width * tk.screenScale()), anchor, stretch: id === "#0" });
      tree.heading(id, { anchor, command: order && (() => this.#sortBy(column)) });
    }
    tree.tagConfigure("noted", { foreground: "#d2452f" });
    tree.bind("<<TreeviewOpen>>", () => this.#allow(tree.focusItem()!, PAGE));
    tree.bind("<<TreeviewClose>>", () => this.#open.delete(tree.focusItem()!));
    tree.bind("<<TreeviewSelect>>", () => {
      const [row] = tree.selection();
      if (!row?.startsWith("more")) return;
      tree.selectionSet([]);
      this.#allow(tree.parent(row), 2 * (this.#open.get(tree.parent(row)) ?? PAGE));
    });
    this.#sortBy(this.#sorted, true);
  }

  /** Starts again with another folder. */
  show(root: Entry): void {
    this.#root = root;
    this.#open.clear();
    this.#allow("", PAGE);
  }

  /** Brings the rows up to date with the scan. */
  refresh(): void {
    if (this.#root !== undefined) this.#fill("", this.#root);
  }

  #allow(id: string, rows: number): void {
    this.#open.set(id, rows);
    this.refresh();
  }

  #sortBy(column: typeof COLUMNS[0], descending = column === this.#sorted ? !this.#descending : column.id !== "#0") {
    [this.#sorted, this.#descending] = [column, descending];
    for (const { id, title } of COLUMNS) {
      this.tree.heading(id, { text: id === column.id ? `${title} ${descending ? "▾" : "▴"}` : title });
    }
    this.refresh();
  }

  #put(parent: string, id: string, options: tk.TreeItemOptions): string {
    if (this.tree.exists(id)) this.tree.item(id, options);
    else this.tree.insert(parent, "end", { id, ...options });
    return id;
  }

  #row(parent: string, entry: Entry): string {
    if (!this.#ids.has(entry)) this.#ids.set(entry, String(++this.#lastId));
    const share = `${Math.round(100 * entry.bytes / (entry.parent!.bytes || 1))}%`;
    const id = this.#ids.get(entry)!;
    this.#put(parent, id, {
      open: this.#open.has(id),
      text: entry.children ? `${entry.name}/` : entry.name,
      values: [formatBytes(entry.bytes), share, entry.children ? entry.files.toLocaleString() : "", entry.note ?? ""],
      tags: entry.note?.startsWith("Unreadable") ? ["noted"] : [],
    });
    if (entry.children?.length) this.#fill(id, entry);
    return id;
  }

  /** A closed folder has just the row for what is not shown, which gives it its arrow. */
  #fill(id: string, { children = [] }: Entry): void {
    const order: Order = (a, b) => this.#descending ? this.#sorted.order!(b, a) : this.#sorted.order!(a, b);
    const limit = this.#open.get(id);
    const rows = limit === undefined ? [] : first(children, limit, order).map((entry) => this.#row(id, entry));
    const rest = children.length - rows.length;
    if (rest > 0) rows.push(this.#put(id, `more${id}`, { text: `${rest.toLocaleString()} more…` }));
    const kept = new Set(rows);
    this.tree.delete(this.tree.childrenOf(id).filter((row) => !kept.has(row)));
    this.tree.childrenOf(id, rows);
  }
}
