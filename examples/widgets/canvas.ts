import * as tk from "../../mod.ts";

tk.theme("system");
const canvas = tk.canvas({ width: 220, height: 90 });
canvas.create("line", [10, 80, 80, 30, 140, 60, 210, 15], { fill: "steelblue", width: 3 });
const ball = canvas.create("oval", [65, 15, 95, 45], { fill: "tomato", outline: "" });
ball.bind("<Button-1>", () => ball.move(10, 0));
tk.main([canvas]).show();
