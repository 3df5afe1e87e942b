/** The name and icon that a program was built with. The compile command leaves them in a global before the program runs. */

import type { Runner } from "../command/runner.ts";

interface BuiltIdentity {
  /** The class of its windows, which its desktop entry names too. */
  readonly id: string;
  /** The title of a window that is given none. */
  readonly title?: string;
  /** Its icon in several sizes, each a PNG file in base 64. */
  readonly icons: readonly string[];
}

/** The identity of this program, if it is a built one. */
export function builtIdentity(): BuiltIdentity | undefined {
  return Reflect.get(globalThis, Symbol.for("denotk.identity"));
}

/** Gives the windows of a new application the built program's title and icon, until it sets its own. */
export function applyBuiltIdentity(app: Runner): void {
  const { title, icons = [] } = builtIdentity() ?? {};
  if (title !== undefined) app.run("::wm", "title", ".", title);
  if (icons.length === 0) return;
  const photos = icons.map((data) => app.ask("string", "::image", "create", "photo", "-format", "png", "-data", data));
  // Tk copies the pixels.
  app.run("::wm", "iconphoto", ".", "-default", ...photos.reverse());
  app.run("::image", "delete", ...photos);
}
