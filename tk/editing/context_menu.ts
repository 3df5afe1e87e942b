/** The menu that a right click opens in a field. */

import { boxOf } from "../desktop/desktop_app.ts";
import { type Field, TextField } from "./fields.ts";

const NAME = "denotk_edit";

/** The events by which a program opens a menu of its own. */
export const CONTEXT_CLICKS: readonly string[] = ["<Button-3>", "<ButtonRelease-3>", "<<ContextMenu>>"];

/** Whether the program has a menu of its own for the piece of a text at a point. */
export function tagHasMenu(field: Field, x: number, y: number): boolean {
  if (!(field instanceof TextField)) return false;
  const ask = (...words: string[]) => field.app.ask({ list: "string" }, field.path, "tag", ...words);
  return ask("names", `@${x},${y}`).some((tag) =>
    ask("bind", tag).some((sequence) => CONTEXT_CLICKS.includes(sequence))
  );
}

/** Where the cursor is, on the screen. */
export function cursorPoint(field: Field): [x: number, y: number] {
  const [x = 0, y = 0, , height = 0] = field.app.ask({ list: "number" }, field.path, "bbox", "insert");
  const box = boxOf(field.app, field.path);
  return [box.x + x, box.y + y + height];
}

/** Opens the menu at a point of the screen. It exists only while it is open. */
export function openContextMenu(field: Field, x: number, y: number): void {
  const { app, path, editable } = field;
  if (field.disabled) return;
  const menu = `${path}.${NAME}`;
  const canCopy = field.selection() !== undefined && !field.secret;
  // Tk has translations of the first three, under these keys.
  const entries = [
    ["Cu&t", "<<Cut>>", canCopy && editable],
    ["&Copy", "<<Copy>>", canCopy],
    ["P&aste", "<<Paste>>", editable],
    ["&Select All", "<<SelectAll>>", true],
  ] as const;
  app.run("::destroy", menu);
  app.run("::menu", menu, "-tearoff", 0);
  for (const [key, event, enabled] of entries) {
    if (event === "<<SelectAll>>") app.run(menu, "add", "separator");
    const options = ["-state", enabled ? "normal" : "disabled", "-command", ["::event", "generate", path, event]];
    app.run("::tk::AmpMenuArgs", menu, "add", "command", "-label", app.ask("string", "::tk::mc", key), ...options);
  }
  // Tk runs the chosen entry after it has taken the menu down, and another may be open by the time that this one goes.
  app.run("::bind", menu, "<Unmap>", "after 0 {if {[winfo exists %W] && ![winfo ismapped %W]} {destroy %W}}");
  app.run("::focus", path);
  // Clear of the pointer, or letting go of the button would choose the first entry.
  app.run("::tk_popup", menu, x + 2, y + 2);
}
