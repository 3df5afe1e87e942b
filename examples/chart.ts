// Plots the numbers that are posted to it. The window and the web server share one thread.
//
//   deno run --allow-ffi --allow-net=127.0.0.1 examples/chart.ts [--demo] [PORT]
//   curl -d 42 http://127.0.0.1:8642/temperature

import * as tk from "../mod.ts";
import { COLORS, HISTORY, plot } from "./chart/plot.ts";

const FRAME_MS = 30;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Opens the chart. `finished` resolves when its window has been closed, and its server has stopped. */
export function chart(port: number): { win: tk.Main; url: string; finished: Promise<void> } {
  const series = new Map<string, number[]>();
  let stale = true;

  async function receive(request: Request): Promise<Response> {
    const refuse = (status: number, reason: string) => new Response(`${reason}\n`, { status });
    if (request.method !== "POST") return refuse(405, "POST a number to /NAME");
    const name = new URL(request.url).pathname.slice(1);
    const body = (await request.text()).trim();
    if (!/^[\w.-]{1,24}$/.test(name)) return refuse(400, "The name must be 1 to 24 letters, digits, _, . or -");
    if (!NUMBER.test(body) || Math.abs(Number(body)) > 1e100) return refuse(400, "The body must be a number, like 3.5");
    if (!series.has(name) && series.size === COLORS.length) {
      return refuse(409, `There are ${series.size} lines already`);
    }
    series.set(name, [...series.get(name) ?? [], Number(body)].slice(-HISTORY));
    stale = true;
    return new Response(null, { status: 204 });
  }

  const server = Deno.serve({ hostname: "127.0.0.1", port, onListen() {} }, receive);
  const url = `http://127.0.0.1:${server.addr.port}`;

  const canvas = tk.canvas({
    width: "510p",
    height: "255p",
    highlightthickness: 0,
    layout: { fill: "both", expand: true },
  });
  const paused = tk.ttk.checkbutton("Pause");
  const clear = tk.ttk.button("Clear", {
    command() {
      series.clear();
      plot(canvas, series);
    },
  });
  const hint = tk.ttk.label(`curl -d 42 ${url}/name`, { style: "Muted.TLabel", layout: { fill: "x", expand: true } });
  const bar = tk.ttk.frame([hint, paused, clear], { side: "left", padding: "4.5p", childLayout: { padx: "4.5p" } });
  const win = tk.main([canvas, bar], { title: "Live chart", fill: "x", minsize: [480, 240] }).show();

  // However fast numbers come, they are drawn once a frame. The timer ends with the window.
  tk.timer(FRAME_MS, () => {
    if (!stale || paused.current) return;
    stale = false;
    plot(canvas, series);
  });
  canvas.bind("<Configure>", () => stale = true);
  return { win, url, finished: win.tkwait().then(() => server.shutdown()) };
}

if (import.meta.main) {
  tk.theme("system");
  const { win, url } = chart(Number(Deno.args.find((arg) => arg !== "--demo") ?? 8642));
  const post = (name: string, value: number) => fetch(`${url}/${name}`, { method: "POST", body: value.toFixed(1) });
  for (let time = 0; Deno.args.includes("--demo") && !win.destroyed; time += 0.1) {
    // A post fails if the window is closed meanwhile.
    await Promise.allSettled([post("wave", 50 + 40 * Math.sin(time)), post("noise", 20 + 10 * Math.random())]);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}
