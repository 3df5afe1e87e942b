import { assert, assertEquals, assertRejects } from "@std/assert";
import * as tk from "../../../mod.ts";
import { answerDialog, closeWindow } from "../../../tk/testing.ts";
import { tkTest } from "../../support/app.ts";
import { tclPath } from "../../support/platform.ts";

function folderTest(name, body) {
  tkTest(name, async () => {
    const folder = tclPath(Deno.realPathSync(Deno.makeTempDirSync({ prefix: "kit é " })));
    try {
      Deno.writeTextFileSync(`${folder}/a b.txt`, "");
      await body(folder);
    } finally {
      Deno.removeSync(folder, { recursive: true });
    }
  });
}

tkTest("answerDialog presses a message box's button, and tells what it said", async () => {
  const answer = tk.messageBox({ title: "T", message: "Sure?", detail: "Really", type: "yesnocancel" });
  assertEquals(await answerDialog("no"), { title: "T", message: "Sure?", detail: "Really" });
  assertEquals(await answer, "no");
});

tkTest("answerDialog waits for each dialog in turn", async () => {
  const later = new Promise((resolve) => setTimeout(resolve, 30));
  const answers = later.then(() =>
    Promise.all([tk.dialog("T", "first", "A", "B"), tk.dialog("T", "second", "A", "B")])
  );
  assertEquals((await answerDialog("B")).message, "first");
  assertEquals((await answerDialog(null)).message, "second");
  assertEquals(await answers, [1, null]);
});

tkTest("answerDialog types a colour", async () => {
  const answer = tk.chooseColor();
  await answerDialog("OK", { text: "#12ab34" });
  assertEquals(await answer, "#12ab34");
});

folderTest("answerDialog types a file to open", async (folder) => {
  const answer = tk.openFile();
  await answerDialog("Open", { text: `${folder}/a b.txt` });
  assertEquals(await answer, `${folder}/a b.txt`);
});

folderTest("answerDialog answers the file dialog's own question", async (folder) => {
  const answer = tk.saveFile({ initialdir: folder, initialfile: "other" });
  await answerDialog("Save", { text: "a b.txt" });
  await answerDialog("Yes");
  assertEquals(await answer, `${folder}/a b.txt`);
});

folderTest("answerDialog types a folder", async (folder) => {
  for (const initialdir of ["/", folder]) {
    const answer = tk.chooseDirectory({ initialdir });
    await answerDialog("OK", { text: folder });
    assertEquals(await answer, folder);
  }
});

tkTest("answerDialog shows the buttons that there are", async () => {
  const answer = tk.dialog("Hello");
  await assertRejects(() => answerDialog("Yes", { timeout: 50 }), Error, 'button "OK"');
  await assertRejects(() => answerDialog("OK", { text: "x" }), Error, "it has no field");
  await answerDialog("OK");
  await answer;
});

tkTest("closeWindow asks the window's handler, and without one destroys it", async () => {
  let asked = 0;
  const label = tk.label("x");
  const win = tk.main([label]).show();
  await assertRejects(() => closeWindow(label), Error, "it is no window");
  win.protocol("WM_DELETE_WINDOW", () => asked++);
  await closeWindow(win);
  assertEquals([asked, win.destroyed], [1, false]);
  win.protocol("WM_DELETE_WINDOW", null);
  await closeWindow(win);
  assert(win.destroyed);
});
