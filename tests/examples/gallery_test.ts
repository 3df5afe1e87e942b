import { assert, assertEquals } from "@std/assert";
import { gallery } from "../../examples/gallery.ts";
import * as tk from "../../mod.ts";
import { answerDialog, click, find, findAll, press, type, waitFor } from "../../tk/testing.ts";
import { tkTest } from "../support/app.ts";
import { projectUrl, runProgram } from "../support/process.ts";
import { isDark, NO_DESKTOP, photograph, setEnvironment, windowsOf } from "../tk/theme/support.ts";
import { statedFlags } from "./support.ts";
import { needing } from "../support/platform.ts";

const shows = (win, text) => waitFor(() => find(win, { text }));
const turnTo = (win, page) => click(find(win, { kind: "ttk.notebook" }), { text: page });

tkTest("the gallery has a widget of every kind", ({ tcl }) => {
  gallery("light");
  const classic = "button canvas checkbutton entry frame label labelframe listbox menu menubutton message " +
    "panedwindow radiobutton scale scrollbar spinbox text";
  const themed = Object.keys(tk.ttk).filter((kind) => kind !== "style").map((kind) => `ttk.${kind}`);
  const shown = windowsOf(tcl, ".").map((path) => tk.wrap(path).kind);
  assertEquals([...classic.split(" "), ...themed].filter((kind) => !shown.includes(kind)), []);
});

tkTest("the switch turns the window dark, and light again", async ({ tcl }) => {
  const win = gallery("light");
  const corner = async () => (await photograph(tcl, ".")).at(2, 2);
  const light = await corner();
  await click(find(win, { text: "Dark" }));
  assertEquals([isDark(light), isDark(await corner())], [false, true]);
  await click(find(win, { text: "Light" }));
  assertEquals(await corner(), light);
});

tkTest(needing("GTK settings", "System takes the desktop's mode"), async ({ tcl }) => {
  using _ = setEnvironment(tcl, { ...NO_DESKTOP, GTK_THEME: "Adwaita:dark" });
  const win = gallery("light");
  await click(find(win, { text: "System" }));
  assert(isDark(win.background));
});

tkTest("the accent reaches the canvas on a page that was never shown", async ({ tcl }) => {
  const win = gallery("light");
  const [disc] = windowsOf(tcl, ".").map((path) => tk.wrap(path)).find(({ kind }) => kind === "canvas").findWithtag(
    "all",
  );
  const blue = disc.fill;
  await press(findAll(win, { kind: "ttk.combobox" }).find((box) => box.current === "Blue"), "Down Down Return");
  await waitFor(() => disc.fill !== blue);
  assertEquals(disc.fill, tk.ttk.style.lookup(".", "focuscolor"));
});

tkTest("buttons and menus report, but not the disabled button", async () => {
  const win = gallery("light");
  await click(find(win, { text: "Save" }));
  await shows(win, "Pressed Save");
  await click(find(win, { text: "Disabled" }));
  assertEquals(findAll(win, { text: "Pressed Disabled" }), []);
  await click(find(win, { text: "Actions" }));
  await click(find(find(win, { text: "Actions" }).menu, { text: "New" }));
  await shows(win, "Chose New");
});

tkTest("the bar follows the slider", async () => {
  const win = gallery("light");
  await press(find(win, { kind: "ttk.scale" }), "Right");
  await shows(win, "Volume 61%");
  assertEquals(find(win, { kind: "ttk.progressbar" }).current, 61);
});

tkTest("a bad address is marked", async () => {
  const entry = find(gallery("light"), { kind: "ttk.entry" });
  assertEquals(entry.stateFlags().includes("invalid"), false);
  await type(entry, " and more");
  assert(entry.stateFlags().includes("invalid"));
});

tkTest("the card describes the selected file", async () => {
  const win = gallery("light");
  await click(find(win, { kind: "ttk.treeview" }), { text: "main.ts" });
  await waitFor(() => find(win, { kind: "ttk.label", text: "4.2 kB" }));
});

tkTest("a dialog's answer is shown", async () => {
  const win = gallery("dark");
  await turnTo(win, "Dialogs");
  await click(find(win, { text: "Own buttons…" }));
  await answerDialog("Keep both");
  await shows(win, "Own buttons… gave 1");
});

Deno.test("gallery.ts runs with the flags that it states, and ends with its window", async () => {
  const source = `import { closeWindow, find, waitFor } from "${projectUrl("tk/testing.ts")}";
    import { gallery } from "${projectUrl("examples/gallery.ts")}";
    gallery("system");
    await waitFor(() => find(".", { text: "Ready" }));
    await closeWindow(".");`;
  const { code, stderr } = await runProgram(source, { flags: statedFlags("gallery.ts"), env: NO_DESKTOP });
  assertEquals({ code, stderr }, { code: 0, stderr: "" });
});
