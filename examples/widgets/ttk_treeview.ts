import * as tk from "../../mod.ts";

tk.theme("system");
const tree = tk.ttk.treeview({ columns: ["size"], height: 3 });
tree.heading("#0", { text: "Name" }); // "#0" is the column that shows the tree.
tree.heading("size", { text: "Size" });
tree.column("size", { anchor: "e", width: 70 });
const docs = tree.insert("", "end", { text: "docs", open: true }); // "" is the root.
tree.insertAll(docs, "end", [{ text: "a.md", values: [120] }, { text: "b.png", values: [98000] }]);
tk.main([tree], { childLayout: { padx: 8, pady: 8 } }).show();
