/**
 * The thin layer: each Tk command as a function, and each widget as its path, so that Tk's manual applies word for word.
 *
 * ```ts
 * import { ltk } from "@denotk/tcltk/ltk";
 *
 * const quit = ltk.button({ text: "Quit", command: () => ltk.destroy(".") });
 * ltk.pack(quit, { padx: 20, pady: 20 });
 * ltk.after(100, () => ltk.wcmd(quit)("invoke"));
 * await ltk.mainloop();
 * ```
 *
 * @module
 */

import { REVISION, Tcl, vals, VERSION } from "../ffi/internal.ts";
import { exit, runningApplication } from "./app/application.ts";
import { after } from "./ltk/after.ts";
import { addpackage, extensionKind } from "./ltk/extensions.ts";
import { FUNCTIONS } from "./ltk/functions.ts";
import { KINDS, type LtkWidgetType } from "./ltk/kinds.ts";
import { tkVersion, useApplication } from "./ltk/lifetime.ts";
import type { Ltk } from "./ltk/types.ts";
import { variables } from "./ltk/variables.ts";
import { DIALOGS, mainloop, tkwait } from "./ltk/waits.ts";
import { createWidget, optionMenu, wcmd, widgettype } from "./ltk/widgets.ts";

export type { Ltk } from "./ltk/types.ts";
export type { Script, WidgetCommand } from "./ltk/widget_types.ts";

function constructorOf(kind: LtkWidgetType): (...args: unknown[]) => string {
  return (...args) => createWidget(kind, args);
}

/** Converting text needs an interpreter, but no window. */
function withAnyTcl<T>(work: (tcl: Tcl) => T): T {
  const app = runningApplication();
  if (app !== undefined) return work(app.tcl);
  using tcl = new Tcl();
  return work(tcl);
}

const table: Record<string, unknown> = {
  ...Object.fromEntries([...KINDS].map(([name, kind]) => [name, constructorOf(kind)])),
  ...FUNCTIONS,
  ...DIALOGS,
  addpackage,
  addtkwidget(wtype: string, cfix?: unknown, wfix?: unknown, wname?: unknown) {
    const kind = extensionKind(wtype, cfix, wfix, wname);
    return table[kind.name] = constructorOf(kind);
  },
  after,
  exit,
  fromutf8: (text: string, encoding?: string) => withAnyTcl((tcl) => tcl.fromUtf8(text, encoding)),
  mainloop,
  tk_optionMenu: optionMenu,
  tkwait,
  toutf8: (bytes: Uint8Array, encoding?: string) => withAnyTcl((tcl) => tcl.toUtf8(bytes, encoding)),
  vals,
  wcmd,
  widgettype,
  var: variables,
  _VERSION: VERSION,
  _REVISION: REVISION,
  get _TKVERSION() {
    return tkVersion();
  },
  get tcl() {
    return useApplication("use the interpreter").tcl;
  },
};

/** Tk's commands, one to one. The first use starts Tk and shows the root window. */
export const ltk: Ltk = table as unknown as Ltk;
