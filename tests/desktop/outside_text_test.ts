import { assertEquals } from "@std/assert";
import * as tk from "../../mod.ts";
import { projectUrl } from "../support/process.ts";
import { until } from "../support/wait.ts";
import { desktopTest } from "./harness.ts";
import { activated, becomes, clickOn, copyElsewhere, keys, pasted, property, tool } from "./tools.ts";

const BOX = ".__tk__messagebox";

desktopTest("titles reach the desktop as UTF-8, and read back as they were given", async ({ tcl }) => {
  const win = await activated(tk.main([], { title: "Notes 😀" }).show());
  assertEquals(await property(win, "_NET_WM_NAME"), '"Notes 😀"');
  for (const [given, shown] of [["é 漢 👍🏽", "é 漢 👍🏽"], ["a\0b\ud83d", "a\ufffdb\ufffd"], ["plain", "plain"]]) {
    win.title(given);
    win.iconname(given);
    await becomes(async () => (await tool("wmctrl", ["-l"])).endsWith(` ${shown}\n`), true);
    assertEquals(await property(win, "_NET_WM_ICON_NAME"), `"${shown}"`);
    assertEquals([win.title(), win.iconname()], [given, given]);
  }
  win.title("a 😀");
  assertEquals(tcl.eval("string toupper [wm title .]"), "A 😀");
  const answer = tk.messageBox("Done 🎉", "Saved");
  assertEquals(await property(await activated(BOX), "_NET_WM_NAME"), '"Done 🎉"');
  await keys("Return");
  await answer;
});

desktopTest("the clipboard and the selection cross intact in both directions, at any length", async () => {
  const [field, text] = [tk.ttk.entry(), tk.text()];
  await activated(tk.main([field, text]).show());
  const lines = (count) => "é😀 漢👍🏽x\n".repeat(count);
  for (const content of ["a😀", "a\0b", lines(500), lines(15_000), "é漢\n".repeat(5000)]) {
    tk.clipboard.set(content);
    await becomes(async () => await pasted() === content, true, `${content.length} units out`);
    if (content.includes("\0")) continue;
    await copyElsewhere(`<${content}`);
    await becomes(() => tk.clipboard.get() === `<${content}`, true, `${content.length} units in`);
  }
  for (const [widget, content] of [[field, "a😀é"], [text, lines(500)]]) {
    widget.current = content;
    await clickOn(widget);
    await keys("ctrl+a", "ctrl+c");
    for (const selection of ["primary", "clipboard"]) await becomes(() => pasted(selection), content);
  }
});

desktopTest("every window has the process id, and the program's name as its class", async ({ tcl }) => {
  const main = await activated(tk.main([]).show());
  const other = await activated(tk.toplevel([]).show());
  tcl.eval("toplevel .script; toplevel .own -class Palette");
  const answer = tk.messageBox("Hello");
  await activated(BOX);
  for (const window of [main, other, ".script", BOX]) {
    await becomes(() => property(window, "WM_CLASS"), '"outside_text_test", "Outside_text_test"');
    assertEquals(await property(window, "_NET_WM_PID"), String(Deno.pid));
    assertEquals(await property(window, "WM_CLIENT_MACHINE"), `"${Deno.hostname()}"`);
  }
  await becomes(() => property(".own", "_NET_WM_PID"), String(Deno.pid));
  assertEquals(await property(".own", "WM_CLASS"), '"own", "Palette"');
  await clickOn(`${BOX}.ok`);
  await answer;
});

desktopTest("a program called main.ts takes its folder's name, with no permission but ffi", async () => {
  const folder = Deno.makeTempDirSync();
  Deno.mkdirSync(`${folder}/my notes`);
  const file = `${folder}/my notes/main.ts`;
  Deno.writeTextFileSync(file, `import * as tk from "${projectUrl("mod.ts")}"; tk.main([], { title: "N" }).show();`);
  const args = ["run", "--no-config", "--no-prompt", "--allow-ffi", file];
  const child = new Deno.Command(Deno.execPath(), { args }).spawn();
  try {
    const line = await until(() => tool("wmctrl", ["-lpx"]).catch(() => ""));
    assertEquals(/ (\d+) +(my.*notes) /.exec(line)?.slice(1), [String(child.pid), "my notes.My notes"]);
  } finally {
    child.kill();
    await child.status;
    Deno.removeSync(folder, { recursive: true });
  }
});
