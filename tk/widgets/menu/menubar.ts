/** A frame of menubuttons as a menu bar. */

import type { Frame } from "../types/widgets.gen.ts";
import { menuOf } from "./menubutton.ts";
import type { Application } from "../../app/application.ts";
import { addBinding } from "../../command/bindings.ts";
import type { BoundEvent } from "../../command/events.ts";
import { rawOption } from "../model/current.ts";
import { placedIn } from "../layout/container.ts";
import type { Node } from "../model/node.ts";
import type { Behaviour, MethodsOf } from "../model/contracts.ts";
import { nodeAt } from "../model/lookup.ts";

/** The menubuttons of a frame that can open a menu now. */
function buttonsOf(frame: Node): Node[] {
  return placedIn(frame).filter((child) => {
    if (!child.schema.id.endsWith("menubutton") || menuOf(child) === undefined) return false;
    const isClassic = child.schema.id === "menubutton";
    return isClassic ? rawOption(child, "state") !== "disabled" : child.ask("boolean", "instate", "!disabled");
  });
}

function post(app: Application, button: Node): void {
  app.run(button.schema.id === "menubutton" ? "::tk::MbPost" : "::ttk::menubutton::Popdown", button.path);
  if (!button.gone) app.run("::tk::MenuFirstEntry", rawOption(button, "menu"));
}

function shortcutOf(button: Node): string | undefined {
  const at = button.get(button.option("underline")) as number | null;
  return at === null ? undefined : rawOption(button, "text")[at]?.toLowerCase();
}

/** Tk's own traversal knows only classic menubuttons, and takes the first that it finds anywhere in the window. */
function makeMenubar(app: Application, frame: Node): void {
  const owner = frame.window!;
  if (owner.get("menubar") !== undefined) return;
  const bindings = owner.child("menubar");
  const armed = new WeakSet<Node>();

  function on(target: Node, sequence: string, handler: (event: BoundEvent<null>) => void): void {
    // Either of the two may go first.
    const holder = target.window!.child();
    const binding = addBinding(app, holder, ["::bind", target.path], sequence, () => null, handler);
    const link = bindings.add({ free: () => (binding[Symbol.dispose](), holder.free()) });
    holder.add({ free: () => bindings.forget(link, link) });
  }

  function open(event: BoundEvent<null>, button: Node | undefined): void {
    if (button === undefined) return;
    arm();
    event.break();
    post(app, button);
  }

  function step(event: BoundEvent<null>, menu: Node, by: number): void {
    if (by > 0 && menu.ask("string", "type", "active") === "cascade") return;
    const buttons = buttonsOf(frame);
    const at = buttons.findIndex((button) => menuOf(button) === menu);
    if (at < 0) return;
    app.run("::tk::MenuUnpost", menu.path);
    open(event, buttons.at((at + by) % buttons.length));
  }

  function arm(): void {
    for (const menu of buttonsOf(frame).map((button) => menuOf(button)!)) {
      if (armed.has(menu)) continue;
      armed.add(menu);
      on(menu, "<Left>", (event) => step(event, menu, -1));
      on(menu, "<Right>", (event) => step(event, menu, 1));
    }
  }

  const window = nodeAt(frame.catalog, app, app.ask("string", "::winfo", "toplevel", frame.path));
  on(window, "<F10>", (event) => open(event, buttonsOf(frame)[0]));
  on(window, "<Alt-Key>", (event) => {
    open(event, buttonsOf(frame).find((button) => event.char && shortcutOf(button) === event.char.toLowerCase()));
  });
  // The pointer comes in before it can open a menu that was added later.
  on(frame, "<Enter>", arm);
  arm();
}

/** What a frame has. */
export function menubarBehaviour(): Behaviour<Node> {
  return {
    methods: { menubar: (frame) => frame.whenLive("menubar", (app) => makeMenubar(app, frame)) } satisfies MethodsOf<
      Node,
      Frame
    >,
  };
}
