import { assert, assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
import { dialogWindows } from "../../../tk/dialogs/queue.ts";
import { openNativeDialogs } from "../../../tk/platform/native_dialogs.ts";
import { answerDialog } from "../../../tk/testing.ts";
import { tkTest } from "../../support/app.ts";
import { outputOf } from "../../support/process.ts";
import { AWKWARD_TEXTS } from "../../support/texts.ts";
import { delay, until } from "../../support/wait.ts";
import { centreOf, pressCloseButton, xdotool } from "../../support/x11.ts";
import { needing, tclPath, WINDOWS } from "../../support/platform.ts";

function descendants(tcl, path) {
  return tcl.callAs({ list: "string" }, "winfo", "children", path).flatMap((
    child,
  ) => [child, ...descendants(tcl, child)]);
}

function textOf(tcl, path) {
  try {
    return tcl.callAs("string", path, "cget", "-text");
  } catch {
    return undefined;
  }
}

/** The dialog that is `count` deep, once it is on the screen. */
function opened(app, count = 1) {
  return until(() => {
    // On Windows a hidden window stands for the native dialog.
    if (openNativeDialogs()[0]?.native?.window) return dialogWindows(app)[0];
    const path = dialogWindows(app)[count - 1];
    return path && app.tcl.callAs("boolean", "winfo", "viewable", path) && path;
  });
}

function buttonOf(tcl, window, label) {
  const button = descendants(tcl, window)
    .find((path) => /Button$/.test(tcl.call("winfo", "class", path)) && textOf(tcl, path) === label);
  assert(button, `no button "${label}"`);
  return button;
}

async function messageOf(app) {
  const window = await opened(app);
  return openNativeDialogs()[0]?.native.window.message ?? textOf(app.tcl, `${window}.msg`);
}

async function titleOf(app) {
  const window = await opened(app);
  return openNativeDialogs()[0]?.native.window.title ?? app.tcl.call("wm", "title", window);
}

/** Clicks with the real pointer. */
async function press(app, label, count = 1) {
  await opened(app, count);
  if (openNativeDialogs().length > 0) return await answerDialog(label);
  const button = buttonOf(app.tcl, await opened(app, count), label);
  await until(() => app.tcl.callAs("boolean", "winfo", "viewable", button));
  app.tcl.eval("update");
  await xdotool("mousemove", ...centreOf(app.tcl, button), "click", 1);
}

async function typeName(app, name) {
  const entry = `${await opened(app)}.contents.f2.ent`;
  app.tcl.call(entry, "delete", 0, "end");
  app.tcl.call(entry, "insert", 0, name);
}

function folderTest(name, body) {
  tkTest(name, async (context) => {
    const folder = tclPath(Deno.realPathSync(Deno.makeTempDirSync({ prefix: "dialogs é " })));
    try {
      for (const file of ["a.txt", "b c.txt", "d.lua"]) Deno.writeTextFileSync(`${folder}/${file}`, "");
      await body({ ...context, folder });
    } finally {
      Deno.removeSync(folder, { recursive: true });
    }
  });
}

tkTest("messageBox gives the name of the button that is pressed", async ({ app }) => {
  const buttons = { ok: ["OK"], yesnocancel: ["Yes", "No", "Cancel"], abortretryignore: ["Abort", "Retry", "Ignore"] };
  for (const [type, labels] of Object.entries(buttons)) {
    for (const label of labels) {
      const answer = tk.messageBox({ message: "Well?", type });
      await press(app, label);
      assertEquals(await answer, label.toLowerCase());
    }
  }
});

tkTest("messageBox takes a message, a title and a type by position", async ({ app, tcl }) => {
  const cases = [[["Hi"], "Hi", "ok"], [["T", "Hi"], "Hi", "ok"], [["T", "Hi", "yesno"], "Hi", "no"]];
  for (const [args, message, closed] of cases) {
    const answer = tk.messageBox(...args);
    const window = await opened(app);
    assertEquals(await messageOf(app), message);
    if (args.length > 1) assertEquals(await titleOf(app), "T");
    pressCloseButton(tcl, window);
    assertEquals(await answer, closed);
  }
});

tkTest(
  needing("message box that Tk draws", "messageBox shows its detail, and marks its default button"),
  async ({ app, tcl }) => {
    const answer = tk.messageBox({ message: "m", detail: "more", icon: "warning", type: "yesnocancel", default: "no" });
    const window = await opened(app);
    assertEquals(textOf(tcl, `${window}.dtl`), "more");
    assertEquals(tcl.callAs("string", `${window}.no`, "cget", "-default"), "active");
    await press(app, "No");
    assertEquals(await answer, "no");
  },
);

tkTest("dialogs show any text as it is", async ({ app, tcl }) => {
  for (const text of AWKWARD_TEXTS) {
    const box = tk.messageBox({ message: text });
    assertEquals(await messageOf(app), WINDOWS ? text.replaceAll("\0", "\ufffd") : text);
    pressCloseButton(tcl, await opened(app));
    await box;
    const custom = tk.dialog("title", text, "first", text);
    const window = await opened(app);
    assertEquals([textOf(tcl, `${window}.msg`), textOf(tcl, `${window}.button1`)], [text, text]);
    pressCloseButton(tcl, window);
    await custom;
  }
});

tkTest("dialog gives the index of the button that is pressed", async ({ app, tcl }) => {
  const positional = tk.dialog("Title", "Text", "One", "Two", "Three");
  await press(app, "Three");
  assertEquals(await positional, 2);

  const named = tk.dialog({ title: "T", text: "x", bitmap: "question", string: ["A", "B"], default: "B" });
  const window = await opened(app);
  assertEquals(tcl.callAs("string", `${window}.button1`, "cget", "-default"), "active");
  assertEquals(tcl.callAs("string", `${window}.bitmap`, "cget", "-bitmap"), "question");
  await press(app, "A");
  assertEquals(await named, 0);

  const plain = tk.dialog("Only text");
  await press(app, "OK");
  assertEquals(await plain, 0);
});

folderTest("the close button cancels every dialog", async ({ app, tcl, folder }) => {
  const dialogs = [
    () => tk.dialog("x"),
    () => tk.chooseColor(),
    () => tk.openFile("t", folder),
    () => tk.openFile({ multiple: true }),
    () => tk.saveFile(),
    () => tk.chooseDirectory("t", folder),
  ];
  for (const open of dialogs) {
    const answer = open();
    pressCloseButton(tcl, await opened(app));
    assertStrictEquals(await answer, null);
    assertEquals(tcl.callAs({ list: "string" }, "winfo", "children", "."), []);
    assertEquals(tcl.call("wm", "state", "."), "withdrawn");
  }
});

tkTest("Cancel gives null", async ({ app }) => {
  for (const open of [tk.chooseColor, tk.openFile, tk.saveFile, tk.chooseDirectory]) {
    const answer = open();
    await press(app, "Cancel");
    assertStrictEquals(await answer, null);
  }
});

tkTest("chooseColor starts from its initial colour", async ({ app }) => {
  const answer = tk.chooseColor("Pick", "#336699");
  assertEquals(await titleOf(app), "Pick");
  await press(app, "OK");
  assertEquals(await answer, "#336699");
});

folderTest("openFile gives the path of the file", async ({ app, folder }) => {
  const answer = tk.openFile("Open it", folder, "b c.txt");
  await press(app, "Open");
  assertEquals(await answer, `${folder}/b c.txt`);
});

folderTest(
  "openFile lists only the chosen type, and gives several files",
  async ({ app, tcl, folder }) => {
    const filetypes = [{ name: "Text", extensions: ["txt"] }, { name: "Lua files", extensions: [".lua"] }];
    const answer = tk.openFile({ initialdir: folder, filetypes, multiple: true });
    const window = await opened(app);
    const icons = `${window}.contents.icons`;
    await until(() => tcl.callAs("string", icons, "index", "end") > 0);
    assertEquals([0, 1].map((i) => tcl.callAs("string", icons, "get", i)), ["a.txt", "b c.txt"]);
    assertEquals(tcl.callAs("string", `${window}.contents.f2.menu.m`, "entrycget", 1, "-label"), "Lua files (*.lua)");
    tcl.call(icons, "selection", "set", 0, 1);
    await press(app, "Open");
    assertEquals(await answer, [`${folder}/a.txt`, `${folder}/b c.txt`]);
  },
);

folderTest(
  "saveFile adds its default extension",
  async ({ app, folder }) => {
    const answer = tk.saveFile({ initialdir: folder, defaultextension: ".txt" });
    await typeName(app, "new");
    await press(app, "Save");
    assertEquals(await answer, `${folder}/new.txt`);
  },
);

folderTest("JavaScript goes on under the file dialog's own question", async ({ app, folder }) => {
  const answer = tk.saveFile("Save", folder, "a.txt");
  // Each of these waits on JavaScript timers and on a child process.
  await press(app, "Save");
  await press(app, "No", 2);
  await until(() => dialogWindows(app).length === 1);
  await press(app, "Save");
  await press(app, "Yes", 2);
  assertEquals(await answer, `${folder}/a.txt`);
});

folderTest("chooseDirectory gives the folder", async ({ app, folder }) => {
  const answer = tk.chooseDirectory({ initialdir: folder, mustexist: true });
  await press(app, "OK");
  assertEquals(await answer, folder);
});

tkTest("timers, I/O and other windows go on while a dialog is open", async ({ app, tcl }) => {
  tcl.eval("toplevel .other; pack [label .other.l]; bind .other.l <Configure> {incr ::resized}");
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, () => new Response("served"));
  const answer = tk.messageBox("waiting");
  await opened(app);
  assertEquals(await (await fetch(`http://127.0.0.1:${server.addr.port}/`)).text(), "served");
  tcl.eval("set ::resized 0; .other.l configure -text {a much longer text}");
  await until(() => tcl.getVarAs("number", "resized") > 0);
  await server.shutdown();
  await press(app, "OK");
  assertEquals(await answer, "ok");
});

tkTest("a dialog that is asked for while another is open waits its turn", async ({ app }) => {
  const answers = [tk.messageBox("first"), tk.dialog("t", "second", "A", "B"), tk.messageBox("t", "third", "yesno")];
  for (const [i, [message, button]] of [["first", "OK"], ["second", "B"], ["third", "Yes"]].entries()) {
    assertEquals(await messageOf(app), message);
    assertEquals(dialogWindows(app).length, 1);
    await press(app, button);
    await answers[i];
  }
  assertEquals(await Promise.all(answers), ["ok", 1, "yes"]);
});

tkTest("an abort closes any dialog, gives the grab back, and rejects with its reason", async ({ tcl }) => {
  tcl.eval("toplevel .modal");
  await until(() => tcl.callAs("boolean", "winfo", "viewable", ".modal"));
  tcl.eval("grab .modal");
  for (const open of [tk.messageBox, tk.dialog, tk.chooseColor, tk.openFile, tk.saveFile, tk.chooseDirectory]) {
    for (const shown of [true, false]) {
      const controller = new AbortController();
      const answer = open("text", { signal: controller.signal });
      if (shown) await until(() => tcl.eval("grab current") !== ".modal" || openNativeDialogs()[0]?.native?.window);
      controller.abort("enough");
      assertEquals(await answer.catch((reason) => reason), "enough");
      assertEquals(tcl.evalAs("string", "list [winfo children .] [grab current]"), ".modal .modal");
    }
  }
});

folderTest("an abort also closes the file dialog's own question", async ({ app, folder }) => {
  const controller = new AbortController();
  const answer = tk.saveFile({ initialdir: folder, initialfile: "a.txt", signal: controller.signal });
  await press(app, "Save");
  await opened(app, 2);
  controller.abort();
  await assertRejects(() => answer, DOMException);
  assertEquals(dialogWindows(app), []);
});

tkTest("a dialog that is aborted while it waits never opens", async ({ app }) => {
  const controller = new AbortController();
  const first = tk.messageBox("first");
  const second = tk.messageBox("second", { signal: controller.signal });
  const third = tk.messageBox("third");
  controller.abort();
  await assertRejects(() => second, DOMException);
  await assertRejects(() => tk.messageBox("never", { signal: controller.signal }), DOMException);
  await press(app, "OK");
  await first;
  assertEquals(await messageOf(app), "third");
  await press(app, "OK");
  await third;
});

tkTest("destroying the main window cancels the open dialog and the waiting ones", async ({ app, tcl }) => {
  const answers = [tk.openFile(), tk.messageBox("t", "m", "okcancel"), tk.dialog("x"), tk.chooseColor()];
  await opened(app);
  tcl.call("destroy", ".");
  assertEquals(await Promise.all(answers), [null, "cancel", null, null]);
});

tkTest("destroying its parent cancels a dialog", async ({ app, tcl }) => {
  for (const open of [tk.messageBox, tk.dialog, tk.openFile, tk.chooseDirectory]) {
    tcl.eval("toplevel .parent");
    const answer = open("text", { parent: { path: ".parent" } });
    assert((await opened(app)).startsWith(".parent."));
    await delay(20);
    tcl.call("destroy", ".parent");
    assertStrictEquals(await answer, open === tk.messageBox ? "ok" : null);
  }
});

tkTest("bad arguments are refused by name, and the next dialog still opens", async ({ app }) => {
  await assertRejects(() => tk.messageBox({ mesage: "x" }), TypeError, 'no option "mesage"');
  await assertRejects(() => tk.messageBox({ type: "maybe" }), tk.TclError, "maybe");
  await assertRejects(() => tk.messageBox(3), TypeError, '"message" must be a string');
  await assertRejects(() => tk.messageBox("x", { signal: 1 }), TypeError, "AbortSignal");
  await assertRejects(() => tk.dialog({ string: ["a"], default: 1 }), RangeError, "none of its 1 buttons");
  await assertRejects(() => tk.dialog({ bitmap: "nonesuch" }), tk.TclError, "nonesuch");
  await assertRejects(() => tk.chooseColor("t", "no colour"), tk.TclError, "no colour");
  await assertRejects(() => tk.openFile({ filetypes: [["Text", ".txt"]] }), TypeError, "filetypes");
  assertEquals(dialogWindows(app), []);
  const answer = tk.messageBox("fine");
  await press(app, "OK");
  assertEquals(await answer, "ok");
});

Deno.test("a program with only a dialog lives until it is answered, then ends", async () => {
  const output = await outputOf(`
    tk.messageBox("t", "m", "yesno").then((answer) => console.log(answer, tk.interpreter().eval("wm state .")));
    tk.interpreter().eval("after 200 {eval [wm protocol [winfo children .] WM_DELETE_WINDOW]}");
  `);
  assertEquals(output, "no withdrawn\n");
});
