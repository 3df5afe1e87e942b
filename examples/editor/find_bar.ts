// A bar that searches a text widget as you type.

import * as tk from "../../mod.ts";

/** How many matches are marked on each side of the chosen one. */
const MARKED = 500;

/** Makes the bar, which is hidden until it is opened. */
export function findBar(text: tk.Text): { bar: tk.TtkFrame; open(): void; next(): void } {
  const field = tk.ttk.entry({ placeholder: "Find", layout: { fill: "x", expand: true } });
  const count = tk.ttk.label("", { style: "Muted.TLabel", width: 12, anchor: "center" });
  const bar = tk.ttk.frame([
    field,
    count,
    tk.ttk.button("Previous", { command: () => step(-1), tooltip: "Shift+Return" }),
    tk.ttk.button("Next", { command: () => step(1), tooltip: "Return" }),
    tk.ttk.button("Close", { command: close }),
  ], { visible: false, side: "left", padding: 6, childLayout: { padx: 2 } });
  const found = text.tag("found", { background: "#ffe28a", foreground: "black" });
  const chosen = text.tag("chosen", { background: "#ff9632", foreground: "black" });
  text.tagLower("found", "sel");

  /** Selects the match after the cursor, the one before it, or with 0 the one at it. */
  function step(direction: -1 | 0 | 1): void {
    const matches = field.current === "" ? [] : text.searchAll(field.current, "1.0", { nocase: true, to: "end" });
    clear();
    count.text = field.current === "" ? "" : "No match";
    if (matches.length === 0) return;
    const passed = matches.findLastIndex(([start]) => text.compare(start, direction > 0 ? "<=" : "<", "insert"));
    const index = (passed + (direction < 0 ? matches.length : 1)) % matches.length;
    const [start, end] = matches[index];
    for (const match of matches.slice(Math.max(0, index - MARKED), index + MARKED)) found.add(...match);
    chosen.add(start, end);
    text.tag("sel").remove();
    text.tagAdd("sel", start, end);
    text.markSet("insert", start);
    text.see(start);
    count.text = `${index + 1} of ${matches.length}`;
  }

  function open(): void {
    bar.visible = true;
    field.selectionRange(0, "end");
    field.focus();
  }

  function clear(): void {
    found.remove();
    chosen.remove();
  }

  function close(): void {
    clear();
    bar.visible = false;
    text.focus();
  }

  field.onChange(() => step(0));
  field.bind("<Return>", ({ shift }) => step(shift ? -1 : 1));
  field.bind("<Escape>", close);
  return { bar, open, next: () => field.current === "" ? open() : step(1) };
}
