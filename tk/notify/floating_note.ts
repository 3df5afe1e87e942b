/** A small window without a frame, for a note that belongs to no other window. */

import type { Application } from "../app/application.ts";

/** Lays the note out. Its text is in arguments, and a click takes it away. */
const BUILD = `{note title body} {
  wm withdraw $note
  wm overrideredirect $note 1
  catch {wm attributes $note -type notification}
  wm attributes $note -topmost 1
  pack [ttk::frame $note.inner -padding {9p 6p}] -fill both -expand 1 -padx 1 -pady 1
  foreach {name text font} [list title $title TkHeadingFont body $body TkDefaultFont] {
    if {$text ne ""} { pack [ttk::label $note.inner.$name -text $text -font $font -wraplength 240p] -anchor w }
  }
  bind $note <Button> [list destroy $note]
  update idletasks
  list [winfo reqwidth $note] [winfo reqheight $note] [winfo screenwidth $note] [winfo screenheight $note]
}`;
const LONGEST_TEXT = 1000;

/** Shows a note, and gives its path. `place` gives its top left corner, from its size and the screen's. */
export function showFloatingNote(
  app: Application,
  title: string,
  body: string,
  place: (width: number, height: number, screenWidth: number, screenHeight: number) => [number, number],
): string {
  const { path } = app.createWindow("::toplevel", ".", { class: "Notification", background: "gray50" });
  const texts = [title, body].map((text) =>
    text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT).toWellFormed()}…` : text
  );
  const [width, height, across, down] = app.ask({ list: "number" }, "::apply", BUILD, path, ...texts);
  const [x, y] = place(width, height, across, down).map(Math.round);
  app.run("::wm", "geometry", path, `+${x}+${y}`);
  app.run("::wm", "deiconify", path);
  return path;
}
