// A text editor that keeps a file's encoding and line ends, and never leaves it half written.
//
//   deno run --allow-ffi --allow-read --allow-write examples/editor.ts [FILE]

import { basename, dirname, resolve } from "node:path";
import * as tk from "../mod.ts";
import { findBar } from "./editor/find_bar.ts";
import { type Format, readTextFile, type TextFile, writeTextFile } from "./editor/text_file.ts";

const EMPTY: TextFile = { text: "", format: { encoding: "utf-8", bom: false, newline: "\n" }, guessed: false };
const NEWLINES = { "\n": "LF", "\r\n": "CRLF", "\r": "CR" };
const ENCODINGS = {
  "UTF-8": "utf-8",
  "UTF-16 LE": "utf-16le",
  "UTF-16 BE": "utf-16be",
  "Western": "cp1252",
  "Central European": "cp1250",
  "Cyrillic": "cp1251",
  "Mac Roman": "macRoman",
  "Japanese": "cp932",
  "Simplified Chinese": "cp936",
  "Traditional Chinese": "cp950",
  "Korean": "cp949",
};

/** When a file was last written, if it exists. */
function stampOf(path: string): number | undefined {
  try {
    return Deno.statSync(path).mtime?.getTime();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** Opens the editor, on a file if one is named. */
export function editor(first?: string): tk.Main {
  let path: string | undefined;
  let stamp: number | undefined;
  let { format, guessed } = EMPTY;

  const text = tk.text({
    undo: true,
    wrap: "word",
    font: "TkFixedFont",
    padx: "6p",
    pady: "4.5p",
    highlightthickness: 0,
  });
  const status = tk.ttk.label("", { style: "Muted.TLabel", padding: "3p", anchor: "e", layout: { side: "bottom" } });
  const finder = findBar(text);
  const win = tk.main([finder.bar, status, tk.scrolled(text, { layout: { fill: "both", expand: true } })], {
    fill: "x",
  });

  const name = () => path === undefined ? "Untitled" : basename(path);
  const complain = (message: string, error: unknown) =>
    tk.messageBox({ title: "Editor", icon: "error", message, detail: (error as Error).message });
  const agrees = async (message: string, detail: string) =>
    await tk.messageBox({ title: "Editor", icon: "warning", type: "yesno", default: "no", message, detail }) === "yes";

  function showState(): void {
    win.title(`${text.editModified() ? "*" : ""}${name()} - Editor`);
    const note = guessed ? " (a guess: see File > Reopen As)" : format.bom ? " with BOM" : "";
    status.text = `${format.encoding}${note}    ${NEWLINES[format.newline]}`;
  }

  function show(file: TextFile, from?: string): void {
    [path, stamp, format, guessed] = [from, from ? stampOf(from) : undefined, file.format, file.guessed];
    text.current = file.text;
    text.markSet("insert", "1.0");
    text.editReset();
    text.editModified(false);
    showState();
  }

  async function load(from: string, encoding?: string): Promise<void> {
    try {
      show(stampOf(from) === undefined && path === undefined ? EMPTY : readTextFile(from, encoding), from);
    } catch (error) {
      await complain(`Cannot open ${basename(from)}.`, error);
    }
  }

  /** Gives whether the text is on the disk now. */
  async function write(to: string, as: Format = format): Promise<boolean> {
    try {
      const changed = to === path && ![stamp, undefined].includes(stampOf(to));
      if (changed && !await agrees(`Another program has changed ${name()}.`, "Replace its version?")) return false;
      writeTextFile(to, text.current, as);
      [path, stamp, guessed, format] = [to, stampOf(to), guessed && as === format, as];
    } catch (error) {
      if (error instanceof tk.TclError && as.encoding !== "utf-8") {
        return await agrees("Save as UTF-8?", error.message) && write(to, { ...as, encoding: "utf-8" });
      }
      await complain(`Cannot save ${basename(to)}.`, error);
      return false;
    }
    text.editModified(false);
    showState();
    return true;
  }

  async function saveAs(): Promise<boolean> {
    const to = await tk.saveFile({ initialdir: path && dirname(path), initialfile: path && name() });
    return to !== null && write(to);
  }

  const save = () => path === undefined ? saveAs() : write(path);

  /** Makes an action ask first, if it would lose unsaved work. */
  const carefully = (action: () => unknown) => async () => {
    if (text.editModified()) {
      const message = `Save the changes to ${name()}?`;
      const answer = await tk.messageBox({ title: "Editor", icon: "question", type: "yesnocancel", message });
      if (answer === "cancel" || (answer === "yes" && !await save())) return;
    }
    await action();
  };

  async function open(): Promise<void> {
    const from = await tk.openFile({ initialdir: path && dirname(path) });
    if (from !== null) await load(from);
  }

  if (Deno.build.os !== "darwin") win.onDrop(({ files: [file] }) => file && carefully(() => load(file))());

  const action = (label: string, shortcut: string, command: () => unknown) =>
    tk.menuentry(label, { shortcut, command });
  // The text has these keys itself, so the menu only shows them.
  const editing = (label: string, accelerator: string) =>
    tk.menuentry(label, { accelerator, command: () => text.eventGenerate(`<<${label.replace(" ", "")}>>`) });
  const cascade = (label: string, entries: tk.MenuEntry[]) =>
    tk.menuentry(label, { type: "cascade", underline: 0, menu: tk.menu(entries) });
  const separator = () => tk.menuentry({ type: "separator" });
  const reopenAs = ([label, encoding]: [string, string]) =>
    tk.menuentry(label, { command: carefully(() => path && load(path, encoding)) });
  const quit = carefully(() => win.destroy());

  win.menu = tk.menu([
    cascade("File", [
      action("New", "Mod+N", carefully(() => show(EMPTY))),
      action("Open…", "Mod+O", carefully(open)),
      cascade("Reopen As", Object.entries(ENCODINGS).map(reopenAs)),
      separator(),
      action("Save", "Mod+S", save),
      action("Save As…", "Mod+Shift+S", saveAs),
      separator(),
      action("Quit", "Mod+Q", quit),
    ]),
    cascade("Edit", [
      editing("Undo", "Ctrl+Z"),
      editing("Redo", "Ctrl+Shift+Z"),
      separator(),
      editing("Cut", "Ctrl+X"),
      editing("Copy", "Ctrl+C"),
      editing("Paste", "Ctrl+V"),
      editing("Select All", "Ctrl+A"),
      separator(),
      action("Find…", "Mod+F", finder.open),
      action("Find Next", "F3", finder.next),
    ]),
  ]);
  win.protocol("WM_DELETE_WINDOW", quit);
  text.bind("<<Modified>>", showState);
  text.focus();
  showState();
  win.show();
  if (first !== undefined) load(resolve(first));
  return win;
}

if (import.meta.main) {
  tk.theme("system");
  editor(Deno.args[0]);
}
