import { assert, assertEquals, assertRejects } from "@std/assert";
import { TclError } from "../../../mod.ts";
import { ltk } from "../../../tk/ltk.ts";
import { tkTest } from "../../support/app.ts";
import { delay, until } from "../../support/wait.ts";
import { handlers, spy } from "./support.ts";

tkTest("after runs a function once, and frees it", async () => {
  const fn = spy();
  ltk.after(20, [fn, "late"]);
  ltk.after("idle", () => fn("idle"));
  assertEquals([fn.calls, handlers(), ltk.after("info").length], [[], 2, 2]);
  await until(() => fn.calls.length === 2);
  assertEquals([fn.calls.flat().sort(), handlers(), ltk.after("info")], [["idle", "late"], 0, []]);
});

tkTest("after runs a script", async () => {
  ltk.after(1, "set done yes");
  assertEquals(await until(() => ltk.var.done), "yes");
});

tkTest("after cancel takes the id, the function or the script, and frees the function", async () => {
  const fn = spy();
  ltk.after("cancel", ltk.after(1, fn));
  ltk.after(1, [fn, "kept"]);
  ltk.after(1, fn);
  ltk.after("cancel", fn);
  ltk.after("cancel", () => {});
  ltk.after(1, "error ran");
  ltk.after("cancel", "error ran");
  assertEquals(handlers(), 1);
  await ltk.after(5);
  assertEquals(fn.calls, [["kept"]]);
});

tkTest("a function of after is freed when it throws, or a script cancels it", async ({ tcl, errors }) => {
  ltk.after(1, () => JSON.parse("{"));
  tcl.call("after", "cancel", ltk.after(600_000, () => {}));
  await until(() => handlers() === 0);
  assertEquals(errors.pop().name, "SyntaxError");
});

tkTest("after with only a time gives a promise, and JavaScript runs meanwhile", async () => {
  const [start, order] = [performance.now(), []];
  await Promise.all([ltk.after(200).then(() => order.push("tcl")), delay(1).then(() => order.push("javascript"))]);
  assertEquals(order, ["javascript", "tcl"]);
  assert(performance.now() - start >= 199);
  await assertRejects(() => ltk.after(1.5), TclError, "1.5");
});
