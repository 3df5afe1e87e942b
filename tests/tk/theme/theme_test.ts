import { assert, assertEquals, assertGreater, assertNotEquals, assertThrows } from "@std/assert";
import * as tk from "../../../mod.ts";
import { runningApplication } from "../../../tk/app/application.ts";
import { census, tkTest } from "../../support/app.ts";
import { outputOf } from "../../support/process.ts";
import { cget, channels, contrast, isDark, lookup, photograph, showRoot } from "./support.ts";
import { WINDOWS } from "../../support/platform.ts";

const CLASSIC = "button canvas checkbutton entry frame label labelframe listbox menu menubutton message " +
  "panedwindow radiobutton scale scrollbar spinbox text toplevel";

const create = (tcl, prefix) => CLASSIC.split(" ").map((kind) => tcl.callAs("string", kind, `.${prefix}${kind}`));
const optionsOf = (tcl, path) =>
  tcl.callAs({ list: { list: "string" } }, path, "configure").map((spec) => `${spec[0]} ${spec.at(-1)}`);

Deno.test("without the call, Tk's look is untouched", async () => {
  const output = await outputOf(`
    tk.main([tk.button("a"), tk.ttk.button("b")]);
    console.log(tk.interpreter().evalAs("string", \`list [ttk::style theme use] [. cget -background] \\
      [option get . background Background] [namespace exists ::denotk::theme] \\
      [trace info execution ::tk::PlaceWindow]\`));`);
  assertEquals(output, `${WINDOWS ? "vista SystemButtonFace" : "default #d9d9d9"} {} 0 {}\n`);
});

Deno.test("a bad mode or option is refused before Tk starts", () => {
  assertThrows(() => tk.theme("Dark"), TypeError, `the mode is "Dark", and must be "light", "dark" or "system"`);
  assertThrows(() => tk.theme(), TypeError, "the mode is undefined");
  assertThrows(() => tk.theme("dark", "teal"), TypeError, "the options must be an object");
  assertThrows(() => tk.theme("dark", { acent: "teal" }), TypeError, `there is no option "acent"`);
  assertThrows(() => tk.theme("dark", { accent: 0xff0000 }), TypeError, "the accent must be a string");
  assertEquals(runningApplication(), undefined);
});

tkTest("an accent that is no colour is refused, and changes nothing", ({ tcl }) => {
  const before = tcl.eval("ttk::style theme use");
  for (const accent of ["", "#12", "blurple", "[exit]"]) {
    assertThrows(() => tk.theme("dark", { accent }), TypeError, "must be a colour");
  }
  assertEquals(tcl.eval("ttk::style theme use"), before);
});

tkTest("the accent is any colour that Tk knows, and is not remembered", ({ tcl }) => {
  tk.theme("light");
  const usual = lookup(tcl, "Accent.TButton", "background");
  for (const accent of ["dark green", "#006400", "#000064640000"]) {
    tk.theme("light", { accent });
    assertEquals(lookup(tcl, "Accent.TButton", "background"), "#006400");
  }
  tk.theme("light");
  assertEquals(lookup(tcl, "Accent.TButton", "background"), usual);
});

tkTest("classic widgets that exist end up like those made later", ({ tcl }) => {
  const before = create(tcl, "before");
  tk.theme("light");
  const between = create(tcl, "between");
  tk.theme("dark", { accent: "teal" });
  create(tcl, "after").forEach((path, i) => {
    assert(isDark(cget(tcl, path, "background")), path);
    const own = (line) => !/^-(variable|value|text) /.test(line);
    for (const other of [before[i], between[i]]) {
      assertEquals(optionsOf(tcl, other).filter(own), optionsOf(tcl, path).filter(own), other);
    }
  });
});

tkTest("a switch and a switch back give the same pixels", async ({ tcl }) => {
  tk.theme("light");
  tcl.eval(`foreach kind {button checkbutton combobox progressbar radiobutton scale spinbox treeview} {
    pack [ttk::$kind .$kind]
  }`);
  showRoot(tcl);
  const light = await photograph(tcl, ".");
  tk.theme("dark", { accent: "orange" });
  const dark = await photograph(tcl, ".");
  assertEquals([dark.width, dark.height], [light.width, light.height]);
  assertEquals(dark.pixels.filter((pixel, i) => pixel === light.pixels[i] && !isDark(pixel)), []);
  tk.theme("light");
  assertEquals((await photograph(tcl, ".")).pixels, light.pixels);
});

tkTest("colours that the program set are kept, before the call or after it", ({ tcl }) => {
  tcl.eval("label .early -background navy -foreground white; text .text -background white");
  tk.theme("light");
  tcl.eval("entry .late; .late configure -foreground #ff0000; ttk::label .themed -foreground green");
  for (const mode of ["dark", "light"]) {
    tk.theme(mode);
    assertEquals([cget(tcl, ".early", "background"), cget(tcl, ".early", "foreground")], ["navy", "white"]);
    assertEquals([cget(tcl, ".late", "foreground"), cget(tcl, ".themed", "foreground")], ["#ff0000", "green"]);
    assertEquals(cget(tcl, ".text", "background"), "white");
    assertEquals(isDark(cget(tcl, ".late", "background")), mode === "dark");
  }
});

tkTest("text stays readable on a background that the program set", ({ tcl }) => {
  tcl.eval("label .early -background #ffff00");
  tk.theme("dark");
  tcl.eval("label .late -background #000080; label .poor -background #ffff00");
  for (const mode of ["light", "dark"]) {
    tk.theme(mode);
    for (const path of [".early", ".late", ".poor"]) {
      // On Windows, Tk's own colours have names such as SystemButtonText.
      const parts = tcl.callAs({ list: "number" }, "winfo", "rgb", ".", cget(tcl, path, "foreground"));
      assertGreater(
        contrast(`#${Uint8Array.from(parts, (part) => part >> 8).toHex()}`, cget(tcl, path, "background")),
        4.5,
        path,
      );
    }
  }
});

tkTest("the program's own defaults come before the theme's", ({ tcl }) => {
  tcl.eval("option add *Label.foreground purple; label .early");
  tk.theme("dark");
  tcl.eval("label .late");
  assertEquals([cget(tcl, ".early", "foreground"), cget(tcl, ".late", "foreground")], ["purple", "purple"]);
});

tkTest("the program's styles last through the first call and through a switch", ({ tcl }) => {
  tcl.eval("ttk::style configure Early.TLabel -foreground red; ttk::label .early -style Early.TLabel");
  tk.theme("light");
  tcl.eval("ttk::style configure Late.TLabel -foreground blue; ttk::style configure TButton -background pink");
  tcl.eval("ttk::style map Treeview -background {selected gold}");
  tk.theme("dark");
  assertEquals([lookup(tcl, "Early.TLabel", "foreground"), lookup(tcl, "Late.TLabel", "foreground")], ["red", "blue"]);
  assertEquals(
    [lookup(tcl, "TButton", "background"), lookup(tcl, "Treeview", "background", "selected")],
    ["pink", "gold"],
  );
  assert(isDark(lookup(tcl, "Late.TLabel", "background")));
});

tkTest("a style's background shows on a button, and a tag's on a row", async ({ tcl }) => {
  tk.theme("dark");
  tcl.eval(`ttk::style configure Danger.TButton -background #c00000
    pack [ttk::button .button -style Danger.TButton] [ttk::treeview .tree -height 1 -show tree]
    .tree tag configure warn -background #804000
    .tree insert {} end -tags warn`);
  showRoot(tcl);
  assertEquals((await photograph(tcl, ".button")).colors[0], "#c00000");
  assertEquals((await photograph(tcl, ".tree")).colors[0], "#804000");
});

tkTest("a font that the program chose is kept", ({ tcl }) => {
  tcl.eval("font configure TkDefaultFont -family {DejaVu Serif} -size 12");
  tk.theme("light");
  assertEquals(tcl.evalAs({ list: "string" }, "lmap o {-family -size} {font configure TkDefaultFont $o}"), [
    "DejaVu Serif",
    "12",
  ]);
});

tkTest("a switch is announced, even to a window that was never shown", ({ tcl }) => {
  tk.theme("light");
  tcl.eval("update; canvas .c; bind .c <<ThemeChanged>> {lappend seen [ttk::style lookup . -foreground]}");
  tk.theme("dark");
  tcl.eval("update");
  assertEquals(tcl.getVarAs({ list: "string" }, "seen"), [lookup(tcl, ".", "foreground")]);
});

tkTest("another ttk theme can be used in between", async ({ tcl }) => {
  tk.theme("light", { accent: "#009900" });
  tcl.eval("ttk::style theme use clam; pack [ttk::progressbar .bar -value 100]");
  tk.theme("light", { accent: "#990000" });
  showRoot(tcl);
  assertEquals(channels((await photograph(tcl, ".bar")).colors[0]), [0x99, 0, 0]);
});

tkTest("a layout of the program's own can use any element", async ({ tcl }) => {
  tk.theme("light", { accent: "#990000" });
  tcl.eval("ttk::style layout Lamp.TLabel {Switch.indicator}; pack [ttk::label .lamp -style Lamp.TLabel]");
  tcl.eval(".lamp state selected");
  showRoot(tcl);
  assert((await photograph(tcl, ".lamp")).colors.includes("#990000"));
});

tkTest("switching leaves nothing behind", ({ app, tcl }) => {
  tcl.eval("ttk::button .a; button .b");
  tk.theme("light");
  const before = census(app);
  for (let i = 0; i < 6; i++) tk.theme(i % 2 ? "light" : "dark", { accent: `#${i}0${i}0f0` });
  assertEquals(census(app), before);
  assertEquals(tcl.eval("winfo children ."), [".a", ".b"]);
});

tkTest("a later application starts plain, and can be themed", ({ tcl }) => {
  tk.theme("dark");
  const dark = cget(tcl, ".", "background");
  tcl.close();
  assertNotEquals(cget(tk.interpreter(), ".", "background"), dark);
  tk.theme("dark");
  assertEquals(cget(tk.interpreter(), ".", "background"), dark);
});
