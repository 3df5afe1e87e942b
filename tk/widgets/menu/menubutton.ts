/** Menubuttons as option menus. */

import type { Menubutton } from "../types/widgets.gen.ts";
import { describe } from "../../../ffi/internal.ts";
import { selectRadio, whenSelected } from "../controls/check_radio.ts";
import { coreIn } from "../model/core.ts";
import { rawOption } from "../model/current.ts";
import { contentsOf } from "./contents.ts";
import type { MenuEntryCore } from "./entry.ts";
import type { Node } from "../model/node.ts";
import type { Behaviour, MethodsOf } from "../model/contracts.ts";

/** The menu that a menubutton opens, if it has one. */
export function menuOf(button: Node): Node | undefined {
  return coreIn(button.app === undefined ? button.kept?.menu : button.get(button.option("menu"))) as Node | undefined;
}

function option(button: Node, which: unknown = 0): void {
  button.live("option");
  const menu = menuOf(button);
  if (menu === undefined) throw new Error(`Cannot make an option menu: the menubutton needs a "menu" first`);
  const contents = contentsOf(menu);
  const entry = contents.entries.find((entry, at) => at === which || entry.face === which);
  if (entry === undefined || entry.type === "separator") {
    throw new RangeError(`Cannot make an option menu: the menu has no entry to choose at ${describe(which)}`);
  }
  const radios = () => contents.entries.filter(({ type }) => type === "radiobutton");
  const choose = (chosen: MenuEntryCore) => {
    if (button.gone) return;
    button.configure({ text: chosen.app === undefined ? chosen.kept?.label ?? "" : rawOption(chosen, "label") });
    // The entries need not be in one group, or be radiobuttons at all.
    if (chosen.type === "radiobutton") selectRadio(chosen, true);
    for (const other of radios()) if (other !== chosen) selectRadio(other, false);
  };
  if (contents.chosen === undefined) {
    for (const radio of radios()) whenSelected(radio, () => radio.menu === menu && contents.chosen!(radio));
    if (button.schema.id === "menubutton") {
      button.configure({ indicatoron: true, relief: "raised", direction: "flush", takefocus: true });
    }
  }
  contents.chosen = choose;
  choose(entry);
}

/** What a menubutton has. */
export function menubuttonBehaviour(): Behaviour<Node> {
  return { methods: { option } satisfies MethodsOf<Node, Menubutton> };
}
