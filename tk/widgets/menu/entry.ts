/** A menu entry. Tk knows entries only by their changing positions, so each finds its own in its menu's list. */

import { entriesOwner } from "../../command/part_handlers.ts";
import { ALL_CODECS } from "../resources/codecs.ts";
import { describe, TclError, type TclType } from "../../../ffi/internal.ts";
import { withOptions } from "../../command/options.ts";
import type { Owner } from "../../command/owner.ts";
import { checkBehaviour, radioBehaviour } from "../controls/check_radio.ts";
import { coreIn, type Face, mainAndOptions, snapshot, type Subject, type Values } from "../model/core.ts";
import type { Behaviour, Option, Schema, UserFunction } from "../model/contracts.ts";
import { UserHandler } from "../schema/handler_codecs.ts";
import { atomically, quietly, record } from "../model/transaction.ts";
import { disabledOption } from "../controls/disabled.ts";
import { Lazy } from "../model/deferred.ts";
import { claimMenu, type Node } from "../model/node.ts";
import { contentsOf, editMenu, firstIndex } from "./contents.ts";
import { shortcutBehaviour, watchShortcut } from "./shortcut.ts";
import { schemaOf } from "../schema/build.ts";
import type { MenuEntryConstructor } from "../types/objects.ts";

const TYPES = ["command", "checkbutton", "radiobutton", "cascade", "separator"];

/** The core of a menu entry. It keeps its options even while it is in Tk, so that it can be removed and added again. */
export class MenuEntryCore extends Lazy {
  /** The menu that it is in. */
  menu: Node | undefined = undefined;
  /** Its `shortcut`, as it was given. */
  shortcut: string | null = null;
  #owner: Owner | undefined = undefined;

  /** Its type, such as `"command"`. */
  get type(): string {
    return this.schema.id.slice("menuentry.".length);
  }

  override get gone(): boolean {
    return this.dead || this.menu?.gone === true;
  }

  override host(): Node | undefined {
    return this.menu;
  }

  override owner(): Owner {
    return this.#owner!;
  }

  /** Its place in a menu's list. Throws unless it is in that menu. */
  positionIn(menu: Node | undefined): number {
    this.live("index");
    if (menu === undefined || contentsOf(menu).menu !== this.menu) {
      throw new Error("Cannot find the menu entry: it is not in the menu");
    }
    return contentsOf(menu).entries.indexOf(this);
  }

  override word(user: Subject = this): number {
    return this.positionIn(user.host()) + firstIndex(this.menu!);
  }

  override query(option: Option, as: TclType): unknown {
    return this.menu!.ask(as, "entrycget", this.word(), option.word);
  }

  override change(words: unknown[]): void {
    this.menu!.run("entryconfigure", this.word(), ...words);
  }

  /** An entry has a callback even without a `command`, by which an option menu hears that it was chosen. */
  override encode(option: Option, value: unknown): unknown {
    if (option.name !== "command") return super.encode(option, value);
    const given = value as UserFunction | null;
    return new UserHandler(given, () => {
      if (this.menu !== undefined && this.type !== "cascade") contentsOf(this.menu).chosen?.(this);
      return given?.call(this.face);
    });
  }

  override apply(values: Values): void {
    super.apply(values);
    for (const name in values) if (this.kept && !this.option(name).own) this.kept[name] = snapshot(values[name]);
  }

  /** A cascade's menu. */
  get #submenu(): Node | undefined {
    return coreIn(this.kept?.menu) as Node | undefined;
  }

  /** Joins a menu whose list has it already. */
  enterMenu(menu: Node): void {
    this.menu = menu;
    if (this.#submenu !== undefined) claimMenu(this.#submenu, this);
  }

  /** Leaves its menu's list. */
  leaveMenu(): void {
    const entries = this.menu?.dead === false ? contentsOf(this.menu).entries : [];
    const position = entries.lastIndexOf(this);
    if (position >= 0) entries.splice(position, 1);
    this.menu = undefined;
  }

  /** Stands for an entry of a menu that exists in Tk. */
  standIn(menu: Node): void {
    this.menu = menu;
    this.app = menu.app;
    this.#owner = entriesOwner(menu.app!, menu.window!).child();
  }

  /** Creates it at a place in its menu, which is in Tk with all the entries before it. */
  realise(position: number): void {
    const menu = this.menu!;
    const initial = this.initial();
    let created = false;
    this.standIn(menu);
    record({
      commit: () => this.commit(),
      rollback: () => {
        if (created) quietly(() => editMenu(menu, ["delete", this.word()]));
        this.#leaveTk();
      },
    });
    const encoded = this.encodeAll(this.type === "separator" ? initial : { command: null, ...initial });
    this.current?.prepare(encoded);
    withOptions(
      this.#owner!,
      ["insert", position + firstIndex(menu), this.type],
      encoded,
      (all) => editMenu(menu, all),
    );
    created = true;
    this.current?.created();
    watchShortcut(this);
    this.replay();
  }

  #leaveTk(): void {
    this.#owner?.free();
    this.#owner = undefined;
    this.rollback();
  }

  /** Takes it out of its menu, alive. */
  takeOut(): void {
    if (this.kept === undefined) {
      throw new Error("Cannot remove the menu entry: a script made it, so delete it instead");
    }
    if (this.app !== undefined) {
      // This reading is what it is created with next time.
      this.current?.read();
      editMenu(this.menu!, ["delete", this.word()]);
      this.#leaveTk();
    } else this.#submenu?.leaveParent();
    this.leaveMenu();
  }

  /** Destroys it, if that has not happened. */
  destroy(): void {
    if (this.gone) return;
    if (this.app !== undefined) editMenu(this.menu!, ["delete", this.word()]);
    this.free();
  }

  /** Called when Tk no longer has it. Its menu goes too, unless another cascade opens it. */
  free(): void {
    const { menu } = this;
    const submenu = this.#submenu;
    this.leaveMenu();
    this.#owner?.free();
    this.end();
    if (submenu === undefined || submenu.parent !== menu || menu?.gone) return;
    if (menu === undefined || !contentsOf(menu).entries.some((other) => other.#submenu === submenu)) submenu.destroy();
  }
}

const kinds = new Map<string, Schema>();

/** The schema of a type of entry. */
export function entryKind(type: string): Schema {
  let schema = kinds.get(type);
  if (schema !== undefined) return schema;
  const id = `menuentry.${type}`;
  const common: Behaviour<MenuEntryCore> = {
    getters: {
      type: () => type,
      parentWidget: (entry) => entry.menu?.face ?? null,
      destroyed: (entry) => entry.gone,
    },
    own: { disabled: disabledOption },
    methods: {
      index: (entry) => entry.word(),
      invoke(entry) {
        entry.whenLive("invoke", () => entry.menu!.run("invoke", entry.word()));
        entry.valueUnknown = entry.app === undefined;
      },
      destroy: (entry) => entry.destroy(),
      [Symbol.for("Deno.customInspect")]: (entry: MenuEntryCore) =>
        `[${type} entry ${describe(entry.kept?.label ?? "")}]`,
    },
  };
  const value = type === "checkbutton" ? checkBehaviour(id) : type === "radiobutton" ? radioBehaviour(id) : {};
  kinds.set(type, schema = schemaOf(id, [common, value, shortcutBehaviour()], ALL_CODECS));
  return schema;
}

function construct(first: unknown, second: unknown): Face {
  const [label, { type = "command", ...options }] = mainAndOptions("menu entry", first, second);
  if (!TYPES.includes(type as string)) {
    throw new TclError(
      `Cannot make the menu entry: bad menu entry type ${describe(type)}: must be ${TYPES.join(", ")}`,
      {
        errorCode: ["TCL", "LOOKUP", "INDEX", "menu entry type"],
      },
    );
  }
  const entry = new MenuEntryCore(entryKind(type as string));
  const hasLabel = label !== undefined && !(type === "separator" && label === "");
  atomically(() => entry.start(hasLabel ? { ...options, label } : options));
  return entry.face;
}

/**
 * An entry for a menu: a command unless `type` says `"checkbutton"`, `"radiobutton"`, `"cascade"` or `"separator"`.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const quit = tk.menuentry("Quit", { shortcut: "Mod+Q", command: () => win.destroy() });
 * const file = tk.menuentry("File", { type: "cascade", menu: tk.menu([quit]) });
 * const win = tk.main([], { menu: tk.menu([file]) }).show();
 * ```
 */
export const menuentry: MenuEntryConstructor = (first?: unknown, second?: unknown): never =>
  construct(first, second) as never;
