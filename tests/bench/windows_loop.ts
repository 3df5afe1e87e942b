// The event loop on Windows: what an idle window costs, and how soon a real key reaches its handler.
//
//   tools/dev run --wine -A tests/bench/windows_loop.ts

import { startProgram } from "../support/process.ts";
import { delay } from "../support/wait.ts";
import { sendInput } from "../support/windows_input.ts";

const IDLE_MS = 20_000;
const KEYS = 9;
const STATES = { "nothing pending in Deno": "", "a timer pending in Deno": "setInterval(() => {}, 1e9);" };

const program = (pending) => `
  ${pending}
  const win = tk.main([]).show();
  const keys = [];
  win.bind("<Key-a>", () => keys.push({ at: performance.timeOrigin + performance.now(), ...process.cpuUsage() }));
  win.bind("<Escape>", () => (console.log(JSON.stringify(keys)), tk.exit()));
  win.focus({ force: true });
  console.log("ready");`;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

for (const [state, pending] of Object.entries(STATES)) {
  const running = startProgram(program(pending), { timeout: 120_000 });
  await running.printed("ready");
  const sent = [];
  // The first two keys warm up, the third ends the idle spell, and the rest come after a pause or close together.
  const pauses = [2000, 2000, IDLE_MS, ...Array(KEYS).fill(1300), ...Array(KEYS).fill(70)];
  for (const pause of pauses) {
    await delay(pause);
    sent.push(performance.timeOrigin + performance.now());
    await sendInput(["key", "a"]);
  }
  await sendInput(["key", "Escape"]);
  const keys = JSON.parse((await running.result).stdout.split("\n")[1]);
  const cpu = keys.map(({ user, system }) => (user + system) / 1000);
  const waits = keys.map(({ at }, i) => at - sent[i]).slice(3);
  console.log(`With ${state}:
  idle: ${((cpu[2] - cpu[1]) / (keys[2].at - keys[1].at) * 100).toFixed(2)}% of a core
  a key after a pause: ${median(waits.slice(0, KEYS)).toFixed(1)} ms
  a key while typing: ${median(waits.slice(KEYS)).toFixed(1)} ms`);
}
