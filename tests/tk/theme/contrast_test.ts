import { assertEquals, assertGreater } from "@std/assert";
import * as tk from "../../../mod.ts";
import { paletteOf } from "../../../tk/theme/palette.ts";
import { tkTest } from "../../support/app.ts";
import { cget, contrast, lookup, MODES } from "./support.ts";

const STATES = ["", "active hover", "pressed active", "focus", "disabled", "selected", "selected active", "readonly"];
const PLAIN = "TLabel Muted.TLabel Title.TLabel TButton Accent.TButton Toolbutton TMenubutton TCheckbutton " +
  "TRadiobutton TLabelframe.Label TNotebook.Tab Treeview Heading";

/** Each text colour of a classic widget, and the backgrounds that it is drawn on. */
const GROUNDS = {
  foreground: ["background", "readonlybackground", "selectcolor"],
  activeforeground: ["activebackground"],
  selectforeground: ["selectbackground", "inactiveselectbackground"],
  disabledforeground: ["background", "disabledbackground"],
  placeholderforeground: ["background"],
};

function* themedPairs(tcl) {
  for (const state of STATES.flatMap((state) => [state, `alternate ${state}`])) {
    const pair = (style, text, ground) => [
      `${style} ${state}`,
      ...[text, ground].map((o) => lookup(tcl, style, o, state)),
    ];
    for (const style of PLAIN.split(" ")) yield pair(style, "foreground", "background");
    for (const style of ["TEntry", "TCombobox", "TSpinbox"]) {
      yield pair(style, "foreground", "fieldbackground");
      yield pair(style, "placeholderforeground", "fieldbackground");
      yield pair(style, "selectforeground", "selectbackground");
    }
  }
}

function* classicPairs(tcl, paths) {
  for (const path of paths) {
    const options = tcl.callAs({ list: { list: "string" } }, path, "configure").map(([name]) => name.slice(1));
    for (const [text, grounds] of Object.entries(GROUNDS).filter(([text]) => options.includes(text))) {
      for (const ground of grounds.filter((ground) => options.includes(ground))) {
        // A menu's selectcolor is that of its marks.
        if (path === ".menu" && ground === "selectcolor") continue;
        yield [`${path} ${text} ${ground}`, cget(tcl, path, text), cget(tcl, path, ground)];
      }
    }
  }
}

for (const mode of MODES) {
  tkTest(`all text has a contrast of 4.5 or more, in ${mode} mode`, ({ tcl }) => {
    const kinds =
      "button checkbutton entry label labelframe listbox menu menubutton message radiobutton scale spinbox text";
    const paths = kinds.split(" ").map((kind) => tcl.callAs("string", kind, `.${kind}`));
    for (const accent of [undefined, "yellow", "white", "black", "gray50", "red", "navy", "cyan"]) {
      tk.theme(mode, { accent });
      const pairs = [...themedPairs(tcl), ...classicPairs(tcl, paths)];
      assertGreater(pairs.length, 350);
      assertEquals(pairs.filter(([, text, ground]) => !(contrast(text, ground) >= 4.5)), [], `with ${accent}`);
    }
  });

  Deno.test(`each of 4,096 accents gives readable text and visible marks, in ${mode} mode`, () => {
    for (let i = 0; i < 4096; i++) {
      const accent = `#${i.toString(16).padStart(3, "0").replace(/./g, "$&$&")}`;
      const c = paletteOf(mode === "dark", accent);
      const least = (ink, ...grounds) => Math.min(...grounds.map((ground) => contrast(ink, ground)));
      assertGreater(least(c.onAccent, c.accent, c.accentHover, c.accentPressed), 4.5, accent);
      assertGreater(least(c.text, c.selection, c.selectionHover), 4.5, accent);
      assertGreater(least(c.mark, c.window, c.field, c.button), 3, accent);
    }
  });
}
