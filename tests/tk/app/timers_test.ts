import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../mod.ts";
import { tkTest } from "../../support/app.ts";
import { outputOf } from "../../support/process.ts";
import { delay, until } from "../../support/wait.ts";
import { centreOf, xdotool } from "../../support/x11.ts";

function stall(ms) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** Runs `body` on a clock that only it moves. `fire(late)` runs the pending timeout that late, and gives the time. */
function onFakeClock(body) {
  const real = { setTimeout, clearTimeout };
  let now = 0;
  let pending;
  performance.now = () => now;
  globalThis.setTimeout = (run, ms) => pending = { run, at: now + ms };
  globalThis.clearTimeout = () => pending = undefined;
  try {
    body((late) => {
      now = pending.at + late;
      pending.run();
      return now;
    });
  } finally {
    Object.assign(globalThis, real);
    delete performance.now;
  }
}

Deno.test("a timer repeats with its userdata, until it deletes itself", async () => {
  const userdata = {};
  const seen = [];
  const timer = tk.timer(1, function (data) {
    assertStrictEquals(this, timer);
    if (seen.push(data) === 3) tk.deleteTimer(timer);
  }, userdata);
  await until(() => !timer.active);
  await delay(20);
  assertEquals(seen.map((data) => data === userdata), [true, true, true]);
});

Deno.test("a timer does not drift", () => {
  onFakeClock((fire) => {
    using _ = tk.timer(10, () => {});
    assertEquals([3, 4, 0, 9, 2].map(fire), [13, 24, 30, 49, 52]);
  });
});

Deno.test("a timer does not burst after a stall", () => {
  onFakeClock((fire) => {
    using _ = tk.timer(10, () => {});
    assertEquals([0, 52, 0, 29, 0].map(fire), [10, 72, 80, 119, 130]);
  });
});

Deno.test("deleting twice, or deleting nothing, is harmless", async () => {
  let ticks = 0;
  const timer = tk.timer(1, () => ticks++);
  for (const value of [timer, timer, null, undefined]) tk.deleteTimer(value);
  await delay(10);
  assertEquals(ticks, 0);
});

Deno.test("bad arguments are refused by name", () => {
  for (const ms of [-1, NaN, Infinity, "5"]) assertThrows(() => tk.timer(ms, () => {}), RangeError, "the period");
  assertThrows(() => tk.timer(1, "tick()"), TypeError, "not a function");
  assertThrows(() => tk.deleteTimer(7), TypeError, "not a timer");
  assertThrows(() => tk.idle("spin()"), TypeError, "not a function");
});

Deno.test("the idle function runs until it is replaced or cancelled", async () => {
  const runs = [0, 0];
  tk.idle(() => ++runs[0] === 5 && tk.idle(() => ++runs[1] === 7 && tk.idle(null)));
  await until(() => runs[1] === 7);
  await delay(10);
  assertEquals(runs, [5, 7]);
});

Deno.test("an async idle function is not run again until it has finished", async () => {
  const steps = [];
  tk.idle(async () => {
    steps.push("start");
    await delay(2);
    if (steps.push("end") === 4) tk.idle(null);
  });
  await until(() => steps.length >= 4);
  assertEquals(steps, ["start", "end", "start", "end"]);
});

tkTest("a busy idle function starves neither input nor JavaScript", async ({ tcl }) => {
  await tcl.evalAsync("wm deiconify .; tkwait visibility .; bind . <Button-1> {set clicked 1}");
  let runs = 0;
  tk.idle(() => stall(runs++ % 3));
  const clicked = tcl.evalAsync("vwait clicked");
  await xdotool("mousemove", ...centreOf(tcl, "."), "click", 1);
  await clicked;
  await delay(10);
  assert(runs > 0);
});

tkTest("the error of a timer or idle function reaches onError, and it goes on", async ({ errors }) => {
  using _ = tk.timer(1, () => Promise.reject("timer"));
  tk.idle(() => {
    throw "idle";
  });
  await until(() => ["timer", "idle"].every((name) => errors.filter((error) => error === name).length > 1));
  tk.idle(null);
  tk.deleteTimer(_);
  await delay(1);
  errors.length = 0;
});

tkTest("timers and the idle function end with the application", async ({ tcl }) => {
  let ticks = 0;
  const timer = tk.timer(1, () => ticks++);
  tk.idle(() => ticks++);
  await until(() => ticks > 3);
  tcl.call("destroy", ".");
  const before = ticks;
  await delay(20);
  assertEquals([timer.active, ticks], [false, before]);
});

Deno.test("timers need no display, and keep the process alive just while they are set", async () => {
  const output = await outputOf(
    `
    let ticks = 0;
    const timer = tk.timer(20, () => {
      if (++ticks < 3) return;
      tk.deleteTimer(timer);
      tk.idle(() => { if (++ticks === 100) { console.log(ticks); tk.idle(null); } });
    });`,
    { env: { DISPLAY: "" } },
  );
  assertEquals(output, "100\n");
});
