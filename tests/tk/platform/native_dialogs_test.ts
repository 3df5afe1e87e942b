import { assert, assertEquals, assertRejects } from "@std/assert";
import * as tk from "../../../mod.ts";
import { openNativeDialogs } from "../../../tk/platform/native_dialogs.ts";
// Not through tk/testing.ts, which would have Tk's own choosers used.
import { answerDialog } from "../../../tk/testing/dialogs.ts";
import { tkTest } from "../../support/app.ts";
import { ONLY_ON_WINDOWS, tclPath } from "../../support/platform.ts";
import { outputOf } from "../../support/process.ts";
import { until } from "../../support/wait.ts";
import { centreOf, xdotool } from "../../support/x11.ts";

const test = (name, body) => tkTest(name, body, ONLY_ON_WINDOWS);

/** The dialog's window, once it is on the screen. That this resolves at all shows that JavaScript's timers run. */
const shown = () => until(() => openNativeDialogs().at(-1)?.native?.window);

function folderTest(name, body) {
  test(name, async (context) => {
    const folder = tclPath(Deno.realPathSync(Deno.makeTempDirSync({ prefix: "native é " })));
    try {
      for (const file of ["a.txt", "b c.txt"]) Deno.writeTextFileSync(`${folder}/${file}`, "");
      await body({ ...context, folder });
    } finally {
      Deno.removeSync(folder, { recursive: true });
    }
  });
}

const DIALOGS = {
  messageBox: (options) => tk.messageBox({ type: "yesno", ...options }),
  chooseColor: tk.chooseColor,
  openFile: tk.openFile,
  saveFile: tk.saveFile,
  chooseDirectory: tk.chooseDirectory,
};

for (const [name, open] of Object.entries(DIALOGS)) {
  test(`under ${name}, Tk's and JavaScript's timers run, and its signal closes it`, async ({ tcl }) => {
    tk.main([]).show();
    const controller = new AbortController();
    const answer = open({ title: "Wait é", signal: controller.signal });
    const window = await shown();
    assertEquals(window.title, "Wait é");
    await tcl.evalAsync("after 20");
    controller.abort(new Error("enough"));
    assert(!window.takesInput);
    await assertRejects(() => answer, Error, "enough");
  });
}

test("a signal closes a dialog however soon it comes", async () => {
  for (const ms of [0, 1, 30, 100, 300]) {
    await assertRejects(() => tk.openFile({ signal: AbortSignal.timeout(ms) }), DOMException);
    assertEquals(openNativeDialogs(), []);
  }
});

test("a dialog closes with its parent, or with the application, as a cancel", async () => {
  const main = tk.main([]).show();
  for (const [parent, type, cautious] of [[tk.toplevel([]).show(), "yesno", "no"], [main, "okcancel", "cancel"]]) {
    const answer = tk.messageBox({ parent, type });
    const window = await shown();
    parent.destroy();
    assertEquals([await answer, window.takesInput], [cautious, false]);
  }
});

test("no window of the application takes clicks until the dialog has closed", async ({ tcl }) => {
  const clicks = [];
  const button = tk.button("b", { command: () => clicks.push(openNativeDialogs().length) });
  tk.main([]).show();
  tk.toplevel([button], { geometry: "+20+300" }).show();
  const click = () => xdotool("mousemove", ...centreOf(tcl, button.path), "click", 1);
  const answer = tk.messageBox("Hello");
  await shown();
  await click();
  await answerDialog("OK");
  await answer;
  await until(async () => (await click(), clicks.length > 0));
  assertEquals(clicks[0], 0);
});

test("Return presses a message box's default button", async () => {
  const answer = tk.messageBox({ type: "yesnocancel", default: "no" });
  const window = await shown();
  await until(async () => !window.takesInput || void await xdotool("key", "Return"));
  assertEquals(await answer, "no");
});

test("the colour dialog starts from its initial colour", async () => {
  const answer = tk.chooseColor({ initialcolor: "#102030" });
  await answerDialog("OK");
  assertEquals(await answer, "#102030");
});

folderTest("several files can be chosen", async ({ folder }) => {
  const answer = tk.openFile({ initialdir: folder, multiple: true });
  await answerDialog("Open", { text: '"a.txt" "b c.txt"' });
  assertEquals((await answer).sort(), [`${folder}/a.txt`, `${folder}/b c.txt`]);
});

folderTest("a folder can be chosen", async ({ folder }) => {
  const answer = tk.chooseDirectory();
  await answerDialog("OK", { text: folder });
  assertEquals(await answer, folder);
});

folderTest("saving over a file is asked about, and a signal closes that question too", async ({ folder }) => {
  const options = { initialdir: folder, initialfile: "a.txt" };
  const saved = tk.saveFile(options);
  await answerDialog("Save");
  await answerDialog("Yes");
  assertEquals(await saved, `${folder}/a.txt`);
  const controller = new AbortController();
  const aborted = tk.saveFile({ ...options, signal: controller.signal });
  await answerDialog("Save");
  const question = await shown();
  controller.abort();
  await assertRejects(() => aborted, DOMException);
  assert(!question.takesInput);
});

folderTest("a name to save gets the default extension", async ({ folder }) => {
  const answer = tk.saveFile({ initialdir: folder, initialfile: "new", defaultextension: ".txt" });
  await answerDialog("Save");
  assertEquals(await answer, `${folder}/new.txt`);
});

folderTest(
  "an async script's own dialog does not stop JavaScript, and sets its type variable",
  async ({ tcl, folder }) => {
    tcl.setVar("kind", "Text");
    const types = ["-filetypes", [["Lua", ".lua"], ["Text", ".txt"]], "-typevariable", "kind"];
    const answer = tcl.callAsync(["tk_getOpenFile", "-initialdir", folder, ...types]);
    await shown();
    tcl.setVar("kind", "");
    await answerDialog("Open", { text: "a.txt" });
    assertEquals([await answer, tcl.getVar("kind")], [`${folder}/a.txt`, "Text"]);
  },
);

test("a bad option gets Tk's own error", async () => {
  await assertRejects(() => tk.messageBox({ icon: "happy" }), tk.TclError, 'bad -icon value "happy"');
  await assertRejects(() => tk.messageBox({ default: "yes" }), tk.TclError, "invalid default button");
  await assertRejects(() => tk.chooseColor({ initialcolor: "nope" }), tk.TclError, "unknown color name");
});

Deno.test("a native dialog needs only --allow-ffi, and the process ends after it", ONLY_ON_WINDOWS, async () => {
  const source = `await tk.messageBox({ signal: AbortSignal.timeout(2000) }).catch(({ name }) => console.log(name));`;
  assertEquals(await outputOf(source), "TimeoutError\n");
});
