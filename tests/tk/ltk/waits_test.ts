import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { TclError } from "../../../mod.ts";
import { runningApplication } from "../../../tk/app/application.ts";
import { ltk } from "../../../tk/ltk.ts";
import { answerDialog } from "../../../tk/testing.ts";
import { tkTest } from "../../support/app.ts";
import { outputOf, runProgram } from "../../support/process.ts";
import { delay, until } from "../../support/wait.ts";
import { pressCloseButton } from "../../support/x11.ts";
import { IMPORT_LTK, press, spy } from "./support.ts";
import { lacksOnWindows, tclPath, WINDOWS } from "../../support/platform.ts";

const ENDED = 'the application has ended, as its root window "." was destroyed';

async function isPending(promise) {
  return await Promise.race([promise.then(() => false), delay(30).then(() => true)]);
}

/** Runs `work` with a folder that holds "a b.txt". */
async function inFolder(work) {
  const folder = tclPath(Deno.realPathSync(Deno.makeTempDirSync()));
  try {
    Deno.writeTextFileSync(`${folder}/a b.txt`, "");
    await work(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

tkTest("mainloop resolves when the root is destroyed, and at once after that", async () => {
  const loop = ltk.mainloop();
  assertEquals(await isPending(loop), true);
  ltk.destroy(".");
  await loop;
  await ltk.mainloop();
  assertEquals(runningApplication(), undefined);
});

tkTest("tkwait variable resolves when the variable is set", async () => {
  const wait = ltk.tkwait("variable", "answer");
  assertEquals(await isPending(wait), true);
  ltk.var.answer = 42;
  assertEquals(await wait, undefined);
});

tkTest("tkwait window resolves when the window is destroyed", async () => {
  const window = ltk.toplevel();
  const wait = ltk.tkwait("window", window);
  assertEquals(await isPending(wait), true);
  ltk.destroy(window);
  await wait;
});

tkTest("tkwait visibility resolves when the window appears", async () => {
  const label = ltk.label({ text: "Here" });
  const wait = ltk.tkwait("visibility", label);
  assertEquals(await isPending(wait), true);
  ltk.pack(label);
  await wait;
  assertEquals(ltk.winfo("viewable", label), 1);
});

tkTest("tkwait rejects what it cannot wait for", async () => {
  await assertRejects(() => ltk.tkwait("window", ".nowhere"), TclError, 'bad window path name ".nowhere"');
  await assertRejects(() => ltk.tkwait("godot", "x"), TclError, 'bad option "godot"');
});

tkTest("tk_dialog gives -1 when it is closed", async ({ tcl }) => {
  const answer = ltk.tk_dialog("Title", "Text", "", "", "Ok");
  pressCloseButton(tcl, await until(() => String(ltk.grab("current", "."))));
  assertEquals(await answer, -1);
});

tkTest("tk_chooseColor gives the colour", async () => {
  const answer = ltk.tk_chooseColor({ initialcolor: "#ff8000" });
  await press("OK");
  assertEquals(await answer, "#ff8000");
});

tkTest("tk_getOpenFile gives the file, or with multiple an array", () =>
  inFolder(async (initialdir) => {
    for (const multiple of [false, true]) {
      const answer = ltk.tk_getOpenFile({ initialdir, multiple });
      await answerDialog("Open", { text: multiple ? '"a b.txt"' : "a b.txt" });
      assertEquals(await answer, multiple ? [`${initialdir}/a b.txt`] : `${initialdir}/a b.txt`);
    }
  }));

tkTest("tk_getSaveFile gives the file", () =>
  inFolder(async (initialdir) => {
    const answer = ltk.tk_getSaveFile({ initialdir, initialfile: "new", defaultextension: ".txt" });
    await press("Save");
    assertEquals(await answer, `${initialdir}/new.txt`);
  }));

tkTest("tk_chooseDirectory gives the folder, or an empty string on cancel", () =>
  inFolder(async (initialdir) => {
    for (const [button, expected] of [["OK", initialdir], ["Cancel", ""]]) {
      const answer = ltk.tk_chooseDirectory({ initialdir });
      // Wine's dialog does not take the folder that it shows, unless that is typed.
      await (WINDOWS ? answerDialog(button, { text: initialdir }) : press(button));
      assertEquals(await answer, expected);
    }
  }));

tkTest("a dialog rejects a bad option, and the abort of its signal", async () => {
  await assertRejects(() => ltk.tk_messageBox({ colour: "red" }), TclError, "-colour");
  await assertRejects(() => ltk.tk_messageBox({ message() {} }), TypeError, "takes no function");
  await assertRejects(() => ltk.tk_messageBox({ signal: true }), TypeError, "AbortSignal");
  const controller = new AbortController();
  const answer = ltk.tk_messageBox({ signal: controller.signal });
  await until(() => ltk.winfo("children", ".").length > 0);
  controller.abort(new Error("too late"));
  await assertRejects(() => answer, Error, "too late");
  assertEquals(ltk.winfo("children", "."), []);
});

tkTest("the end of the application settles all that waits", async () => {
  const late = spy();
  ltk.after(1, late);
  ltk.after(600_000);
  const waits = [
    ltk.tkwait("window", ltk.toplevel()),
    ltk.tk_messageBox(),
    ltk.tk_dialog("", "", "", "", "Ok"),
    ltk.tk_getOpenFile({ multiple: true }),
    ltk.after(600_000),
    ltk.tkwait("variable", "never"),
  ];
  ltk.destroy(".");
  const outcomes = (await Promise.allSettled(waits)).map(({ value, reason }) =>
    reason?.message.endsWith(ENDED) ?? value
  );
  assertEquals([outcomes, late.calls], [[undefined, "", -1, [], true, true], []]);
});

tkTest("use after the root is destroyed names the cause, and starts nothing", async () => {
  const [label, image] = [ltk.label(), ltk.image("create", "photo")];
  const command = ltk.wcmd(label);
  ltk.destroy(".");
  const uses = [
    () => command("cget", "-text"),
    () => ltk.wcmd(label),
    () => ltk.wcmd(image),
    () => ltk.button(label, {}),
    () => ltk.pack(label),
    () => ltk.wm("title", "."),
    () => ltk.bind("all", "<1>", () => {}),
    () => ltk.after(1, () => {}),
    () => ltk.update(),
    () => ltk.var.name,
    () => ltk.var.name = 1,
    () => ltk.tcl,
  ];
  for (const use of uses) assertThrows(use, Error, ENDED);
  await assertRejects(() => ltk.tkwait("variable", "x"), Error, ENDED);
  await assertRejects(() => ltk.after(1), Error, ENDED);
  assertEquals(
    [ltk.widgettype(label), ltk.widgettype("."), ltk.toutf8(ltk.fromutf8("a"))],
    [undefined, undefined, "a"],
  );
  assertEquals(runningApplication(), undefined);
});

tkTest("a later widget starts a new application, in which the old ones stay gone", () => {
  const old = ltk.label();
  const root = ltk.wcmd(".");
  ltk.var.name = "old";
  ltk.destroy(".");
  const label = ltk.label();
  assertEquals([ltk.winfo("children", "."), ltk.wm("state", "."), ltk.var.name], [[label], "normal", undefined]);
  assertThrows(() => root("cget", "-width"), Error, ENDED);
  assertThrows(() => ltk.wcmd(old), TclError, "It was destroyed");
});

tkTest("a handler can destroy the root, wherever Tk calls it from", () => {
  const quit = () => ltk.destroy(".");
  ltk.wcmd(ltk.button({ command: quit }))("invoke");
  assertEquals(runningApplication(), undefined);
  const menu = ltk.wcmd(ltk.menu({ tearoff: 0 }));
  menu("add", "command", { command: quit });
  menu("invoke", 0);
  assertEquals(runningApplication(), undefined);
  ltk.label();
  ltk.after(0, quit);
  ltk.update();
  assertEquals(runningApplication(), undefined);
});

tkTest("the root's <Destroy> handler can still read variables", () => {
  let seen;
  ltk.var.name = "saved";
  ltk.bind(".", "<Destroy>", () => seen = ltk.var.name);
  ltk.destroy(".");
  assertEquals(seen, "saved");
});

Deno.test("importing ltk, converting text and widgettype need no display", lacksOnWindows("X11"), async () => {
  const source = `${IMPORT_LTK} console.log(ltk._VERSION, ltk.fromutf8("é", "cp1252")[0], ltk.widgettype(".a"));`;
  assertEquals(await outputOf(source, { env: { DISPLAY: "" } }), `${ltk._VERSION} 233 undefined\n`);
});

Deno.test("the first use shows the root, which keeps the process alive until it is destroyed", async () => {
  const source = `${IMPORT_LTK}
    ltk.label();
    ltk.tcl.eval("after 200 {puts [winfo viewable .]; destroy .}");`;
  assertEquals(await outputOf(source), "1\n");
});

Deno.test("reading Tk's version shows no window", async () => {
  assertEquals(await outputOf(`${IMPORT_LTK} console.log(ltk._TKVERSION === ltk._TKVERSION);`), "true\n");
});

Deno.test("with the root withdrawn, the process lives just until its after has run", async () => {
  const source = `${IMPORT_LTK}
    ltk.wm("withdraw", ".");
    ltk.after("cancel", ltk.after(600000, () => {}));
    ltk.after(200, () => console.log(ltk.wm("state", ".")));`;
  assertEquals(await outputOf(source), "withdrawn\n");
});

Deno.test("a dialog after the end of the application lets the process end", async () => {
  const source = `${IMPORT_LTK}
    ltk.destroy(".");
    const answer = ltk.tk_dialog("", "Bye", "", "", "Ok");
    const tcl = tk.interpreter();
    while (tcl.evalAs("string", "grab current") === "") await new Promise((resolve) => setTimeout(resolve, 5));
    tcl.eval("[grab current].button0 invoke");
    console.log(await answer);`;
  assertEquals(await outputOf(source), "0\n");
});

Deno.test("an async handler that outlives the application ends in silence", async () => {
  const source = `${IMPORT_LTK}
    const label = ltk.label();
    ltk.after("idle", async () => { for (;;) { await ltk.after(1); ltk.wcmd(label)("configure", { text: "tick" }); } });
    ltk.after(50, () => ltk.destroy("."));
    await ltk.mainloop();
    console.log("done");`;
  assertEquals(await outputOf(source), "done\n");
});

Deno.test("exit runs the <Destroy> handlers and ends the process with its code", async () => {
  const { code, stdout, stderr } = await runProgram(`${IMPORT_LTK}
    ltk.bind(ltk.label(), "<Destroy>", () => console.log("cleaned up"));
    ltk.after(1, () => ltk.exit(3));
    await ltk.mainloop();
    console.log("not reached");`);
  assertEquals([code, stdout, stderr], [3, "cleaned up\n", ""]);
});

Deno.test("the console shows what a command typed there prints", async () => {
  const source = `${IMPORT_LTK}
    ltk.console("eval", ".console insert end {puts [string toupper echo]\\n} {input stdin}; tk::ConsoleInvoke");
    console.log(ltk.console("eval", ".console get 1.0 end").includes("ECHO"));
    ltk.destroy(".");`;
  assertEquals(await outputOf(source), "ECHO\ntrue\n");
});
