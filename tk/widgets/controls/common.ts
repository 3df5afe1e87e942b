/** The members that every widget has. */

import { onDrop } from "./on_drop.ts";
import type { Widget } from "../types/objects.ts";
import { checkOptions } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";
import { checkKeycode, checkSequence } from "../../command/bindings.ts";
import { type Face, snapshot, STRINGS, Subject, type Values } from "../model/core.ts";
import { bind } from "../model/bind.ts";
import type { Behaviour, MethodsOf, Schema, UserFunction } from "../model/contracts.ts";
import { disabledOption } from "./disabled.ts";
import { hideOnceEmbedded, visibleOption } from "./visible.ts";
import { layoutOption } from "../layout/container.ts";
import { pushOptions } from "../schema/subcommands.ts";
import { type Node, onPath, parentPath } from "../model/node.ts";
import { schemaOf } from "../schema/build.ts";
import { nodeAt, wrapOrNull } from "../model/lookup.ts";

let winfoSchema: Schema | undefined;

/** What `widget.winfo` is. Its methods come from the table. */
class WinfoCore extends Subject {
  readonly node: Node;

  constructor(node: Node) {
    super(
      winfoSchema ??= schemaOf("winfo", [{
        methods: { exists: ({ node }: WinfoCore) => !node.gone && !!node.window },
      }]),
    );
    this.node = node;
  }

  override live(use: string): Application {
    return this.node.need(`winfo.${use}`);
  }

  override host(): Node {
    return this.node;
  }

  override word(): string {
    return this.node.path;
  }
}

function childrenOf(node: Node): Face[] {
  const app = node.live("children");
  const members = [...node.members ?? []];
  if (app === undefined) return members.filter(({ schema }) => schema.id !== "menu").map(({ face }) => face);
  // Only Tk knows the order of tabs and panes, what is still embedded, and what scripts have added.
  const list = { "ttk.notebook": "tabs", "ttk.panedwindow": "panes", panedwindow: "panes" }[node.schema.id];
  const hidden = new Set(members.filter((child) => child.hidden && child.placed).map(({ path }) => path));
  const paths = list !== undefined
    ? node.ask(STRINGS, list)
    : [...new Set([...members.map(({ path }) => path), ...app.ask(STRINGS, "::winfo", "children", node.path)])];
  // A window whose name starts with "#", such as a placeholder, is part of its parent.
  return paths
    .filter((path) => !/\.#[^.]*$/.test(path))
    .filter((path) =>
      app.windows.exists(path) &&
      (hidden.has(path) || !/^(|wm|menubar)$/.test(app.ask("string", "::winfo", "manager", path)))
    )
    .map((path) => nodeAt(node.catalog, app, path).face);
}

function parentOf(node: Node): Face | null {
  const app = node.live("parentWidget");
  if (node.parent !== undefined) return node.parent.face;
  return app === undefined || node.path === "." ? null : wrapOrNull(node.catalog, parentPath(node.path));
}

function eventGenerate(node: Node, sequence: string, fields: Values = {}): void {
  checkSequence(sequence);
  const words = pushOptions([], snapshot(fields), node);
  checkKeycode(words);
  node.whenLive("eventGenerate", (app) => {
    // Tk drops an event for a window that the window system has not been told of yet.
    app.run("::winfo", "id", node.path);
    app.run("::event", "generate", node.path, sequence, ...words);
  });
}

const neighbour = (use: string) => (node: Node) =>
  wrapOrNull(node.catalog, node.need(use).ask("string", `::tk_${use}`, node.path));

/** What every widget has. */
export function widgetBehaviour(): Behaviour<Node> {
  return {
    getters: {
      kind: (node) => node.schema.id,
      // It can still be read in a `<Destroy>` handler.
      path: (node) => !node.dead && node.window !== undefined ? node.path : node.word(),
      parentWidget: parentOf,
      children: childrenOf,
      destroyed: (node) => node.gone,
      signal: (node) => node.signal,
      winfo: (node) => new WinfoCore(node).face,
    },
    own: { visible: visibleOption, disabled: disabledOption, layout: layoutOption() },
    created: hideOnceEmbedded,
    methods: {
      bind: (node, sequence: string, handler: UserFunction) =>
        bind(node, sequence, handler, () => ({ owner: node.window!, command: ["::bind", node.path] })),
      eventGenerate,
      onDrop,
      focus(node, options: { force?: boolean } = {}) {
        checkOptions(options, ["force"], "set the focus");
        onPath("focus", "::focus", ...options.force ? ["-force"] : [])(node);
      },
      focusNext: neighbour("focusNext"),
      focusPrev: neighbour("focusPrev"),
      raise: onPath("raise", "::raise"),
      lower: onPath("lower", "::lower"),
      bell: onPath("bell", "::bell", "-displayof"),
      updateLayout: (node) => node.need("updateLayout").run("::update", "idletasks"),
      destroy: (node) => node.destroy(),
      [Symbol.dispose]: (node: Node) => node.destroy(),
      [Symbol.for("Deno.customInspect")]: (node: Node) =>
        `[${node.schema.id} ${node.gone ? "(destroyed)" : node.path || "(not in a window)"}]`,
    } satisfies MethodsOf<Node, Widget>,
  };
}

/** What a widget of an unknown class has in place of typed options. */
export function otherBehaviour(): Behaviour<Node> {
  return {
    methods: {
      configure: (node, options: unknown) => node.run("configure", ...pushOptions([], options, node)),
      cget: (node, name: string) => node.ask("string", "cget", `-${name}`),
    },
  };
}
