import { assert, assertEquals, assertRejects } from "@std/assert";
import * as tk from "../../../mod.ts";
import { dialogWindows } from "../../../tk/dialogs/queue.ts";
import { answerDialog, click, press, type } from "../../../tk/testing.ts";
import { tkTest } from "../../support/app.ts";
import { until } from "../../support/wait.ts";
import { cget, photograph, setEnvironment } from "../theme/support.ts";

const WINDOWS = Deno.build.os === "windows";
const NAMES = ["~", "~root", "$HOME", "{", "a b", "[x]", " lead", "-dash", "%W", "é", "a", "b"];
if (!WINDOWS) NAMES.push("😀", "a*", "what?", 'say "hi"', "back\\slash", "trail ", "two\nlines");

function chooserTest(name, files, body) {
  tkTest(name, async ({ app, tcl }) => {
    const folder = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "choosers [é] " })).replaceAll("\\", "/");
    for (const file of files) {
      Deno.mkdirSync(`${folder}/${file.slice(0, file.lastIndexOf("/") + 1)}`, { recursive: true });
      if (!file.endsWith("/")) Deno.writeTextFileSync(`${folder}/${file}`, "");
    }
    const part = (name) => `${dialogWindows(app)[0]}.contents.${name}`;
    const listed = () => {
      tcl.eval("update");
      const count = tcl.evalAs("number", `llength [set [info object namespace ${part("icons")}]::list]`);
      return Array.from({ length: count }, (_, i) => tcl.callAs("string", part("icons"), "get", i));
    };
    const fill = (text) => [tcl.call(part("f2.ent"), "delete", 0, "end"), tcl.call(part("f2.ent"), "insert", 0, text)];
    const select = (...names) =>
      names.map((name) => tcl.call(part("icons"), "selection", "set", listed().indexOf(name)));
    const ok = () => tcl.call(part("f2.ok"), "invoke");
    try {
      await body({ app, tcl, folder, part, listed, fill, select, ok });
    } finally {
      Deno.removeSync(folder, { recursive: true });
    }
  });
}

const TEXT = [{ name: "Text", extensions: [".txt"] }];

chooserTest("extensions match in any case, and dot files are behind a switch", [
  "a.txt",
  "B.TXT",
  "c.md",
  ".d.txt",
  ".git/",
], async (c) => {
  const answer = tk.openFile({ initialdir: c.folder, filetypes: TEXT });
  assertEquals(c.listed(), ["a.txt", "B.TXT"]);
  await click(c.part("f2.hidden"));
  assertEquals(c.listed(), [".git", ".d.txt", "a.txt", "B.TXT"]);
  c.fill("*.MD");
  c.ok();
  assertEquals(c.listed(), [".git", "c.md"]);
  await answerDialog("Cancel");
  await answer;
});

chooserTest("any legal name can be typed or picked, to open", NAMES, async (c) => {
  for (const name of NAMES) {
    for (const [multiple, choose] of [[false, c.fill], [true, c.select]]) {
      const answer = tk.openFile({
        initialdir: c.folder,
        multiple,
        filetypes: [{ name: "All", extensions: ["*", ".txt"] }],
      });
      choose(name);
      c.ok();
      assertEquals([await answer].flat(), [`${c.folder}/${name}`]);
    }
  }
  for (const names of [NAMES, ["a", "b"]]) {
    const answer = tk.openFile({ initialdir: c.folder, initialfile: "first", multiple: true });
    c.select(...names);
    c.ok();
    assertEquals((await answer).sort(), names.map((name) => `${c.folder}/${name}`).sort());
  }
});

chooserTest("any legal name can be saved to, or chosen as a folder", NAMES.map((name) => `in/${name}/`), async (c) => {
  for (const name of NAMES) {
    const folder = tk.chooseDirectory({ initialdir: `${c.folder}/in`, mustexist: true });
    c.select(name);
    c.ok();
    assertEquals(await folder, `${c.folder}/in/${name}`);
    if (name === "~") continue;
    const saved = tk.saveFile({ initialdir: c.folder });
    c.fill(name);
    c.ok();
    assertEquals(await saved, `${c.folder}/${name}`);
  }
});

chooserTest("a typed folder is taken from the one that is shown, and need not exist", ["sub/"], async (c) => {
  const answer = tk.chooseDirectory({ initialdir: c.folder });
  await type(c.part("f2.ent"), "su", { replace: true });
  await press(c.part("f2.ent"), "Tab");
  await press(c.part("f2.ent"), "Return");
  await answerDialog("OK", { text: "new" });
  assertEquals(await answer, `${c.folder}/sub/new`);

  const existing = tk.chooseDirectory({ initialdir: c.folder, mustexist: true });
  c.fill("none");
  c.ok();
  assert((await answerDialog("OK")).message.includes("none"));
  await answerDialog("Cancel");
  assertEquals(await existing, null);
});

chooserTest("the usual places are offered, and the working folder is never changed", [
  "Bureau é/",
  "Music/",
  "a b/x",
  "gtk-3.0/",
], async (c) => {
  using _ = setEnvironment(c.tcl, { HOME: c.folder, XDG_CONFIG_HOME: c.folder });
  Deno.writeTextFileSync(
    `${c.folder}/user-dirs.dirs`,
    '# Comment\r\nXDG_DESKTOP_DIR="$HOME/Bureau é"\r\nXDG_VIDEOS_DIR="$HOME/"',
  );
  const marks = [`${new URL(`file:///${c.folder.replace(/^\//, "")}/a b`)} Work`, "file:///gone%ff", "sftp://host/x"];
  Deno.writeTextFileSync(`${c.folder}/gtk-3.0/bookmarks`, `\ufeff${marks.join("\r\n")}`);
  c.tcl.eval("trace add execution ::cd enter {apply {args {incr ::moves}}}; set ::moves 0");
  const answer = tk.openFile();
  const list = c.part("places");
  const places = c.tcl.callAs({ list: "string" }, list, "children", "");
  const labels = places.map((place) => c.tcl.callAs("string", list, "item", place, "-text"));
  assertEquals(
    labels.slice(0, WINDOWS ? 3 : 5),
    ["Home", "Bureau é", "Music", "Work", "File System"].slice(0, WINDOWS ? 3 : 5),
  );
  await click(list, { text: "Home" });
  assert(c.listed().includes("Music"));
  await answerDialog("Open", { text: "~/a b/x" });
  assertEquals([await answer, c.tcl.getVarAs("number", "moves")], [`${c.folder}/a b/x`, 0]);
});

tkTest("native must be a boolean", async () => {
  await assertRejects(() => tk.openFile({ native: "no" }), TypeError, '"native" must be true or false');
});

tkTest(
  "the colour chooser shows the old colour and the new, which a swatch, a key or typing sets",
  async ({ app, tcl }) => {
    const answer = tk.chooseColor({ initialcolor: "red" });
    const dialog = await until(() => dialogWindows(app)[0]);
    const preview = async () =>
      (await photograph(tcl, `${dialog}.top.sel.f1`)).colors.filter((color) => color !== "#7f7f7f").sort();
    assertEquals(await preview(), ["#ff0000"]);
    const [left, top] = tcl.callAs({ list: "number" }, `${dialog}.palette`, "coords", "#000000");
    await click(`${dialog}.palette`, { at: [left + 5, top + 5] });
    assertEquals(await preview(), ["#000000", "#ff0000"]);
    await press(`${dialog}.palette`, "Left");
    assertEquals(await preview(), ["#1c1c1c", "#ff0000"]);
    await type(`${dialog}.top.colorStrip.blue.box.entry`, "200", { replace: true });
    assertEquals(cget(tcl, `${dialog}.top.sel.f1.demo`, "background"), "#1c1cc8");
    await type(`${dialog}.top.sel.ent`, "#12ab34", { replace: true });
    await answerDialog("OK");
    assertEquals(await answer, "#12ab34");

    const named = tk.chooseColor({ initialcolor: "blue" });
    await answerDialog("OK");
    assertEquals(await named, "#0000ff");
  },
);
