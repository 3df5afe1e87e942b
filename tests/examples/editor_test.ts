import { assert, assertEquals, assertFalse, assertStringIncludes } from "@std/assert";
import { editor } from "../../examples/editor.ts";
import { answerDialog, click, closeWindow, find, press, type } from "../../tk/testing.ts";
import { folderTest } from "./support.ts";
import { WINDOWS } from "../support/platform.ts";

/** A test with the editor open on a file of this content. */
function editorTest(name, content, body) {
  folderTest(name, async ({ folder }) => {
    const path = `${folder}/notes.txt`;
    Deno.writeFileSync(path, typeof content === "string" ? new TextEncoder().encode(content) : content);
    const win = editor(path);
    const choose = (text) => click(find(win, { kind: "menuentry", text }));
    await body({
      folder,
      path,
      win,
      choose,
      text: find(win, { kind: "text" }),
      saved: () => Deno.readTextFileSync(path),
    });
  });
}

editorTest("typing marks the title, and Control-s saves", "one\r\ntwo\r\n", async ({ win, text, saved }) => {
  assertEquals([win.title(), text.current], ["notes.txt - Editor", "one\ntwo\n"]);
  await type(text, "zéro\n");
  assertEquals(win.title(), "*notes.txt - Editor");
  await press(text, "Control-s");
  assertEquals([win.title(), saved()], ["notes.txt - Editor", "zéro\r\none\r\ntwo\r\n"]);
});

editorTest("Caps Lock leaves Save as it is, and Shift makes it Save As", "", async ({ folder, text, saved }) => {
  await press(text, "a");
  // The kit would add Shift for a capital. These are the bits of Lock and Control.
  text.eventGenerate("<Key>", { keysym: "s", state: 0x6 });
  assertEquals(saved(), "a");
  await press(text, "Control-Shift-s");
  await answerDialog("Save", { text: "copy.txt" });
  assertEquals(Deno.readTextFileSync(`${folder}/copy.txt`), "a");
});

editorTest("undo goes back to the file, and no further", "kept", async ({ win, text, choose }) => {
  await type(text, "new ");
  await press(text, "Control-z Control-z");
  assertEquals([text.current, win.title()], ["kept", "notes.txt - Editor"]);
  await choose("Redo");
  assertEquals(text.current, "new kept");
});

editorTest("the Edit menu cuts and pastes", "ab", async ({ text, choose }) => {
  await press(text, "Control-a");
  await choose("Cut");
  assertEquals(text.current, "");
  await choose("Paste");
  await choose("Paste");
  assertEquals(text.current, "abab");
});

editorTest("Control-o opens a file, and puts no line into the text", "old", async ({ folder, win, text }) => {
  Deno.writeTextFileSync(`${folder}/other.txt`, "other");
  await press(text, "Control-o");
  assertEquals(text.current, "old");
  await answerDialog("Open", { text: "other.txt" });
  assertEquals([win.title(), text.current], ["other.txt - Editor", "other"]);
});

editorTest("find steps through the matches, both ways and round", "Cat dog\ncat [cat]", async ({ win, text }) => {
  const state = () => [find(win, { text: /^(\d of \d|No match)$/ }).text, ...text.tagRanges("sel").flat()];
  await press(text, "Control-f");
  await type(win, "cat");
  assertEquals(state(), ["1 of 3", "1.0", "1.3"]);
  await press(win, "Return F3");
  assertEquals(state(), ["3 of 3", "2.5", "2.8"]);
  await click(find(win, { text: "Next" }));
  assertEquals(state(), ["1 of 3", "1.0", "1.3"]);
  await click(find(win, { text: "Previous" }));
  assertEquals(state(), ["3 of 3", "2.5", "2.8"]);
  await type(find(win, { kind: "ttk.entry" }), "*");
  assertEquals(state()[0], "No match");
  await press(win, "Escape");
  assertFalse(find(win, { text: "Next" }).winfo.viewable());
});

editorTest("closing asks first: Cancel stays, and Yes saves", "", async ({ win, text, saved }) => {
  await type(text, "work");
  await closeWindow(win);
  assertEquals((await answerDialog("Cancel")).message, "Save the changes to notes.txt?");
  assertEquals([win.destroyed, saved()], [false, ""]);
  await press(text, "Control-q");
  await answerDialog("Yes");
  assertEquals([win.destroyed, saved()], [true, "work"]);
});

editorTest("No lets unsaved work go", "old", async ({ win, text, choose, saved }) => {
  await type(text, "x");
  await choose("New");
  await answerDialog("No");
  assertEquals([win.title(), text.current, saved()], ["Untitled - Editor", "", "old"]);
});

editorTest("an untitled text stays open until it has been saved", "", async ({ folder, win, text, choose }) => {
  await choose("New");
  await type(text, "fresh");
  await closeWindow(win);
  await answerDialog("Yes");
  await answerDialog("Cancel");
  assertFalse(win.destroyed);
  await closeWindow(win);
  await answerDialog("Yes");
  await answerDialog("Save", { text: `${folder}/fresh.txt` });
  assertEquals([win.destroyed, Deno.readTextFileSync(`${folder}/fresh.txt`)], [true, "fresh"]);
});

editorTest("a save that fails says why, and keeps the window", "", async ({ folder, win, text }) => {
  await type(text, "work");
  Deno.removeSync(folder, { recursive: true });
  await closeWindow(win);
  await answerDialog("Yes");
  const { message, detail } = await answerDialog("OK");
  Deno.mkdirSync(folder);
  assertEquals([message, win.title()], ["Cannot save notes.txt.", "*notes.txt - Editor"]);
  assertStringIncludes(detail, WINDOWS ? "(os error 3)" : "No such file or directory");
});

editorTest("it asks before it replaces another program's change", "old", async ({ path, text, saved }) => {
  Deno.writeTextFileSync(path, "theirs");
  Deno.utimeSync(path, 1000, 1000);
  await press(text, "Control-s");
  await answerDialog("No");
  assertEquals(saved(), "theirs");
  await press(text, "Control-s");
  await answerDialog("Yes");
  assertEquals(saved(), "old");
});

editorTest("a code page is called a guess, and can be chosen", Uint8Array.of(0xe4, 0xe0), async (context) => {
  const { win, path, text, choose } = context;
  assert(find(win, { text: /^cp1252 \(a guess/ }));
  await choose("Cyrillic");
  await type(text, "я");
  await choose("Save");
  assertEquals([text.current, [...Deno.readFileSync(path)]], ["яда", [0xff, 0xe4, 0xe0]]);
});

editorTest("what the encoding lacks is saved as UTF-8, after a question", Uint8Array.of(0xe9), async (context) => {
  const { path, text, saved } = context;
  await type(text, "漢");
  await press(text, "Control-s");
  assertStringIncludes((await answerDialog("No")).detail, "cp1252 has no U+6F22");
  assertEquals([...Deno.readFileSync(path)], [0xe9]);
  await press(text, "Control-s");
  await answerDialog("Yes");
  assertEquals(saved(), "漢é");
});

editorTest("a binary file is refused, and is not what Save writes to", new Uint8Array(9), async ({ win }) => {
  assertStringIncludes((await answerDialog("OK")).detail, "binary");
  assertEquals(win.title(), "Untitled - Editor");
});

folderTest("a file that does not exist yet is made by Save", async ({ folder }) => {
  await press(editor(`${folder}/new.txt`), "a Control-s");
  assertEquals(Deno.readTextFileSync(`${folder}/new.txt`), "a");
});
