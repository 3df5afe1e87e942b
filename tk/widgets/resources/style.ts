/** `ttk::style`, with objects in place of its lists. */

import { checkFunction, checkOptions, describe } from "../../../ffi/internal.ts";
import { type Application, application } from "../../app/application.ts";
import { ScriptHandler, withScript } from "../../command/callbacks.ts";
import { Owner } from "../../command/owner.ts";
import { groups } from "../schema/result_codecs.ts";
import { checkValues, STRINGS, Subject, type Values } from "../model/core.ts";
import { fontWord } from "./font.ts";
import { checkRange, checkSetting } from "../model/ranges.ts";
import type { Photo, Style } from "../types/widgets.gen.ts";
import { pushOptions, toWord } from "../schema/subcommands.ts";
import type { Behaviour } from "../model/contracts.ts";
import { schemaOf } from "../schema/build.ts";
import type { StyleElement } from "../types/settings.ts";

const COMMAND = "::ttk::style";

/** The styles of whichever application is running. */
class Styles extends Subject {
  override live(): Application {
    return application();
  }

  override word(): string {
    return COMMAND;
  }
}

function settingWord(styles: Styles, name: string, value: unknown): unknown {
  checkSetting("style", name, value);
  return name === "font" ? fontWord(value, styles) : toWord(value, styles);
}

/** Tk repeats the part of an image that its border leaves over. With less than nothing left, it never ends. */
function checkElement(images: unknown[], options: unknown): void {
  checkValues(options, "element");
  for (const [name, value] of Object.entries(options)) checkSetting("element", name, value);
  const pixels = [options.border ?? 0].flat().map((side) =>
    application().ask("number", "::winfo", "pixels", ".", side)
  );
  const [left, top = left, right = left, bottom = top] = pixels;
  checkRange([0, 1000], pixels, `set "border" of the element`);
  for (const image of images) {
    const [width, height] = (image as Partial<Photo>)?.size?.() ?? [Infinity, Infinity];
    if (!(left + right > width || top + bottom > height)) continue;
    throw new RangeError(
      `Cannot create the element: its border is wider than its image, which is ${width} by ${height}`,
    );
  }
}

const elementsOf = (list: string): string[] => application().ask(STRINGS, "::format", "%s", list);

/** Reads all settings of a style with `decode`, or sets some with `encode`. */
function settings(
  action: string,
  decode: (value: string) => unknown,
  encode: (styles: Styles, name: string, value: unknown) => unknown,
) {
  return (styles: Styles, style: string, given?: unknown): Values | undefined => {
    if (given === undefined) {
      const pairs = groups(application().ask(STRINGS, COMMAND, action, style), 2);
      return Object.fromEntries(pairs.map(([option, value]) => [option.slice(1), decode(value)]));
    }
    checkValues(given, "style");
    const entries = Object.entries(given).filter(([, value]) => value !== undefined);
    application().run(COMMAND, action, style, ...entries.flatMap(([name, v]) => [`-${name}`, encode(styles, name, v)]));
  };
}

function mapWord(styles: Styles, name: string, pairs: unknown): unknown[] {
  if (!Array.isArray(pairs) || !pairs.every((pair) => Array.isArray(pair) && pair.length === 2)) {
    throw new TypeError(`Cannot map "${name}": ${describe(pairs)} is not an array of [states, value] pairs`);
  }
  return pairs.flatMap(([states, value]) => [states, settingWord(styles, name, value)]);
}

function layoutWord(elements: readonly StyleElement[]): unknown[] {
  return elements.flatMap(({ element, children, ...placing }) => [
    element,
    ...Object.entries(placing).flatMap(([name, value]) => value === undefined ? [] : [`-${name}`, value]),
    ...children?.length ? ["-children", layoutWord(children)] : [],
  ]);
}

function readLayout(words: string[]): StyleElement[] {
  const elements: Values[] = [];
  for (let at = 0; at < words.length; at++) {
    if (!words[at].startsWith("-")) {
      elements.push({ element: words[at] });
      continue;
    }
    const [name, value] = [words[at].slice(1), words[++at]];
    const isText = name === "side" || name === "sticky";
    elements.at(-1)![name] = name === "children" ? readLayout(elementsOf(value)) : isText ? value : value === "1";
  }
  return elements as unknown as StyleElement[];
}

function themeSettings(_: Styles, name: string, apply: () => void): void {
  checkFunction(apply, "change the theme's settings");
  const owner = new Owner();
  try {
    const handler = new ScriptHandler(() => apply(), { propagates: true });
    withScript(owner, undefined, handler, (script) => application().run(COMMAND, "theme", "settings", name, script));
  } finally {
    owner.free();
  }
}

const behaviour: Behaviour<Styles> = {
  methods: {
    configure: settings("configure", (value) => value, settingWord),
    map: settings("map", (pairs) => groups(elementsOf(pairs), 2), mapWord),
    lookup: (_, style: string, setting: string, states: unknown = []) =>
      application().ask("string", COMMAND, "lookup", style, `-${setting}`, states) || null,
    layout: (_, style: string, elements?: StyleElement[]) =>
      elements === undefined
        ? readLayout(application().ask(STRINGS, COMMAND, "layout", style))
        : application().run(COMMAND, "layout", style, layoutWord(elements)),
    elementCreate(styles, name: string, type: string, source: unknown, more?: unknown) {
      if (type === "image") checkElement([source].flat(), more ?? {});
      const words = type === "image"
        ? pushOptions([toWord(Array.isArray(source) ? source : [source], styles)], more ?? {}, styles)
        : [source, ...more === undefined ? [] : [more]];
      application().run(COMMAND, "element", "create", name, type, ...words);
    },
    elementOptions: (_, element: string) =>
      application().ask(STRINGS, COMMAND, "element", "options", element).map((option) => option.replace(/^-/, "")),
    themeCreate(styles, name: string, options: Values = {}) {
      checkOptions(options, ["parent"], "create the theme");
      application().run(COMMAND, "theme", "create", name, ...pushOptions([], options, styles));
    },
    themeSettings,
  },
};

let instance: Style | undefined;

/** What `ttk.style` is. */
export function style(): Style {
  return instance ??= new Styles(schemaOf("style", [behaviour])).face as unknown as Style;
}
