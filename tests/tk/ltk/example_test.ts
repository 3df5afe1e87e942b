// Drives examples/inspector.ts with a real pointer and keyboard.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { ltk } from "../../../tk/ltk.ts";
import { tkTest } from "../../support/app.ts";
import { outputOf, projectUrl, runProgram } from "../../support/process.ts";
import { until } from "../../support/wait.ts";
import { xdotool } from "../../support/x11.ts";
import { descendants, IMPORT_LTK, reasonToSkip } from "./support.ts";

const EXAMPLE = projectUrl("examples/inspector.ts");
const reason = reasonToSkip("BWidget");
const note = reason === undefined ? "" : ` (skipped: ${reason})`;
const ignore = reason !== undefined;

/** Where a node's cross and its text are, from the start of the text. */
const CROSS = -35;
const TEXT = 8;

function widgetOf(type) {
  return until(() => descendants(".").find((path) => ltk.widgettype(path) === type && ltk.winfo("viewable", path)));
}

/** Clicks `offset` pixels to the right of where the tree's canvas shows a name. */
async function clickBeside(path, name, offset) {
  const canvas = ltk.wcmd(path);
  const isName = (item) => canvas("type", item) === "text" && canvas("itemcget", item, "-text") === name;
  const item = await until(() => ltk.tcl.callAs({ list: "number" }, path, "find", "all").find(isName));
  ltk.update();
  const [x, y] = canvas("coords", item).map((value) => Math.round(Number(value)));
  await xdotool("mousemove", ltk.winfo("rootx", path) + x + offset, ltk.winfo("rooty", path) + y, "click", 1);
}

tkTest(`the inspector opens a node, shows the value that is clicked, and ends on Escape${note}`, async () => {
  const ended = import(EXAMPLE);
  const canvas = `${await widgetOf("x_Tree")}.c`;
  const text = ltk.wcmd(await widgetOf("text"));
  await clickBeside(canvas, "version", CROSS);
  await clickBeside(canvas, "deno", TEXT);
  assertEquals(await until(() => text("get", "1.0", "end-1c")), `"${Deno.version.deno}"`);
  ltk.focus("-force", ".");
  await until(() => ltk.focus() !== "");
  await xdotool("key", "Escape");
  await ended;
}, { ignore });

Deno.test(`the inspector needs only --allow-ffi${note}`, { ignore }, async () => {
  const source = `${IMPORT_LTK}
    ltk.bind("Tree", "<Map>", () => ltk.after(0, () => {
      console.log(ltk.wm("title", "."));
      ltk.destroy(".");
    }));
    await import("${EXAMPLE}");`;
  assertEquals(await outputOf(source), "Inspector\n");
});

Deno.test("without BWidget, the inspector says what to install", async () => {
  const { code, stderr } = await runProgram(`${IMPORT_LTK}
    ltk.tcl.eval("package unknown {}; package forget BWidget");
    await import("${EXAMPLE}");`);
  assertEquals(code, 1);
  assertStringIncludes(stderr, "apt install bwidget");
});
