// What the themed widgets put on the screen, and that their new shapes still answer the mouse.

import { assert, assertAlmostEquals, assertEquals, assertGreater, assertLess } from "@std/assert";
import * as tk from "../../../mod.ts";
import { click, drag } from "../../../tk/testing.ts";
import { tkTest } from "../../support/app.ts";
import { cget, contrast, isDark, lookup, MODES, photograph, showRoot } from "./support.ts";

const PUSHED = ["active hover", "pressed active hover", "focus", "disabled"];
const TYPED = ["active hover", "focus", "disabled", "invalid"];

/** Each command, and the states that must all look different. */
const STATES = {
  "ttk::button .w -text Aa": PUSHED,
  "ttk::button .w -text Aa -style Accent.TButton": PUSHED,
  "ttk::button .w -text Aa -default active": PUSHED,
  "ttk::button .w -text Aa -style Toolbutton": [...PUSHED, "selected", "selected active"],
  "ttk::menubutton .w -text Aa": PUSHED,
  "ttk::checkbutton .w -variable off": [...PUSHED, "selected", "selected focus", "selected disabled", "alternate"],
  "ttk::checkbutton .w -variable off -style Switch.TCheckbutton": [...PUSHED, "selected", "selected active"],
  "ttk::radiobutton .w -variable off -value on": [...PUSHED, "selected", "selected active"],
  "ttk::entry .w": TYPED,
  "ttk::combobox .w": TYPED,
  "ttk::spinbox .w": TYPED,
  "ttk::scale .w -value 0.5": PUSHED,
  "ttk::treeview .w -height 1": ["focus"],
};

for (const mode of MODES) {
  tkTest(`each state of each widget looks different, in ${mode} mode`, async ({ tcl }) => {
    tk.theme(mode);
    tcl.eval("set off 0; ttk::style configure . -insertwidth 0; wm minsize . 260 90");
    showRoot(tcl);
    for (const [command, states] of Object.entries(STATES)) {
      tcl.eval(`pack [${command}]`);
      const looks = new Map();
      for (const state of ["", ...states]) {
        const undo = tcl.callAs("string", ".w", "state", state);
        const look = (await photograph(tcl, ".w")).pixels.join("");
        assert(!looks.has(look), `${command}: "${state}" looks like "${looks.get(look)}"`);
        looks.set(look, state);
        tcl.call(".w", "state", undo);
      }
      tcl.eval("destroy .w");
    }
  });
}

for (const order of ["before", "after"]) {
  tkTest(`no themed widget made ${order} the call shows a light patch in dark mode`, async ({ tcl }) => {
    if (order === "after") tk.theme("dark", { accent: "#000099" });
    const kinds = Object.keys(tk.ttk).filter((kind) => kind !== "style");
    for (const kind of kinds) tcl.eval(`pack [ttk::${kind} .${kind}] -fill x`);
    tcl.eval(`.treeview configure -height 1; .scrollbar set 0 0.5; .notebook add [ttk::frame .page -height 9]
      foreach pane {.a .b} {.panedwindow add [ttk::frame $pane -height 9]}
      foreach w {.frame .labelframe} {$w configure -height 20}`);
    if (order === "before") tk.theme("dark", { accent: "#000099" });
    showRoot(tcl);
    for (const kind of kinds) {
      const { pixels } = await photograph(tcl, `.${kind}`);
      assertLess(pixels.filter((pixel) => contrast(pixel, "#000000") > 10).length / pixels.length, 0.01, kind);
    }
  });
}

tkTest("a widget looks the same whether it was made first or among others", async ({ tcl }) => {
  const kinds = Object.keys(tk.ttk).filter((kind) => kind !== "style");
  const look = async (kind, prepare) => {
    tk.interpreter().close();
    tk.theme("dark");
    tcl = tk.interpreter();
    tcl.eval(`${prepare}; place [ttk::${kind} .w] -width 80 -height 60`);
    if (kind === "notebook") tcl.eval(".w add [frame .page] -text a");
    if (kind === "panedwindow") tcl.eval(".w add [frame .a -height 9]; .w add [frame .b]");
    if (kind === "treeview") tcl.eval(".w insert [.w insert {} end] end");
    if (kind === "scrollbar") tcl.eval(".w set 0 0.5");
    showRoot(tcl);
    return (await photograph(tcl, ".w")).pixels.join("");
  };
  for (const kind of kinds) assert(await look(kind, "") === await look(kind, "ttk::style element names"), kind);
});

for (const scale of [1, 1.5, 2]) {
  tkTest(`at ${scale} times the scale, a button is that much larger and its outline is sharp`, async ({ tcl }) => {
    // The theme learns the scale from the font, whose size in points follows the desktop's resolution.
    const usual = Deno.build.os === "windows" ? 12 : 40 / 3;
    tcl.call("font", "configure", "TkDefaultFont", "-family", "DejaVu Sans", "-size", -Math.round(usual * scale));
    tk.theme("light");
    tcl.eval("pack [ttk::button .button] [ttk::checkbutton .check]");
    showRoot(tcl);
    const { width, height, at } = await photograph(tcl, ".button");
    assertAlmostEquals(height / scale, 14.5 + 1.2 * usual, 1.6);
    const [edge, fill] = [lookup(tcl, ".", "bordercolor"), lookup(tcl, "TButton", "background")];
    const across = Array.from({ length: height }, (_, y) => at(width >> 1, y));
    const line = Array(Math.floor(scale)).fill(edge);
    assertEquals(across, [...line, ...Array(height - 2 * line.length).fill(fill), ...line]);
    assertEquals(at(0, 0), cget(tcl, ".", "background"));
    assertEquals((await photograph(tcl, ".check")).height, 28 * scale);
  });
}

for (const [orient, at] of [["horizontal", (n) => [n, 12]], ["vertical", (n) => [12, n]]]) {
  tkTest(`a ${orient} slider is filled up to its knob, which can be dragged to the end`, async ({ tcl }) => {
    tk.theme("light", { accent: "#990000" });
    tcl.eval(`pack [ttk::scale .s -orient ${orient} -length 224 -to 100 -value 50]`);
    showRoot(tcl);
    const picture = await photograph(tcl, ".s");
    assertEquals([20, 200].map((n) => picture.at(...at(n)) === "#990000"), [true, false]);
    await drag(".s", { at: at(112), to: at(162) });
    assertAlmostEquals(Number(cget(tcl, ".s", "value")), 75, 2);
    await drag(".s", { at: at(162), to: at(223) });
    assertEquals(Number(cget(tcl, ".s", "value")), 100);
  });

  tkTest(`a click on either side of a ${orient} slider's knob moves it that way`, async ({ tcl }) => {
    tk.theme("light");
    tcl.eval(`pack [ttk::scale .s -orient ${orient} -length 224 -to 100]`);
    showRoot(tcl);
    for (const [position, direction] of [[30, -1], [190, 1]]) {
      tcl.eval(".s set 50; update");
      await click(".s", { at: at(position) });
      assertEquals(Math.sign(cget(tcl, ".s", "value") - 50), direction);
    }
  });
}

tkTest("a spinbox's arrows step it", async ({ tcl }) => {
  tk.theme("light");
  tcl.eval("pack [ttk::spinbox .s -to 9]; .s set 5");
  showRoot(tcl);
  const { width, height } = await photograph(tcl, ".s");
  await click(".s", { at: [width - 14, (height >> 1) - 5] });
  assertEquals(tcl.evalAs("number", ".s get"), 6);
  await click(".s", { at: [width - 14, (height >> 1) + 5] });
  assertEquals(tcl.evalAs("number", ".s get"), 5);
});

tkTest("a scrollbar's thumb can be dragged", async ({ tcl }) => {
  tk.theme("light");
  tcl.eval(
    `pack [listbox .list -yscrollcommand {.bar set}] [ttk::scrollbar .bar -command {.list yview}] -side left -fill y
    .list insert end {*}[lrepeat 40 line]`,
  );
  showRoot(tcl);
  await drag(".bar", { at: [7, 10], to: [7, 90] });
  assertGreater(tcl.evalAs("number", "lindex [.list yview] 0"), 0.3);
});

tkTest("a tree marks closed and open items but no leaf, and the mark opens an item", async ({ tcl }) => {
  tk.theme("light");
  tcl.eval(
    `pack [ttk::treeview .tree -show tree -height 2 -selectmode none -takefocus 0]; .tree insert {} end -id top`,
  );
  showRoot(tcl);
  const look = async () => (await photograph(tcl, ".tree")).pixels.join("");
  const leaf = await look();
  tcl.eval(".tree insert top end");
  const closed = await look();
  await click(".tree", { at: [14, 16] });
  assertEquals(tcl.evalAs("boolean", ".tree item top -open"), true);
  tcl.eval("focus .; .tree state !focus");
  assertEquals(new Set([leaf, closed, await look()]).size, 3);
});

tkTest("a combobox's arrow opens its list, which follows a switch", async ({ tcl }) => {
  tk.theme("light");
  tcl.eval("pack [ttk::combobox .box -values [lrepeat 20 a]]");
  showRoot(tcl);
  const { width } = await photograph(tcl, ".box");
  await click(".box", { at: [width - 14, 15] });
  const ground = async () => (await photograph(tcl, ".box.popdown")).colors[0];
  assertEquals(isDark(await ground()), false);
  tk.theme("dark");
  assertEquals(isDark(await ground()), true);
});
