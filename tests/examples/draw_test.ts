import { assert, assertEquals, assertFalse, assertMatch } from "@std/assert";
import { existsSync } from "node:fs";
import { draw } from "../../examples/draw.ts";
import { answerDialog, click, closeWindow, drag, find, press } from "../../tk/testing.ts";
import { examplePath, folderTest } from "./support.ts";

const BLUE = "#3b7ddd";
const FIRST = ["rectangle", 13, 27, 113, 77, BLUE];

/** A test that starts with one rectangle drawn. `plugin` is the script of the plug-in "Mine". */
function drawTest(name, body, plugin) {
  folderTest(name, async ({ folder }) => {
    if (plugin !== undefined) Deno.writeTextFileSync(`${folder}/mine.tcl`, plugin.replaceAll("FOLDER", folder));
    const win = draw(plugin === undefined ? examplePath("draw/plugins") : folder);
    const canvas = find(win, { kind: "canvas" });
    await drag(canvas, { at: [13, 27], by: [100, 50] });
    const shapes = () => canvas.findAll().map((item) => [item.type, ...item.coords(), item.fill]);
    const choose = (text) => click(find(win, { kind: "menuentry", text }));
    await body({ folder, win, canvas, shapes, choose });
  });
}

drawTest("dragging on the paper draws with the chosen tool and colour", async ({ win, canvas, shapes }) => {
  await click(find(win, { text: "Line" }));
  await click(find(win, { text: "Colour…" }));
  await answerDialog("OK", { text: "#ff0000" });
  await drag(canvas, { at: [300, 200], to: [200, 250] });
  await click(canvas, { at: [400, 400] });
  assertEquals(shapes(), [FIRST, ["line", 300, 200, 200, 250, "#ff0000"]]);
});

drawTest("dragging a shape moves it, and each drag is one step of undo", async ({ win, canvas, shapes }) => {
  await drag(canvas.findAll()[0], { by: [200, 100] });
  assertEquals(shapes(), [["rectangle", 213, 127, 313, 177, BLUE]]);
  await press(win, "Control-z");
  assertEquals(shapes(), [FIRST]);
  await press(win, "Control-z Control-z");
  assertEquals(shapes(), []);
});

drawTest("the pop-up menu acts on the shape under the pointer", async ({ canvas, shapes, choose }) => {
  const [first] = canvas.findAll();
  const use = (text) => click(first, { button: 3 }).then(() => choose(text));
  const copy = ["rectangle", 33, 47, 133, 97, BLUE];
  await use("Duplicate");
  await use("Bring to Front");
  await use("Change Colour…");
  await answerDialog("OK", { text: "#00ff00" });
  assertEquals(shapes(), [copy, FIRST.with(5, "#00ff00")]);
  await use("Delete");
  assertEquals(shapes(), [copy]);
});

drawTest("the plug-ins that come with it move and draw shapes", async ({ shapes, choose }) => {
  await choose("Snap to grid");
  assertEquals(shapes(), [["rectangle", 20, 20, 120, 70, BLUE]]);
  await choose("Flower");
  assertEquals(shapes().length, 11);
  await choose("Undo");
  assertEquals(shapes().length, 1);
});

drawTest("a plug-in can paint and remove", async ({ shapes, choose }) => {
  await choose("Mine");
  assertEquals(shapes(), [["oval", 1, 2, 3, 4, "red"]]);
}, "remove [lindex [shapes] 0]; paint [oval 1 2 3 4 blue] red");

const FAULTS = {
  "writes a file": ["open {FOLDER/made} w", /write/],
  "runs a program": ["exec touch {FOLDER/made}", /run/],
  "reaches for a window": ["destroy .", /invalid command name/],
  "never ends": ["while 1 {}", /time/],
  "fills the memory": ["set text x; while 1 {append text $text}", /memory/],
  "crashes Tcl": ["eval [string repeat {[list } 100000]", /crashed/],
  "names no colour": ["oval 1 2 3 4 nonesuch", /nonesuch/],
};
for (const [fault, [script, reason]] of Object.entries(FAULTS)) {
  drawTest(`a plug-in that ${fault} is stopped, and its work is undone`, async ({ folder, shapes, choose }) => {
    await choose("Mine");
    assertMatch((await answerDialog("OK")).detail, reason);
    assertEquals(shapes(), [FIRST]);
    assertFalse(existsSync(`${folder}/made`));
  }, `oval 0 0 9 9 red\n${script}`);
}

drawTest("a drawing is saved and opened again, and unsaved work is asked about", async (context) => {
  const { folder, win, canvas, shapes, choose } = context;
  await closeWindow(win);
  await answerDialog("Cancel");
  await choose("Save As…");
  await answerDialog("Save", { text: `${folder}/art` });
  await drag(canvas, { at: [300, 300], by: [20, 20] });
  await choose("Open…");
  await answerDialog("No");
  await answerDialog("Open", { text: `${folder}/art.tcl` });
  assertEquals(shapes(), [FIRST]);
  await closeWindow(win);
  assert(win.destroyed);
});
