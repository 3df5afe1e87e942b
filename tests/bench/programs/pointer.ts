// Moves the real pointer, as a user would. `paced COUNT` prints when each move was sent; `flood MS` moves without pause.

import { delay } from "../../support/wait.ts";
import { clock } from "../clock.ts";

const x11 = Deno.dlopen("libXtst.so.6", {
  XOpenDisplay: { parameters: ["pointer"], result: "pointer" },
  XTestFakeMotionEvent: { parameters: ["pointer", "i32", "i32", "i32", "u64"], result: "i32" },
  XFlush: { parameters: ["pointer"], result: "i32" },
  XSync: { parameters: ["pointer", "i32"], result: "i32" },
}).symbols;
const display = x11.XOpenDisplay(null);
const moveTo = (i) => x11.XTestFakeMotionEvent(display, -1, 10 + i % 100, 10 + Math.floor(i / 100) % 100, 0n);

const [mode, amount] = [Deno.args[0], Number(Deno.args[1])];
if (mode === "paced") {
  const sent = [];
  for (let i = 0; i < amount; i++) {
    await delay(10 + Math.random() * 20);
    moveTo(i);
    sent.push(clock());
    x11.XFlush(display);
  }
  console.log(JSON.stringify(sent));
} else {
  for (let i = 0, end = clock() + amount; clock() < end; i++) {
    moveTo(i);
    if (i % 16 === 0) x11.XSync(display, 0);
  }
  console.log("[]");
}
x11.XSync(display, 0);
