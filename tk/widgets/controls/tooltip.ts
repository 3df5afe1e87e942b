/** The `tooltip` of any widget: a note that appears when the pointer rests on it, or the Tab key reaches it. */

import { checkString } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";
import { addBinding } from "../../command/bindings.ts";
import { Callback, ScriptHandler } from "../../command/callbacks.ts";
import type { BoundEvent } from "../../command/events.ts";
import type { Behaviour } from "../model/contracts.ts";
import { coreIn } from "../model/core.ts";
import { Node, parentPath } from "../model/node.ts";
import { Slot } from "../model/slot.ts";

/**
 * The binding tag of the widgets that have had a tooltip. It comes first, so no handler of the program's can keep a
 * tooltip from closing. A window that is part of a widget may have the tag too, and then shows that widget's tooltip.
 */
export const TOOLTIP_TAG = "DenotkTooltip";

const DELAY_MS = 500;
/** While the user goes from one tooltip to the next, each comes sooner. */
const BROWSING_DELAY_MS = 60;
const ANY_BUTTON = 0x1f00;

/** The tooltip has the theme's colours the other way round. It goes below `bottom`, or else above `top`. */
const SHOW = `{tip text x top bottom} {
  set line [font metrics TkTooltipFont -linespace]
  set ink [ttk::style lookup . -background]
  set paper [ttk::style lookup . -foreground]
  if {$ink eq "" || $paper eq ""} {lassign {white black} ink paper}
  destroy $tip
  toplevel $tip -class DenotkTip -background $paper -takefocus 0
  wm withdraw $tip
  wm overrideredirect $tip 1
  switch [tk windowingsystem] {
    x11 {wm attributes $tip -type tooltip}
    win32 {wm attributes $tip -topmost 1}
    aqua {catch {::tk::unsupported::MacWindowStyle style $tip help none}}
  }
  pack [label $tip.text -text $text -font TkTooltipFont -justify left -wraplength [expr {24 * $line}] -borderwidth 0 \\
    -padx [expr {$line / 2}] -pady [expr {$line / 4}] -background $paper -foreground $ink]
  set width [winfo reqwidth $tip.text]
  set height [winfo reqheight $tip.text]
  if {$bottom eq ""} {set bottom [expr {$top + $line * 5 / 4}]}
  set y [expr {$bottom + $line / 4}]
  # On Windows the screen is only the first monitor, so what starts beyond it is left where it is.
  set right [winfo screenwidth $tip]
  if {$x >= 0 && $x < $right} {set x [expr {max(0, min($x, $right - $width))}]}
  if {$top < [winfo screenheight $tip] && $y + $height > [winfo screenheight $tip]} {
    set y [expr {$top - $height - $line / 4}]
  }
  wm geometry $tip \${width}x$height+$x+$y
  wm deiconify $tip
}`;

const TEXT = new Slot<string | null>();

/** The one tooltip of an application. */
class Tooltips {
  readonly #app: Application;
  readonly #timer: string;
  /** The widget whose tooltip is due or on the screen, and where the pointer is unless the keyboard asked for it. */
  #target: Node | undefined = undefined;
  #pointer: [x: number, y: number] | undefined = undefined;
  /** The path of the tooltip's window, while there is one. It is a child of its widget, and so goes with that. */
  #window: string | undefined = undefined;
  #leftAt = -Infinity;

  constructor(app: Application) {
    this.#app = app;
    this.#timer = new Callback(new ScriptHandler(() => this.#show())).giveTo(app.root).script;
    const on = (sequence: string, listener: (node: Node | undefined, event: BoundEvent<unknown>) => unknown) =>
      addBinding(app, app.root, ["::bind", TOOLTIP_TAG], sequence, String, (event) => {
        if (!app.root.gone) listener(this.#ownerOf(event.path), event);
      });
    on("<Enter>", (node, { state, rootX, rootY }) => (state! & ANY_BUTTON) === 0 && this.#wait(node, [rootX!, rootY!]));
    on("<Motion>", (node, { rootX, rootY }) => {
      if (node === this.#target && this.#window === undefined) this.#wait(node, [rootX!, rootY!]);
    });
    on("<<TraverseIn>>", (node) => this.#wait(node, undefined));
    on("<Leave>", (node, { detail }) => {
      if (node !== this.#target || detail === "NotifyInferior") return;
      if (this.#window !== undefined) this.#leftAt = performance.now();
      this.#hide();
    });
    for (const sequence of ["<FocusOut>", "<Unmap>"]) on(sequence, (node) => node === this.#target && this.#hide());
    for (const sequence of ["<ButtonPress>", "<KeyPress>", "<MouseWheel>"]) on(sequence, () => this.#hide());
  }

  /** Its bindings and timer are freed by the root window. */
  free(): void {}

  #ownerOf(path: string): Node | undefined {
    const node = coreIn(this.#app.windows.find(path)?.widget);
    if (node instanceof Node && TEXT.get(node)) return node;
    return this.#app.toplevels.has(path) ? undefined : this.#ownerOf(parentPath(path));
  }

  #wait(node: Node | undefined, pointer: [number, number] | undefined): void {
    if (node === undefined || (node === this.#target && this.#window !== undefined)) return;
    this.#hide();
    [this.#target, this.#pointer] = [node, pointer];
    this.#app.run("::after", performance.now() - this.#leftAt < DELAY_MS ? BROWSING_DELAY_MS : DELAY_MS, this.#timer);
  }

  #show(): void {
    const [app, node] = [this.#app, this.#target];
    if (node === undefined || node.gone || !TEXT.get(node)) return this.#hide();
    const ask = (what: string) => app.ask("number", "::winfo", what, node.path);
    if (ask("viewable") === 0) return this.#hide();
    const place = this.#pointer ? [...this.#pointer, ""] : [ask("rootx"), ask("rooty"), ask("rooty") + ask("height")];
    this.#window = `${node.path === "." ? "" : node.path}.tooltip`;
    app.run("::apply", SHOW, this.#window, TEXT.get(node), ...place);
  }

  #hide(): void {
    if (this.#target === undefined) return;
    this.#app.run("::after", "cancel", this.#timer);
    if (this.#window !== undefined) this.#app.run("::destroy", this.#window);
    this.#target = this.#window = undefined;
  }

  /** Called when a widget in Tk has got a tooltip, or another one, or has lost it. */
  update(node: Node): void {
    const tags = this.#app.ask({ list: "string" }, "::bindtags", node.path);
    if (!tags.includes(TOOLTIP_TAG)) this.#app.run("::bindtags", node.path, [TOOLTIP_TAG, ...tags]);
    if (node === this.#target && this.#window !== undefined) this.#show();
  }
}

function update(node: Node): void {
  const { root } = node.app!;
  if (root.get(Tooltips) === undefined) root.set(Tooltips, new Tooltips(node.app!));
  (root.get(Tooltips) as Tooltips).update(node);
}

/** The `tooltip` option. */
export function tooltipBehaviour(): Behaviour<Node> {
  return {
    own: {
      tooltip: {
        get: (node) => TEXT.get(node) ?? null,
        set(node, text) {
          if (text !== null) checkString(text as string, `set "tooltip" of the ${node.schema.noun}`, "it");
          TEXT.set(node, text as string | null);
          if (node.app !== undefined) update(node);
        },
      },
    },
    created: (node) => void (TEXT.get(node) && update(node)),
  };
}
