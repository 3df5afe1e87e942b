import { assertEquals, assertGreater } from "@std/assert";
import * as tk from "../../../mod.ts";
import { tkTest } from "../../support/app.ts";
import { cget, contrast, photograph, showRoot, windowsOf } from "./support.ts";

const SAMPLES = Deno.readTextFileSync(new URL("extensions.tcl", import.meta.url));

/** Gives a window, a colour of text in it, and the colour under that, for all text that is on the screen. */
const INKS = `apply {{w} {
  set class [winfo class $w]
  set pairs {}
  if {$class eq "Canvas"} {
    foreach item [$w find all] {
      if {[$w type $item] ne "text" || [$w itemcget $item -text] eq "" || [$w bbox $item] eq ""} continue
      set ground [$w cget -background]
      lassign [$w bbox $item] left top right bottom
      if {$bottom < 0} continue
      set middle [list [expr {($left + $right) / 2}] [expr {($top + $bottom) / 2}]]
      foreach under [$w find overlapping {*}$middle {*}$middle] {
        if {$under == $item} break
        if {[$w type $under] in {rectangle polygon oval arc} && [$w itemcget $under -fill] ne ""} {
          set ground [$w itemcget $under -fill]
        }
      }
      lappend pairs [$w itemcget $item -fill] $ground
    }
  } elseif {$class in {Text Entry} || ($class in {Label Button} && [$w cget -text] ne "")} {
    if {[catch {list [$w cget -foreground] [$w cget -background]} pairs]} return
    lassign $pairs ink ground
    foreach tag [if {$class eq "Text" && ![catch {$w tag names} tags]} {set tags}] {
      if {[$w tag ranges $tag] eq ""} continue
      foreach option {-foreground -background} otherwise [list $ink $ground] {
        lappend pairs [if {[$w tag cget $tag $option] eq ""} {set otherwise} else {$w tag cget $tag $option}]
      }
    }
  }
  lmap color $pairs {format #%02x%02x%02x {*}[lmap level [winfo rgb . $color] {expr {$level >> 8}}]}
}}`;

/** Lists what cannot be read. */
async function unreadable(tcl) {
  const found = [];
  for (const path of windowsOf(tcl, ".all").filter((path) => tcl.callAs("boolean", "winfo", "viewable", path))) {
    const colors = tcl.evalAs({ list: "string" }, `${INKS} ${path}`);
    for (let i = 0; i < colors.length; i += 2) {
      if (contrast(colors[i], colors[i + 1]) < 2.5) found.push(`${path}: ${colors[i]} on ${colors[i + 1]}`);
    }
  }
  for (const path of [".all.arrowbutton.w", ".all.selectFont.w.bold"]) {
    const { colors } = await photograph(tcl, path);
    if (!colors.some((color) => contrast(color, colors[0]) > 7)) found.push(`${path}: no glyph`);
  }
  const table = ["foreground", "stripebackground"].map((option) => cget(tcl, ".all.tablelist.w", option));
  if (contrast(...table) < 4.5) found.push(`stripes: ${table}`);
  return found;
}

const ORDERS = {
  "made in the dark theme": ["dark"],
  "made in the light one": ["light", "dark"],
  "made before any": [null, "dark"],
};

for (const [name, [first, then]] of Object.entries(ORDERS)) {
  tkTest(`the widgets of BWidget and tklib can be read in the dark: ${name}`, async ({ tcl }) => {
    if (first !== null) tk.theme(first);
    tcl.eval(SAMPLES);
    showRoot(tcl);
    if (then !== undefined) tk.theme(then);
    tcl.eval("update");
    assertEquals(await unreadable(tcl), []);
    tk.theme("light");
    tcl.eval("update");
    assertEquals(await unreadable(tcl), []);
  }, { ignore: Deno.build.os !== "linux" /* Only Debian's packages of the extensions are at hand. */ });
}

tkTest("a classic widget that is made with a background of its own gets text that shows on it", ({ tcl }) => {
  tk.theme("dark");
  const [label, chosen] = [{}, { foreground: "#eeeeee" }].map((more) =>
    tk.label("x", { background: "#ffffcc", ...more })
  );
  tk.main([label, chosen]);
  showRoot(tcl);
  assertGreater(contrast(label.foreground, label.background), 7);
  assertEquals(chosen.foreground, "#eeeeee");
});
