/** Widgets from Tcl packages, as more rows of the table. */

import { checkString, describe, Flags, isPlainObject, TclError } from "../../ffi/internal.ts";
import { callbacksIn } from "../command/callbacks.ts";
import { hasCommand, type Place, type Rule, wordsOf } from "./call.ts";
import { peek } from "../command/part_handlers.ts";
import { configure, type LtkWidgetType, type WidgetCall } from "./kinds.ts";
import { openApplication, useApplication } from "./lifetime.ts";
import { BINDING, type Places, sendOwned, sendReadable, sendScripts, UNKNOWN, type Use, VERDICT } from "./scripts.ts";

/** Loads a package, and gives its version. */
export function addpackage(name: string, version?: string): string {
  checkString(name, "add the package", "its name");
  const words = version === undefined ? ["require", name] : ["require", name, version];
  return openApplication().interp.invoke("::package", words, "string", Flags.EVAL_GLOBAL) as string;
}

function checkPlaces(list: unknown, action: string, what: string): Place[] {
  if (list === undefined || list === null) return [];
  if (!Array.isArray(list)) throw new TypeError(`Cannot ${action}: ${what} must be an array, not ${describe(list)}`);
  for (const place of list) {
    if (typeof place === "string" ? /^[^-]/.test(place) : Number.isInteger(place) && place >= 0) continue;
    throw new TypeError(
      `Cannot ${action}: ${describe(place)} in ${what} is neither a position, from 0, nor an option's name without ` +
        "its dash",
    );
  }
  return list;
}

/** Validation is a convention that extensions share with Tk: any answer but a yes or a no turns it off. */
function usedAs(places: readonly Place[], use: Use): Places {
  return new Map(places.map((place) => [place, place === "validatecommand" || place === "vcmd" ? VERDICT : use]));
}

/** Such as `bindText` or `tag bind`. A script replaces the one that was given after the same words. */
function rebind(call: WidgetCall, places: readonly Place[]): unknown {
  const words = wordsOf(call);
  return sendScripts(call, usedAs(places, BINDING), ({ index, callback }) => {
    const slot = `bind ${call.app.ended ? "" : peek(call.app, "::list", ...call.words.slice(0, index))}`;
    const given = words[index];
    const start = Array.isArray(given) ? given[0] : given;
    const keepsOld = typeof start === "string" && (start.startsWith("+") || callbacksIn(start).length > 0);
    if (!keepsOld) call.owner.set(slot, undefined);
    callback?.giveTo(call.owner.child(slot));
  });
}

/** Such as `itemconfigure` or `window configure`. What it replaces is read with `itemcget` or `window cget`. */
function reconfigure(call: WidgetCall, places: readonly Place[], verb: number): unknown {
  const words = call.words.with(verb, String(call.words[verb]).replace(/configure$/, "cget"));
  const firstOption = words.findIndex((word) => typeof word === "string" && /^-[a-z]/i.test(word));
  const query = firstOption < 0 ? words : words.slice(0, firstOption);
  const names = places.filter((place) => typeof place === "string");
  const read = () => names.map((name) => peek(call.app, call.command, ...query, `-${name}`)).join("\n");
  return sendReadable(call, usedAs(places, UNKNOWN), call.owner, read);
}

/**
 * Nothing says whether an extension's subcommand replaces a script or adds one, and a callback that is freed too soon
 * is worse than one that stays until its widget goes. So only Tk's two conventions count as replacing.
 */
function ruleOf(places: readonly Place[]): Rule<WidgetCall> {
  return (call) => {
    const [first, second] = call.words;
    if (/^bind|bind$/i.test(String(first)) || second === "bind") return rebind(call, places);
    if (String(first).endsWith("configure")) return reconfigure(call, places, 0);
    if (second === "configure") return reconfigure(call, places, 1);
    return sendOwned(call, usedAs(places, UNKNOWN), call.owner);
  };
}

/** The kind of widget that the arguments of `addtkwidget` describe. */
export function extensionKind(wtype: string, cfix: unknown, wfix: unknown, wname: unknown): LtkWidgetType {
  checkString(wtype, "add the widget", "its command");
  const action = `add the widget "${wtype}"`;
  const name = wname ?? wtype;
  checkString(name, action, "wname");
  const subcommands = wfix ?? {};
  if (!isPlainObject(subcommands)) {
    throw new TypeError(`Cannot ${action}: wfix must be an object with an array for each subcommand`);
  }
  const places = checkPlaces(cfix, action, "cfix").slice();
  const rules = new Map<string, Rule<WidgetCall>>([["configure", configure]]);
  for (const [subcommand, list] of Object.entries(subcommands)) {
    const own = checkPlaces(list, action, `wfix.${subcommand}`);
    if (subcommand === "configure") places.push(...own.filter((place) => typeof place === "string"));
    else rules.set(subcommand, ruleOf(own.slice()));
  }
  const command = wtype.startsWith("::") ? wtype : `::${wtype}`;
  if (!hasCommand(useApplication(action), command)) {
    throw new TclError(`Cannot ${action}: Tcl has no such command. Load its package with addpackage first.`, {
      errorCode: ["TCL", "LOOKUP", "COMMAND", wtype],
    });
  }
  return { name: `x_${name.replaceAll(":", "_")}`, command, places: usedAs(places, UNKNOWN), rules };
}
