import { assertEquals, assertThrows } from "@std/assert";
import * as tk from "../../../mod.ts";
import { closeWindow, waitFor } from "../../../tk/testing.ts";
import { tkTest } from "../../support/app.ts";

function modalWindows(count) {
  tk.main([]).show();
  return Array.from({ length: count }, () => {
    const win = tk.toplevel([]).show();
    win.grab();
    return win;
  });
}

const holder = () => tk.interpreter().evalAs("string", "grab current");

tkTest("grabs nest, and come back when the inner one is released or destroyed", () => {
  const [first, second, third, fourth] = modalWindows(4);
  assertEquals(holder(), fourth.path);
  second.destroy();
  assertEquals(holder(), fourth.path);
  fourth.destroy();
  assertEquals(holder(), third.path);
  first.grab();
  first.grabRelease();
  assertEquals(holder(), third.path);
  third.grabRelease();
  assertEquals(holder(), "");
});

tkTest("a modal window gives up the grab while it is hidden", async () => {
  const [outer, inner] = modalWindows(2);
  inner.withdraw();
  await waitFor(() => holder() === outer.path);
  outer.withdraw();
  await waitFor(() => holder() === "");
  inner.show();
  await waitFor(() => holder() === inner.path);
});

tkTest("the grab of a script comes back too, and one that it releases stays released", ({ tcl }) => {
  tk.main([]).show();
  tcl.eval("toplevel .script; update; grab .script");
  const win = tk.toplevel([]).show();
  win.grab();
  win.destroy();
  assertEquals(holder(), ".script");
  tcl.eval("grab release .script");
  const other = tk.toplevel([]).show();
  other.grab();
  other.destroy();
  assertEquals(holder(), "");
});

tkTest("a grab that Tk refuses leaves the one before it", () => {
  const [modal] = modalWindows(1);
  assertThrows(() => tk.toplevel([]).grab({ global: true }), tk.TclError, "not viewable");
  assertEquals(holder(), modal.path);
}, { ignore: Deno.build.os !== "linux" });

tkTest("a close handler is called again once it has failed", async ({ errors }) => {
  const win = tk.main([]).show();
  let asked = 0;
  win.protocol("WM_DELETE_WINDOW", () => {
    if (++asked === 1) throw new Error("at once");
    return Promise.reject(new Error("later"));
  });
  for (let i = 0; i < 3; i++) await closeWindow(win);
  assertEquals(errors.splice(0).map(({ message }) => message), ["at once", "later", "later"]);
});
