// What sharing one event loop costs: idle time, latency both ways, the lateness of timers, and a server's throughput.

import * as tk from "../../mod.ts";
import { delay } from "../support/wait.ts";
import { clock, PROCESS_CPU } from "./clock.ts";
import { checkProofs, linesOf, median, printTable, quantile, short, startDeno } from "./measure.ts";

const IDLE_MS = 20_000;
const SAMPLES = 500;
const PERIOD_MS = 10;
const HTTP_ROUNDS = 15;
const REQUESTS = 20_000;
const PIPELINED = 50;

const label = tk.label("", { width: 40, height: 20 });
const win = tk.main([label], { geometry: "+0+0" }).show();
const tcl = tk.interpreter();
const spread = (ms) => `median ${short(median(ms))} ms, p99 ${short(quantile(ms, 0.99))} ms`;

async function movePointer(...args) {
  const child = startDeno("programs/pointer.ts", ["--allow-ffi"], args.map(String));
  const [line] = await Array.fromAsync(linesOf(child));
  await Promise.all([child.stdin.close(), child.status]);
  return JSON.parse(line);
}

async function idleShare() {
  await delay(2000);
  const before = clock(PROCESS_CPU);
  await delay(IDLE_MS);
  return `${short((clock(PROCESS_CPU) - before) / IDLE_MS * 100)}% of a core`;
}

async function inputLatency() {
  const handled = [];
  using _binding = label.bind("<Motion>", () => handled.push(clock()));
  const sent = await movePointer("paced", SAMPLES);
  await delay(50);
  checkProofs("moving the pointer", [sent.length, handled.length]);
  return spread(sent.map((time, i) => handled[i] - time));
}

/** Tk redraws in an idle callback. Ours comes next, and its round trip ends when the server has done the drawing. */
async function drawLatency() {
  const times = [];
  for (let i = 0; i < SAMPLES; i++) {
    await delay(PERIOD_MS);
    const start = performance.now();
    label.text = `change ${i}`;
    await new Promise((resolve) => {
      tcl.register("drawn", () => resolve(times.push(performance.now() - start)));
      tcl.eval("after idle {winfo pointerx .; drawn}");
    });
  }
  return spread(times);
}

/** By how much each tick of an interval comes later than its period after the one before, until `work` is done. */
async function lateness(work) {
  const late = [];
  let last = performance.now();
  const interval = setInterval(() => {
    late.push(Math.max(0, performance.now() - last - PERIOD_MS));
    last = performance.now();
  }, PERIOD_MS);
  await work;
  clearInterval(interval);
  return spread(late);
}

function underDialog() {
  const signal = AbortSignal.timeout(SAMPLES * PERIOD_MS);
  return lateness(
    tk.messageBox({ message: "Open", signal }).catch((error) => checkProofs("the dialog", [error, signal.reason])),
  );
}

async function underFlood() {
  let events = 0;
  using _binding = label.bind("<Motion>", ({ x, y }) => label.text = `${x} ${y} ${events++}`);
  const result = await lateness(movePointer("flood", SAMPLES * PERIOD_MS));
  return `${result}, with ${short(events / SAMPLES / PERIOD_MS * 1000)} events a second`;
}

/** The requests are pipelined, so that the server is the limit and not this client. */
async function requestsASecond(port) {
  using connection = await Deno.connect({ hostname: "127.0.0.1", port });
  const batch = new TextEncoder().encode("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n".repeat(PIPELINED));
  const buffer = new Uint8Array(2 ** 16);
  const start = performance.now();
  for (let answered = 0, sent = 0; answered < REQUESTS;) {
    if (answered === sent) sent += PIPELINED * await connection.write(batch) / batch.length;
    const count = await connection.read(buffer);
    if (count === null) throw new Error("The server closed the connection");
    for (let i = 0; i < count; i++) if (buffer[i] === "~".charCodeAt(0)) answered++;
  }
  return REQUESTS / (performance.now() - start) * 1000;
}

async function throughput() {
  const servers = ["plain", "window"].map((kind) =>
    startDeno("programs/server.ts", ["--allow-ffi", "--allow-net=127.0.0.1"], [kind])
  );
  const ports = await Promise.all(servers.map(async (server) => Number((await linesOf(server).next()).value)));
  const rates = [[], []];
  for (let round = 0; round < HTTP_ROUNDS; round++) {
    for (const [i, port] of ports.entries()) rates[i].push(await requestsASecond(port));
  }
  await Promise.all(servers.flatMap((server) => [server.stdin.close(), server.status]));
  const [plain, windowed] = rates.map(median);
  return `${short(windowed / plain)} (${short(windowed)} against ${short(plain)})`;
}

printTable(
  `The event loop, on Tcl/Tk ${tcl.version}`,
  ["What", "Measured"],
  [
    ["an idle window", await idleShare()],
    ["real input to its handler", await inputLatency()],
    ["a change from a timer, until it is drawn", await drawLatency()],
    ["lateness of a 10 ms interval, under a dialog", await underDialog()],
    ["lateness of a 10 ms interval, in a flood of events", await underFlood()],
    ["HTTP requests a second, with a window against without", await throughput()],
  ],
);
win.destroy();
