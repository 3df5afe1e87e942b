/** The core of a widget: its place in the tree, and its life from JavaScript into Tk and out again. */

import type { HasSlots } from "./slot.ts";
import { describe, type TclType, type ValueOf } from "../../../ffi/internal.ts";
import { type Application, application } from "../../app/application.ts";
import { destructionReason } from "../../command/cancellation.ts";
import type { Owned } from "../../command/owner.ts";
import type { TkWindow } from "../../command/windows.ts";
import { type Core, coreIn, type Values } from "./core.ts";
import { quietly, record } from "./transaction.ts";
import { explained } from "./versions.ts";
import { Lazy } from "./deferred.ts";
import type { Catalog, Option } from "./contracts.ts";

/** A widget. */
export class Node extends Lazy implements Owned {
  /** Its window, from its creation on. */
  window: TkWindow | undefined = undefined;
  /** Its path, from its creation on. */
  path = "";
  /** The widget that it was given to. */
  parent: Node | undefined = undefined;
  /** The widgets that were given to it, in order. */
  members: Set<Node> | undefined = undefined;
  /** Whether its parent lays it out. */
  placed = false;
  /** Whether its `visible` is off. */
  hidden = false;
  /** Its own layout. */
  layout: Values | undefined = undefined;
  /** The layout that follows from its place among the rows of a grid. */
  cell: Values | undefined = undefined;
  /** The layout that suits it, where nothing else is said. */
  preferred: Values | undefined = undefined;
  /** For a peer, the text whose content it shares. */
  peerOf: Node | undefined = undefined;
  /** What its kind keeps about it. Read and write it through a `Slot`. */
  slots: HasSlots["slots"] = undefined;
  /** The kinds of widget, for the windows that it comes across. */
  readonly catalog: Catalog;

  constructor(catalog: Catalog, kind: string) {
    super(catalog.schema(kind));
    this.catalog = catalog;
  }

  override get gone(): boolean {
    return this.dead || this.window?.gone === true;
  }

  #aborter: AbortController | undefined = undefined;

  /** Aborts when it is destroyed. */
  get signal(): AbortSignal {
    this.#aborter ??= new AbortController();
    if (this.dead) this.#abort();
    return this.#aborter.signal;
  }

  #abort(): void {
    if (this.#aborter?.signal.aborted === false) this.#aborter.abort(destructionReason(this.schema.noun));
  }

  override word(): string {
    this.need("path");
    return this.path;
  }

  override host(): Node {
    return this;
  }

  override owner(): TkWindow {
    return this.window!;
  }

  override query(option: Option, as: TclType): unknown {
    return this.app!.interp.invoke(this.path, ["cget", option.word], as);
  }

  override change(words: unknown[]): void {
    const all = words.length === 2 ? ["configure", words[0], words[1]] : ["configure", ...words];
    this.app!.interp.invoke(this.path, all, "none");
  }

  /** Runs one of its subcommands. */
  run(...words: unknown[]): void {
    this.need(String(words[0])).interp.invoke(this.path, words, "none");
  }

  /** Runs one of its subcommands, and reads the result. */
  ask<const T extends TclType>(type: T, ...words: unknown[]): ValueOf<T> {
    return this.need(String(words[0])).interp.invoke(this.path, words, type) as ValueOf<T>;
  }

  /** Whether it is, or is inside, another widget. */
  isWithin(other: Node): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }

  /** Becomes the parent of a widget, unless it is already. */
  adopt(child: Node): void {
    const { noun } = child.schema;
    child.live("add");
    if (child.parent === this) return;
    const madeHere = child.path !== "" && parentPath(child.path) === this.path;
    if (child.parent !== undefined || (child.path !== "" && !madeHere)) {
      throw new Error(
        `Cannot add the ${noun} to the ${this.schema.noun}: it already belongs to another container, and Tk cannot ` +
          "re-parent a widget. Make a new one.",
      );
    }
    if (this.isWithin(child)) throw new Error(`Cannot add the ${noun}: it would be inside itself`);
    child.parent = this;
    (this.members ??= new Set()).add(child);
    record({ rollback: () => child.leaveParent() });
  }

  /** Ceases to belong to its parent. */
  leaveParent(): void {
    this.parent?.members?.delete(this);
    this.parent = this.cell = undefined;
    this.placed = false;
  }

  /** Stands for a window that exists. */
  attach(app: Application, window: TkWindow): this {
    this.app = app;
    this.window = window;
    this.path = window.path;
    window.widget = this.face;
    window.add(this);
    return this;
  }

  /** Creates it in Tk with all that is inside it, unless it is there. Call this within `atomically`. */
  realise(): void {
    if (this.live("add") !== undefined) return;
    const app = this.parent?.need("add") ?? application();
    const { behaviours } = this.schema;
    const initial = this.initial();
    const early: Values = {};
    let late: Values | undefined;
    record(this);
    this.app = app;
    for (const name in initial) {
      const option = this.option(name);
      // A widget or menu that an option names is its child, so it must wait for its path.
      if (option.codec.claim !== undefined) (late ??= {})[name] = initial[name];
      else early[name] = this.encode(option, initial[name]);
    }
    this.current?.prepare(early);
    for (const behaviour of behaviours) behaviour.prepare?.(this, early);
    const command = this.peerOf === undefined ? this.schema.command : peerCommand(app, this.peerOf);
    try {
      this.attach(app, app.createWindow(command, this.parent?.path ?? ".", early, this.peerOf && [this.peerOf.path]));
    } catch (error) {
      throw explained(error, this.schema);
    }
    this.current?.created();
    for (const behaviour of behaviours) behaviour.created?.(this);
    if (late !== undefined) this.apply(late);
    this.replay();
  }

  override commit(): void {
    if (this.app === undefined) return;
    super.commit();
    this.kept = undefined;
  }

  override rollback(): void {
    const { app, window, path } = this;
    if (window !== undefined) {
      window.forget(this, this);
      window.widget = undefined;
      quietly(() => {
        app!.run("::bind", path, "<Destroy>", "");
        app!.run("::destroy", path);
      });
    }
    this.window = undefined;
    this.path = "";
    super.rollback();
  }

  /** Destroys it, if that has not happened. */
  destroy(): void {
    if (!this.gone && this.window !== undefined) {
      const app = this.app!;
      try {
        app.run("::destroy", this.path);
      } catch (error) {
        // A `<Destroy>` handler may have ended the application in the middle of the command.
        if (!app.ended) throw error;
      }
    } else if (this.window === undefined) this.free();
  }

  /** Called when its window has been destroyed, or instead if it has none. */
  free(): void {
    if (this.dead) return;
    for (const behaviour of this.schema.behaviours) behaviour.ended?.(this);
    this.end();
    if (this.members !== undefined) { for (const member of this.members) if (!member.window) member.free(); }
    this.leaveParent();
    this.members =
      this.layout =
      this.peerOf =
      this.slots =
        undefined;
    this.#abort();
  }
}

/** A command that creates a peer as the others create a widget: its path first, and then the text to share. */
function peerCommand(app: Application, text: Node): string {
  text.need("peerCreate");
  app.run("::proc", "::denotk::peer", "path text args", "$text peer create $path {*}$args");
  return "::denotk::peer";
}

/** The path of a window's parent. */
export function parentPath(path: string): string {
  return path.slice(0, path.lastIndexOf(".")) || ".";
}

/** Whether something in a list of children stands for none, as `debugging && button` may. */
export function isSkipped(child: unknown): boolean {
  return child === false || child === undefined || child === null;
}

/** The core of what must be a widget. */
export function nodeOf(value: unknown, action: string): Node {
  const core = coreIn(value);
  if (core instanceof Node) return core;
  throw new TypeError(`Cannot ${action}: ${describe(value)} is not a widget`);
}

/** The core of what must be a widget that can lie inside another. */
export function childOf(value: unknown, action: string): Node {
  const node = nodeOf(value, action);
  const { id, noun } = node.schema;
  if (id === "menu") throw new TypeError(`Cannot ${action}: a menu goes in a "menu" option, or opens with popup()`);
  if (id === "main" || id === "toplevel") throw new TypeError(`Cannot ${action}: the ${noun} stands on its own`);
  return node;
}

/** Makes a menu a descendant of the widget, or the menu of the entry, that it was given to. */
export function claimMenu(menu: Node, owner: Core): void {
  const host = owner.host();
  // An entry that is in no menu yet claims its own when it is added.
  if (host === undefined) return void menu.live("menu");
  // A window shows a copy of its menu, so windows can share one.
  const isWindow = host.schema.id === "main" || host.schema.id === "toplevel";
  if (!isWindow || (menu.parent === undefined && menu.window === undefined)) host.adopt(menu);
  else if (menu.live("menu") === undefined) {
    throw new Error("Cannot use the menu as a menu bar: it belongs to another widget");
  }
}

/** A method that runs a command on the widget's path, once there is one. */
export function onPath(use: string, command: string, ...words: string[]): (node: Node) => void {
  return (node) => node.whenLive(use, (app) => app.run(command, ...words, node.path));
}
