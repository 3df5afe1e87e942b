import { assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { placed } from "../support.ts";

const { ttk } = tk;
const tree = () => placed(ttk.treeview());

const USES = [
  ["striped", () => placed(ttk.treeview({ striped: true }))],
  ["striped", () => tree().striped],
  ["tile", () => placed(tk.frame()).tile = 1],
  ["hidden", () => tree().insert("", "end", { hidden: true })],
  ["hidden", () => tree().insertAll("", "end", [{ hidden: true }])],
  ["height", () => placed(tk.canvas()).create("arc", [0, 0, 9, 9], { height: 2 })],
  ["cellselection", () => tree().cellselection()],
];

tkTest("an option or method of Tk 9 works there, and on 8.6 says what it needs", ({ app }) => {
  for (const [name, use] of USES) {
    if (app.tk9) use();
    else assertThrows(use, tk.TclError, "it needs Tk 9, and Tk 8.6", name);
  }
});
