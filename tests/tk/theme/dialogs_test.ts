import { assert, assertEquals, assertGreater, assertLess } from "@std/assert";
import * as tk from "../../../mod.ts";
import { answerDialog, click, press, type } from "../../../tk/testing.ts";
import { census, tkTest } from "../../support/app.ts";
import { until } from "../../support/wait.ts";
import { cget, contrast, isDark, photograph, windowsOf } from "./support.ts";
import { needing } from "../../support/platform.ts";

const HERE = import.meta.dirname;

const DIALOGS = {
  "message box": () => tk.messageBox("Save?", { detail: "Or not.", type: "okcancel", icon: "question" }),
  "box with the program's buttons": () => tk.dialog({ text: "Which?", bitmap: "warning", string: ["A", "Cancel"] }),
  "file dialog": () => tk.openFile({ initialdir: HERE }),
  "save dialog": () => tk.saveFile({ initialdir: HERE }),
  "folder dialog": () => tk.chooseDirectory({ initialdir: HERE }),
  "colour dialog": () => tk.chooseColor({ initialcolor: "#202080" }),
};

async function openDialog(tcl) {
  const path = await until(() => tcl.evalAs("string", "grab current"));
  await until(() => tcl.callAs("boolean", "winfo", "viewable", path));
  tcl.eval("update");
  return path;
}

const classOf = (tcl, path) => tcl.callAs("string", "winfo", "class", path);

/** The share of a window that is nearly white. */
async function lightShare(tcl, path) {
  const { pixels } = await photograph(tcl, path);
  const light = new Set([...new Set(pixels)].filter((color) => contrast(color, "#000000") > 14));
  return pixels.filter((pixel) => light.has(pixel)).length / pixels.length;
}

/** Also runs the dialog's procedure by hand, as the theme keeps quiet about its errors. */
async function checkDialog(tcl, path) {
  tcl.call(`::denotk::theme::${classOf(tcl, path)}`, path);
  assertLess(await lightShare(tcl, path), 0.06);
  assertEquals(windowsOf(tcl, path).filter((part) => ["Button", "Entry"].includes(classOf(tcl, part))), []);
  tk.theme("light");
  assertGreater(await lightShare(tcl, path), 0.6);
}

for (const [name, open] of Object.entries(DIALOGS)) {
  const title = `the ${name} is dark throughout, and turns light while it is open`;
  tkTest(
    name === "message box" ? needing("message box that Tk draws", title) : title,
    async ({ tcl }) => {
      tk.theme("dark");
      const answer = open();
      await checkDialog(tcl, await openDialog(tcl));
      await answerDialog("Cancel");
      assert([null, "cancel", 1].includes(await answer));
    },
  );
}

tkTest("the error box is dark throughout, and turns light while it is open", async ({ tcl }) => {
  tk.theme("dark");
  tcl.eval("auto_load ::tk::dialog::error::bgerror; set errorInfo details");
  const closed = tcl.evalAsync("::tk::dialog::error::bgerror oops");
  const path = await openDialog(tcl);
  tcl.eval(`${path}.function invoke`);
  await checkDialog(tcl, path);
  await click(`${path}.ok`);
  await closed;
});

tkTest(
  needing("message box that Tk draws", "each icon of a message box is the theme's own"),
  async ({ tcl }) => {
    tk.theme("light");
    for (const icon of ["info", "question", "warning", "error"]) {
      const answer = tk.messageBox("Text", { icon });
      assertEquals(cget(tcl, `${await openDialog(tcl)}.bitmap`, "image"), `::denotk::theme::icon_${icon}`);
      await answerDialog("OK");
      await answer;
    }
  },
);

tkTest(
  "a file's name can be read before, while and after it is selected",
  async ({ tcl }) => {
    tk.theme("dark");
    const answer = tk.openFile({ initialdir: HERE });
    const list = `${await openDialog(tcl)}.contents.icons`;
    const canvas = windowsOf(tcl, list).find((path) => classOf(tcl, path) === "Canvas");
    const names = () => tcl.callAs({ list: "string" }, canvas, "find", "withtag", "text");
    await until(() => names().length > 2);
    tcl.eval(`${list} selection set 0; update; ${list} selection clear 0 end; ${list} selection set 1; update`);
    for (const name of names()) {
      assertGreater(
        contrast(tcl.callAs("string", canvas, "itemcget", name, "-fill"), cget(tcl, canvas, "background")),
        4.5,
      );
    }
    await answerDialog("Cancel");
    await answer;
  },
);

tkTest(
  "the colour dialog's new fields and buttons work as the old ones did",
  async ({ tcl }) => {
    tk.theme("dark");
    const chosen = tk.chooseColor({ initialcolor: "#000000" });
    const green = `${await openDialog(tcl)}.top.colorStrip.green.box.entry`;
    tcl.call(green, "delete", 0, "end");
    await type(green, "255");
    await press(green, "Return");
    await answerDialog("OK");
    assertEquals(await chosen, "#00ff00");

    const cancelled = tk.chooseColor();
    await press(`${await openDialog(tcl)}.bot.ok`, "Escape");
    assertEquals(await cancelled, null);
  },
);

tkTest(
  "the colour dialog's pointers stay light when the mouse leaves them",
  async ({ tcl }) => {
    tk.theme("dark");
    const answer = tk.chooseColor();
    const canvas = `${await openDialog(tcl)}.top.colorStrip.red.sel`;
    tcl.eval(`update; event generate ${canvas} <Enter>; event generate ${canvas} <Leave>`);
    const fills = tcl.evalAs({ list: "string" }, `lmap item [${canvas} find all] {${canvas} itemcget $item -fill}`);
    assertEquals(fills.filter(Boolean).map((fill) => fill.startsWith("#") && !isDark(fill)), [true]);
    await answerDialog("Cancel");
    await answer;
  },
);

tkTest("Return presses the default among the program's buttons", async ({ tcl }) => {
  tk.theme("light");
  const answer = tk.dialog({ text: "Which?", string: ["A", "B", "C"], default: 1 });
  await press(`${await openDialog(tcl)}.button1`, "Return");
  assertEquals(await answer, 1);
});

tkTest("a dialog of the program's own is left as it was built", ({ tcl }) => {
  tk.theme("dark");
  tcl.eval(`toplevel .own -class Dialog
    pack [frame .own.top -borderwidth 3] [frame .own.bot] [label .own.msg]; grid [button .own.bot.ok]
    proc show {} {::tk::PlaceWindow .own}; show; ::tk::PlaceWindow .own`);
  assertEquals([classOf(tcl, ".own.bot.ok"), cget(tcl, ".own.top", "borderwidth")], ["Button", "3"]);
});

tkTest(
  needing("message box that Tk draws", "opening dialogs again leaves nothing behind"),
  async ({ app }) => {
    tk.theme("dark");
    async function round() {
      for (const open of Object.values(DIALOGS)) await Promise.all([open(), answerDialog("Cancel")]);
      const { images, fonts, knownWindows } = census(app);
      return { images, fonts, knownWindows };
    }
    assertEquals(await round(), await round());
  },
);
