import { assertEquals } from "@std/assert";
import { ltk } from "../../../tk/ltk.ts";

const NAMES = `
  button canvas checkbutton entry frame label labelframe listbox menu menubutton message panedwindow radiobutton scale
  scrollbar spinbox text toplevel
  ttk_button ttk_checkbutton ttk_combobox ttk_entry ttk_frame ttk_label ttk_labelframe ttk_menubutton ttk_notebook
  ttk_panedwindow ttk_progressbar ttk_radiobutton ttk_scale ttk_scrollbar ttk_separator ttk_sizegrip ttk_spinbox
  ttk_treeview
  after update bell bind bindtags clipboard console destroy event focus font grab grid image lower option pack place
  raise selection send tk winfo wm tkwait tk_bisque tk_chooseColor tk_chooseDirectory tk_dialog tk_focusFollowsMouse
  tk_focusNext tk_focusPrev tk_getOpenFile tk_getSaveFile tk_menuSetFocus tk_messageBox tk_optionMenu tk_popup
  tk_setPalette tk_textCopy tk_textCut tk_textPaste ttk_style ttk_vsapi
  addpackage addtkwidget exit fromutf8 mainloop toutf8 vals wcmd widgettype
  var tcl _VERSION _REVISION _TKVERSION`.trim().split(/\s+/);

/** The compiler's complaints about a module. */
async function complaints(module) {
  const args = ["check", "--quiet", "--no-config", module];
  const { success, stderr } = await new Deno.Command(Deno.execPath(), { args, env: { NO_COLOR: "1" } }).output();
  return success ? "" : `Failed: ${new TextDecoder().decode(stderr)}`;
}

Deno.test("ltk has the names of ltcltk, and no others", () => {
  assertEquals(Object.keys(ltk).filter((name) => !name.startsWith("x_")).sort(), NAMES.toSorted());
});

Deno.test("the types accept right uses, refuse wrong ones, and declare every name", async () => {
  const file = Deno.makeTempFileSync({ suffix: ".ts" });
  try {
    Deno.writeTextFileSync(
      file,
      `import "${import.meta.resolve("./types_fixture.ts")}";
      import type { Ltk } from "${import.meta.resolve("../../../tk/ltk.ts")}";
      export const declared: (keyof Ltk)[] = ${JSON.stringify(NAMES)};`,
    );
    assertEquals(await complaints(file), "");
  } finally {
    Deno.removeSync(file);
  }
});
