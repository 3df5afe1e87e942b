// A spreadsheet. Double-click a cell, and type a number, a text or a formula such as =A0*2+sum(B0:B9).
//
//   deno run --allow-ffi examples/7guis/cells.ts

// deno-lint-ignore no-import-prefix
import { computed, signal } from "npm:@preact/signals-core@1.14.5";
import * as tk from "../../mod.ts";

const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];

/** What was typed into a cell, and what that comes to. It is worked out again only if a cell that it read changes. */
function cell(letter: string, row: number) {
  const typed = signal("");
  const result = computed((): string => typed.value.startsWith("=") ? calculate(typed.value.slice(1)) : typed.value);
  // The table's editor starts with the cell as a string.
  return { letter, row, typed, result, toString: () => typed.value };
}
const rows = Array.from({ length: 100 }, (_, row) => LETTERS.map((letter) => cell(letter, row)));

// Tcl does the arithmetic, in a sandbox that can reach nothing else.
const tcl = new tk.Tcl({ permissions: "none", limits: { time: 5000 } });
tcl.eval("proc tcl::mathfunc::sum args {tcl::mathop::+ {*}$args}");

function calculate(formula: string): string {
  const numbers = (_: string, left: string, top: string, right = left, bottom = top) =>
    rows.slice(+top, +bottom + 1).flat().filter(({ letter }) => letter >= left && letter <= right)
      .map(({ result }) => Number(result.value)).join();
  try {
    const filled = formula.replace(/\b([A-Z])(\d\d?)(?::([A-Z])(\d\d?))?\b/g, numbers);
    return String(tcl.callAs("number", "expr", filled.replaceAll("/", "*1.0/"))); // Else Tcl's 1/2 is 0.
  } catch {
    return "#ERROR"; // A mistake, a text among the numbers, or a cell that depends on itself.
  }
}

const columns = LETTERS.map((title, key): tk.TableColumn<typeof rows[0]> => ({
  key,
  title,
  width: 80,
  sortable: false,
  format: ({ result }) => result.value,
  edit: (row, text) => void (row[key].typed.value = text),
}));
columns.unshift({ key: "length", title: "", sortable: false, format: (_, [{ row }]) => String(row) });

tk.theme("system");
const win = tk.main([tk.table({ rows, columns })], { title: "Cells" }).show();
win.signal.onabort = () => tcl.close();
