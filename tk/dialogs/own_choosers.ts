/** Decides between the system's choosers and those that Tk builds in Tcl, which on X11 are the only ones that Tk has. */

import type { Application } from "../app/application.ts";
import { mendColorChooser } from "./tk_color_chooser.ts";
import { mendFileChooser } from "./tk_file_chooser.ts";

/** For each chooser, Tk's usual command, and the words that open its own on any system. */
const COMMANDS = {
  open: ["tk_getOpenFile", "::tk::dialog::file::", "open"],
  save: ["tk_getSaveFile", "::tk::dialog::file::", "save"],
  folder: ["tk_chooseDirectory", "::tk::dialog::file::chooseDir::"],
  color: ["tk_chooseColor", "::tk::dialog::color::"],
};

let ownPreferred = false;

/** Has Tk's own choosers used from now on. */
export function preferOwnChoosers(): void {
  ownPreferred = true;
}

/** Whether to use the system's chooser, where it has one. */
export function wantsNative(native = true): boolean {
  return native && !ownPreferred;
}

/** The first words of the command that opens a chooser. */
export function chooserCommand(kind: keyof typeof COMMANDS, native?: boolean): string[] {
  const [usual, ...own] = COMMANDS[kind];
  return wantsNative(native) || Deno.build.os === "linux" ? [usual] : own;
}

/** Mends the chooser that a command is about to open, if that is one of Tk's own. */
export function mendChooserOf(app: Application, command: string): void {
  const opens = ([usual, own]: string[]): boolean =>
    command === own || (app.windowingSystem === "x11" && command.replace(/^::/, "") === usual);
  if (opens(COMMANDS.color)) mendColorChooser(app);
  else if (Object.values(COMMANDS).some(opens)) mendFileChooser(app);
}
