import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import * as tk from "../../mod.ts";
import { findAll } from "../../tk/testing.ts";
import { until } from "../support/wait.ts";
import { desktopTest } from "./harness.ts";
import { sessionFor, windowOfClass } from "./services.ts";
import { boxOf, clickOn } from "./tools.ts";

const TITLE = "Done <é😀>", BODY = "<b>3</b> files & [exit] $x";

desktopTest("dunst gets the title, and a body that it cannot take for markup", async ({ app, tcl }) => {
  await using session = await sessionFor(tcl);
  await using _dunst = await session.start(["dunst"], "org.freedesktop.Notifications");
  await tk.notify({ title: TITLE, body: BODY });
  await windowOfClass("dunst");
  const ask = (method) =>
    session.ask(
      "--dest=org.freedesktop.Notifications",
      "/org/freedesktop/Notifications",
      `org.dunstproject.cmd0.${method}`,
    );
  await ask("NotificationCloseAll");
  const history = await ask("NotificationListHistory");
  assertStringIncludes(history, `"${TITLE}"`);
  assertStringIncludes(history, '"&lt;b&gt;3&lt;/b&gt; files &amp; [exit] $x"');
  assertEquals([...app.toplevels], ["."]);
});

desktopTest("with no daemon, notes of our own stack up, and go at a click or by themselves", async ({ app, tcl }) => {
  await using _session = await sessionFor(tcl);
  await assertRejects(() => tk.notify({ body: "text" }), TypeError, "its title must be a string");
  await tk.notify({ title: TITLE, body: BODY });
  await tk.notify({ title: "Second" });
  const [first, second] = [...app.toplevels].slice(1).map((path) => tk.wrap(path));
  assertEquals(findAll(first, { kind: "ttk.label" }).map(({ text }) => text), [TITLE, BODY]);
  await until(() => first.winfo.viewable() && second.winfo.viewable());
  assertEquals(boxOf(second).y > boxOf(first).y + boxOf(first).height, true);
  await clickOn(second);
  await until(() => second.destroyed);
  await until(() => first.destroyed);
});
