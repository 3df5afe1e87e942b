/** `disabled`: one boolean over Tk's two ways to say so, the `state` option and the themed widgets' state flags. */

import { describe } from "../../../ffi/internal.ts";
import type { Own } from "../model/contracts.ts";
import { STRINGS } from "../model/core.ts";
import type { Lazy } from "../model/deferred.ts";
import { Node } from "../model/node.ts";

/** The fields that were read-only when they were disabled, and so go back to that. */
const readOnly = new WeakSet<Lazy>();
/** The widgets without a `state` option that will be disabled once they are in Tk. */
const waiting = new WeakSet<Lazy>();

/** The kinds whose bindings pay no heed to the flag, so that they have to be taken away. */
const HEEDLESS = /^ttk\.(treeview|notebook|panedwindow|sizegrip)$/;
const SET_ASIDE = "disabled ";

const isThemed = (core: Lazy): core is Node => core instanceof Node && core.schema.command.startsWith("::ttk::");

function hasState(core: Lazy, state: string): boolean {
  if (core.app === undefined) return core.kept?.state === state || (state === "disabled" && waiting.has(core));
  return isThemed(core) ? core.ask("boolean", "instate", state) : core.get(core.option("state")) === state;
}

function setFlag(node: Node, disabled: boolean): void {
  if (node.app === undefined) waiting[disabled ? "add" : "delete"](node);
  node.whenLive("disabled", (app) => {
    node.run("state", disabled ? "disabled" : "!disabled");
    if (!HEEDLESS.test(node.schema.id)) return;
    const name = app.ask("string", "::winfo", "class", node.path);
    const [from, to] = disabled ? [name, SET_ASIDE + name] : [SET_ASIDE + name, name];
    const tags = app.ask(STRINGS, "::bindtags", node.path);
    app.run("::bindtags", node.path, tags.map((tag) => tag === from ? to : tag));
  });
}

/** The value of one of our own boolean options. `null` gives `unset`. */
export function checkFlag(core: Lazy, name: string, value: unknown, unset: boolean): boolean {
  if (typeof value === "boolean" || value === 0 || value === 1 || value === null) return Boolean(value ?? unset);
  throw new TypeError(`Cannot set "${name}" of the ${core.schema.noun}: ${describe(value)} is not a boolean`);
}

/** The `disabled` of a widget or menu entry. */
export const disabledOption: Own<Lazy> = {
  overrules: true,
  get: (core) => hasState(core, "disabled"),
  set(core, value) {
    const disabled = checkFlag(core, "disabled", value, false);
    if (!core.schema.options.has("state")) return setFlag(core as Node, disabled);
    if (disabled === hasState(core, "disabled")) return;
    if (disabled) readOnly[hasState(core, "readonly") ? "add" : "delete"](core);
    core.assign({ state: disabled ? "disabled" : readOnly.delete(core) ? "readonly" : "normal" });
  },
};
