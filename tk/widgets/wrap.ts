/** The public ways to get the object of a window from Tk. */

import { checkString } from "../../ffi/internal.ts";
import { application, runningApplication } from "../app/application.ts";
import { CATALOG } from "./catalog.ts";
import { nodeAt, wrapOrNull } from "./model/lookup.ts";
import type { AnyWidget } from "./types/objects.ts";
import type { Kinds } from "./types/widgets.gen.ts";

/**
 * The object of any Tk window: the one that made it, or else one that stands for it from now on.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * tk.interpreter().eval("ttk::entry .name; pack .name");
 * tk.wrap(".name", "ttk.entry").current = "Made by a script";
 * ```
 */
export function wrap(path: string): AnyWidget;
/** The object of a Tk window that must be of this kind. */
export function wrap<K extends keyof Kinds>(path: string, kind: K): Kinds[K];
export function wrap(path: string, kind?: string): unknown {
  checkString(path, "wrap the window", "its path");
  const { face, schema } = nodeAt(CATALOG, application(), path);
  if (kind !== undefined && kind !== schema.id) {
    throw new TypeError(`Cannot wrap "${path}" as a ${kind}: its kind is "${schema.id}"`);
  }
  return face;
}

/**
 * The widget that has the keyboard focus, or `null` while another application has it.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const win = tk.main([tk.ttk.entry(), tk.ttk.button("OK")]).show();
 * win.bind("<FocusIn>", () => console.log(tk.focused()?.kind));
 * ```
 */
export function focused(): AnyWidget | null {
  return wrapOrNull(CATALOG, runningApplication()?.ask("string", "::focus") ?? "") as AnyWidget | null;
}
