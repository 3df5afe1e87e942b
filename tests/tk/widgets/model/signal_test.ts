import { assert, assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import { setTimeout as delay } from "node:timers/promises";
import * as tk from "../../../../mod.ts";
import { isCancellation } from "../../../../tk/command/cancellation.ts";
import { tkTest } from "../../../support/app.ts";
import { placed } from "../support.ts";

const ENDINGS = {
  "it is destroyed": (label) => label.destroy(),
  "its parent is destroyed": (label) => label.parentWidget.destroy(),
  "a script destroys it": (label, tcl) => tcl.call("destroy", label.path),
  "the main window is destroyed": () => tk.wrap(".").destroy(),
  "the interpreter is closed": (_, tcl) => tcl.close(),
};

for (const [when, end] of Object.entries(ENDINGS)) {
  tkTest(`a widget's signal aborts once when ${when}`, ({ tcl }) => {
    const label = tk.label("a");
    const { signal } = label;
    const seen = [];
    signal.addEventListener("abort", () => seen.push(label.destroyed));
    placed(tk.frame([label]));
    assert(!signal.aborted);
    end(label, tcl);
    assertEquals([seen, signal.reason.name], [[true], "AbortError"]);
    assertStrictEquals(label.signal, signal);
  });
}

tkTest("the signal of a widget that never was in a window aborts, also if it is asked for late", () => {
  const [early, late] = [tk.label("a"), tk.label("b")];
  const { signal } = early;
  tk.frame([early, late]).destroy();
  assertEquals([signal.aborted, late.signal.aborted], [true, true]);
});

tkTest("work that a widget's signal cancels can be told from a failure", async () => {
  const label = placed(tk.label("a"));
  const waiting = delay(60_000, undefined, { signal: label.signal });
  label.destroy();
  assert(isCancellation(await assertRejects(() => waiting)));
  assert(isCancellation(label.signal.reason));
  assert(!isCancellation(AbortSignal.abort().reason));
});
