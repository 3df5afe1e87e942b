import * as tk from "../../mod.ts";

tk.theme("system");
const file = tk.menu([tk.menuentry("Quit", { command: () => tk.exit() })]);
const view = tk.menu([tk.menuentry("Wrap lines", { type: "checkbutton", current: true })]);
const bar = tk.menu([
  tk.menuentry("File", { type: "cascade", menu: file }),
  tk.menuentry("View", { type: "cascade", menu: view }),
]);
tk.main([tk.text({ width: 28, height: 2 })], { menu: bar }).show();
