/** What each kind of widget is made of, and its constructor. */

import { ALL_CODECS } from "./resources/codecs.ts";
import { describe } from "../../ffi/internal.ts";
import { application } from "../app/application.ts";
import { canvasBehaviour } from "./canvas/canvas.ts";
import { checkBehaviour, radioBehaviour } from "./controls/check_radio.ts";
import { type Face, mainAndOptions, type Values } from "./model/core.ts";
import { amountBehaviour, fieldBehaviours } from "./controls/entry_scale.ts";
import { TABLE } from "./schema/table.gen.ts";
import { isStore } from "./model/stores.ts";
import { atomically } from "./model/transaction.ts";
import { addChildren, resetArrangement } from "./layout/container.ts";
import { containerBehaviour } from "./layout/container_members.ts";
import { listboxBehaviour } from "./controls/listbox.ts";
import { addEntries, menuBehaviour } from "./menu/menu.ts";
import { menubarBehaviour } from "./menu/menubar.ts";
import { menubuttonBehaviour } from "./menu/menubutton.ts";
import { isSkipped, Node } from "./model/node.ts";
import { addPanes, panesBehaviour } from "./layout/panes.ts";
import type { Behaviour, Catalog, Schema } from "./model/contracts.ts";
import { schemaOf } from "./schema/build.ts";
import { placeholderBehaviour } from "./controls/placeholder.ts";
import { tooltipBehaviour } from "./controls/tooltip.ts";
import { textBehaviours } from "./controls/text.ts";
import { treeviewBehaviour } from "./controls/treeview.ts";
import { otherBehaviour, widgetBehaviour } from "./controls/common.ts";
import { windowBehaviour } from "./controls/toplevel.ts";
import { nodeAt } from "./model/lookup.ts";

/** What a constructor's first argument is: the name of an option, or a list to add. */
type FirstArgument = string | ((node: Node, list: unknown[]) => void) | undefined;

/** Themed kinds are made of the same as their classic namesakes. */
function recipe(id: string): [main: FirstArgument, ...behaviours: Behaviour<never>[]] {
  switch (id.replace("ttk.", "")) {
    case "button":
    case "label":
    case "message":
      return ["text"];
    case "checkbutton":
      return ["text", checkBehaviour(id)];
    case "radiobutton":
      return ["text", radioBehaviour(id)];
    case "menubutton":
      return ["text", menubuttonBehaviour()];
    case "entry":
    case "spinbox":
      return ["current", ...fieldBehaviours(), placeholderBehaviour()];
    case "combobox":
      return ["values", ...fieldBehaviours(), placeholderBehaviour()];
    case "scale":
    case "progressbar":
      return [id === "scale" ? "label" : undefined, amountBehaviour(id)];
    case "text":
      return ["current", ...textBehaviours(), placeholderBehaviour()];
    case "listbox":
      return ["items", listboxBehaviour()];
    case "canvas":
      return [undefined, canvasBehaviour()];
    case "treeview":
      return [undefined, treeviewBehaviour()];
    case "menu":
      return [(node, entries) => addEntries(node, entries.filter((entry) => !isSkipped(entry))), menuBehaviour()];
    case "frame":
      return [addChildren, containerBehaviour(), menubarBehaviour()];
    case "labelframe":
      return [addChildren, containerBehaviour()];
    case "main":
    case "toplevel":
      return [addChildren, windowBehaviour(), containerBehaviour()];
    case "notebook":
    case "panedwindow":
      return [addPanes, panesBehaviour(id)];
    case "other":
      return [undefined, otherBehaviour()];
    default:
      return [undefined];
  }
}

const kinds = new Map<string, { schema: Schema; main: FirstArgument }>();

function kindOf(id: string): { schema: Schema; main: FirstArgument } {
  let kind = kinds.get(id);
  if (kind === undefined) {
    const [main, ...behaviours] = recipe(id);
    kinds.set(
      id,
      kind = { schema: schemaOf(id, [widgetBehaviour(), tooltipBehaviour(), ...behaviours], ALL_CODECS), main },
    );
  }
  return kind;
}

/** All the kinds of widget. */
export const CATALOG: Catalog = {
  has: (id) => Object.hasOwn(TABLE, id) && (id === "menu" || TABLE[id].options.includes("layout:own")),
  schema: (id) => kindOf(id).schema,
};

/** The main windows that `main()` has returned. */
const claimed = new WeakSet<Node>();

/** Tk makes the main window itself, so it is configured and filled instead. */
function openMain(children: unknown[], options: Values): Face {
  const node = nodeAt(CATALOG, application(), ".");
  if (claimed.has(node)) {
    throw new Error("Cannot make a main window: the application has one already. Use toplevel() for more windows.");
  }
  resetArrangement(node);
  node.configure(options);
  addChildren(node, children);
  claimed.add(node);
  return node.face;
}

function construct(id: string, first: unknown, second: unknown): Face {
  const { schema, main } = kindOf(id);
  const [content, options] = mainAndOptions(schema.noun, first, second);
  if (content !== undefined && (main === undefined || (typeof main === "function" && !Array.isArray(content)))) {
    const hint = isStore(content) && main !== undefined ? ". For children that follow a store, use each()" : "";
    const wanted = main === undefined ? "an object of options" : "an array or an object of options";
    throw new TypeError(
      `Cannot make the ${schema.noun}: the first argument must be ${wanted}, not ${describe(content)}${hint}`,
    );
  }
  if (id === "main") return openMain(content as unknown[] ?? [], options);
  const node = new Node(CATALOG, id);
  node.start(typeof main === "string" && content !== undefined ? { ...options, [main]: content } : options);
  if (typeof main === "function" && content !== undefined) main(node, content as unknown[]);
  if (id === "toplevel") node.realise();
  return node.face;
}

/** The constructor of a kind of widget. The generated code that calls this gives it its type. */
export function constructorOf(id: string): (...args: unknown[]) => never {
  return (first, second) => atomically(() => construct(id, first, second)) as never;
}

/**
 * The constructor of a kind that is not in the generated table. In Tk it is a widget of the kind `base`, of whose
 * options it offers the `borrowed` ones. Each option of its behaviours is offered too.
 */
export function compositeKind(
  id: string,
  base: string,
  borrowed: string[],
  make: () => Behaviour<never>[],
): (options: unknown) => never {
  if (!kinds.has(id)) {
    const behaviours = [widgetBehaviour(), tooltipBehaviour(), ...make()];
    const own = new Set(behaviours.flatMap(({ own }) => Object.keys(own ?? {})));
    const rows = TABLE[base].options.split(" ").filter((row) => borrowed.includes(row.split(":")[0]));
    const options = [...rows, ...own.values().map((name) => `${name}:own`)].join(" ");
    kinds.set(id, { schema: schemaOf(id, behaviours, ALL_CODECS, { base, options }), main: undefined });
  }
  return constructorOf(id);
}
