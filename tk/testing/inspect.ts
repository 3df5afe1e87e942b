/** What a user can see of any Tk window, whoever made it, and the tree of them all as text. */

import type { Application } from "../app/application.ts";
import { boxOf, classOf, isInside, isViewable, toplevelOf } from "../desktop/desktop_app.ts";
import { wrap } from "../widgets/wrap.ts";

export { boxOf, classOf, isInside, isViewable, toplevelOf };

const STRINGS = { list: "string" } as const;
const FIELDS = /^(Entry|Spinbox|TEntry|TCombobox|TSpinbox)$/;
const MAX_TEXT = 60;
const MAX_ROWS = 12;

/** The windows directly under one, lowest first. */
export function childrenOf(app: Application, path: string): string[] {
  return app.ask(STRINGS, "::winfo", "children", path);
}

/** An option by its exact name, if the window has it. Tk would take `-text` for an entry's `-textvariable`. */
export function optionOf(app: Application, path: string, name: string): string | undefined {
  try {
    const description = app.ask(STRINGS, path, "configure", name);
    return description[0] === name ? description.at(-1) : undefined;
  } catch {
    return undefined;
  }
}

/** The copy of a window's menu that Tk shows as its menu bar, if it has one. */
export function menuBarOf(app: Application, path: string): string | undefined {
  return childrenOf(app, path).find((child) => isCopy(child) && optionOf(app, child, "-type") === "menubar");
}

function isCopy(path: string): boolean {
  return /\.#[^.]*$/.test(path);
}

/** A window and all under it, parents first, without the copies that Tk makes of menus. */
export function subtree(app: Application, path: string): string[] {
  return [path, ...childrenOf(app, path).filter((child) => !isCopy(child)).flatMap((child) => subtree(app, child))];
}

/** A window's title, a field's content, or else the widget's text or label. */
export function shownTextOf(app: Application, path: string): string | undefined {
  const name = classOf(app, path);
  if (name === "Menu") return undefined;
  if (name === "Text") return app.ask("string", path, "get", "1.0", "end - 1 chars");
  if (FIELDS.test(name)) return app.ask("string", path, "get");
  if (toplevelOf(app, path) === path) return app.ask("string", "::wm", "title", path);
  return optionOf(app, path, "-text") ?? optionOf(app, path, "-label");
}

/** The entries of a menu that have a label. */
export function menuEntriesOf(app: Application, menu: string): { index: number; label: string }[] {
  // An empty menu's last index is "none" or "".
  const count = parseInt(app.ask("string", menu, "index", "end")) + 1 || 0;
  return Array.from({ length: count }, (_, index) => index)
    .filter((index) => !/^(separator|tearoff)$/.test(app.ask("string", menu, "type", index)))
    .map((index) => ({ index, label: app.ask("string", menu, "entrycget", index, "-label") }));
}

/** The rows of a treeview that no closed row hides, from the top, each with its text and its cells. */
export function* rowsOf(app: Application, tree: string, parent = ""): Generator<{ id: string; texts: string[] }> {
  for (const id of app.ask(STRINGS, tree, "children", parent)) {
    yield {
      id,
      texts: [app.ask("string", tree, "item", id, "-text"), ...app.ask(STRINGS, tree, "item", id, "-values")],
    };
    if (app.ask("boolean", tree, "item", id, "-open")) yield* rowsOf(app, tree, id);
  }
}

/** The text of each tab of a notebook. */
export function tabsOf(app: Application, notebook: string): string[] {
  return app.ask(STRINGS, notebook, "tabs").map((tab) => app.ask("string", notebook, "tab", tab, "-text"));
}

function quote(text: string): string {
  return JSON.stringify(text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text);
}

/** A window as a message names it, such as `ttk.button "Save"`. */
export function nameOf(app: Application, path: string): string {
  const { kind } = wrap(path);
  const text = shownTextOf(app, path);
  return (kind === "other" ? classOf(app, path) : kind) + (text ? ` ${quote(text)}` : "");
}

function isDisabled(app: Application, path: string): boolean {
  if (wrap(path).kind.startsWith("ttk.")) return app.ask("boolean", path, "instate", "disabled");
  return optionOf(app, path, "-state") === "disabled";
}

/** What is in a widget, but is no window. */
function partsOf(app: Application, path: string): string[] {
  switch (classOf(app, path)) {
    case "Menu":
      return menuEntriesOf(app, path).map(({ index, label }) => {
        const disabled = app.ask("string", path, "entrycget", index, "-state") === "disabled";
        return `menuentry ${quote(label)}${disabled ? " (disabled)" : ""}`;
      });
    case "TNotebook":
      return tabsOf(app, path).map((text) => `tab ${quote(text)}`);
    case "Listbox":
      return app.ask(STRINGS, path, "get", 0, MAX_ROWS).map((text, i) => i < MAX_ROWS ? `item ${quote(text)}` : "…");
    case "Treeview":
      return rowsOf(app, path).take(MAX_ROWS + 1).toArray()
        .map(({ texts }, i) => i < MAX_ROWS ? `row ${texts.map(quote).join(" ")}` : "…");
    default:
      return [];
  }
}

/** All windows of the application, one a line, indented. */
export function widgetTree(app: Application): string {
  const focus = app.ask("string", "::focus");
  const grabs = app.ask(STRINGS, "::grab", "current");
  return subtree(app, ".").flatMap((path) => {
    const indent = "  ".repeat(path === "." ? 1 : path.split(".").length);
    const states = {
      hidden: !isViewable(app, path),
      disabled: isDisabled(app, path),
      focus: path === focus,
      grab: grabs.includes(path),
    };
    const flags = Object.entries(states).filter(([, on]) => on).map(([name]) => name).join(", ");
    const line = `${indent}${nameOf(app, path)}${flags && ` (${flags})`}  ${path}`;
    return [line, ...partsOf(app, path).map((part) => `${indent}  ${part}`)];
  }).join("\n");
}
