// The cases of the sweep, from the generated tables. Each has a name that says all that it does.

import * as tk from "../../../../mod.ts";
import { MODELS } from "../subjects.ts";
import { update } from "../support.ts";
import { Fresh, made, membersOf, NUMBERS, shortly, valuesOf } from "./edges.ts";
import { attempt, clearStage, exercise, staged } from "./stage.ts";

/** `screen` would connect to another display. */
const optionsIn = (model) =>
  model.options.filter(({ name, target, mode }) => !target && mode !== "readonly" && name !== "screen");

/** The options of parts have cases of their own, so only a layout's tab settings and a new row's are needed here. */
function optionsOf(name) {
  const model = MODELS.find(({ id }) => id === { Layout: "ttk.tab", NewRow: "tree.item" }[name]);
  return model ? optionsIn(model).map(({ name, write }) => [name, write]) : [];
}

/** Each container lays out as the others do, and each widget is laid out as the others are. */
const REPEATED =
  /^(?!label layout|frame )\S+ (layout|childLayout|(column|row)(weights|configure))$|^(main|ttk.(label)?frame|labelframe|toplevel) add$/;

function optionSteps(model) {
  return optionsIn(model).filter(({ name }) => !REPEATED.test(`${model.id} ${name}`)).flatMap(({ name, write, mode }) =>
    valuesOf(write, optionsOf).edges.map((value) => ({
      member: name,
      name: `${name} = ${shortly(value)}`,
      options: { [name]: value },
      isFixed: mode === "fixed",
      run(object) {
        object.configure({ [name]: made(value, object) });
        attempt(() => object.cget(name));
      },
    }))
  );
}

/** The signatures of a scope's methods, with those of the interface that it extends. */
function signaturesOf(model) {
  // What every widget has is the same for all, so one serves.
  const isFirst = MODELS.find(({ base }) => base === model.base) === model || model.base !== "Widget";
  const inherited = (isFirst && model.base ? membersOf(model.base) : []).flatMap(([name, type]) =>
    [...type.matchAll(/\((.*?)\)(?: =>|:)/g)].map(([, parameters]) => ({ name, parameters }))
  );
  const own = model.methods.flatMap(({ name, signatures }) =>
    signatures.map(({ parameters }) => ({ name, parameters }))
  );
  const waits = Deno.build.os === "linux" ? /^(tkwait|flash)$/ : /^(tkwait|flash|post|popup|postcascade)$/;
  return [...own, ...inherited].filter(({ name }) => !waits.test(name) && !REPEATED.test(`${model.id} ${name}`));
}

/** The first arguments of the calls that need more than the right types to get anywhere. */
const LEADING = {
  "canvas imove": ["line", 0],
  "canvas coords": ["line"],
  "ttk.treeview move": ["inner", ""],
  "ttk.treeview insert": [""],
  "photo write": ["photo.png"],
  "photo read": ["photo.png"],
  "photo put": ["red"],
  "photo putPixels": [new Uint8Array(64)],
};

const USES_UP = /^(de(lete|tach|stroy)|forget|remove|move|add|insert|create|replace|scale|copy|put|.chars|childrenOf)/;

/** Calls with ordinary arguments, with each argument in turn at its edges, and with all numbers at an edge at once. */
function methodSteps(model) {
  return signaturesOf(model).flatMap(({ name, parameters }) => {
    const list = parameters.replace(/\{.*?\}/g, "{}").split(/, (?=[.\w]+\??:)/).filter((each) => each !== "");
    const types = list.map((parameter) => parameter.replace(/^.*?: /, ""));
    const values = types.map((type) => valuesOf(type, optionsOf));
    const usual = values.map(({ ordinary }, at) => LEADING[`${model.id} ${name}`]?.[at] ?? ordinary);
    if (name === "eventGenerate") usual[0] = "<Motion>";
    if (/^(sash|panec|pane$)/.test(name)) usual[0] = 0;
    const required = list.filter((parameter) => !/^\w+\?/.test(parameter)).length;
    const calls = [usual.slice(0, required), usual];
    const ordinaryCount = calls.length;
    for (const [at, { edges }] of values.entries()) {
      calls.push(...edges.map((edge) => usual.slice(0, Math.max(required, at + 1)).with(at, edge)));
    }
    if (usual.filter((value) => value === 1).length > 1) {
      calls.push(...NUMBERS.map((edge) => usual.map((value) => value === 1 ? edge : value)));
    }
    const spread = (args) => /^(ScrollRequest|ItemSearch)/.test(types.at(-1)) ? args.flat() : args;
    return calls.map(spread).map((args, at) => ({
      name: `${name}(${args.map(shortly).join(", ")})`,
      member: `${name}()`,
      usesUp: USES_UP.test(name),
      isOrdinary: at < ordinaryCount,
      run: (object) => object[name](...made(args, object))?.catch?.(() => {}),
    }));
  });
}

/** Whether a step was taken, and not refused. */
function take(step, object, announce) {
  announce(step.name);
  return attempt(() => (step.run(object), true)) === true;
}

function drawn(model, options) {
  const object = attempt(() => staged(model, made(options ?? {})));
  update();
  return object;
}

/** What is done to the main window or the styles outlasts the case. */
const caseOf = (model, name, run) => ({ name: `${model.id}: ${name}`, spoils: /^(main|style)$/.test(model.id), run });

/** Gives one option or method each of its values. A method that may have used its object up gets a new one. */
function memberCase(model, member, steps) {
  return caseOf(model, member, (announce) => {
    let object = drawn(model);
    for (const step of steps) {
      if (step.isFixed || !take(step, object, announce)) continue;
      attempt(() => exercise(object));
      if (!step.usesUp || model.id === "main") continue;
      clearStage(object);
      object = drawn(model);
    }
    clearStage(object);
  });
}

/** Creates an object with each value of an option. */
function creationCase(model, member, steps) {
  return caseOf(model, `created with ${member}`, (announce) => {
    for (const { name, options } of steps) {
      announce(name);
      const object = drawn(model, options);
      if (object !== undefined) attempt(() => exercise(object));
      clearStage(object);
    }
  });
}

/** Takes steps one after another, and destroys the object with no drawing but what they ask for. */
function sequenceCase(model, steps) {
  return caseOf(model, steps.map(({ name }) => name).join("; "), (announce) => {
    const object = drawn(model);
    for (const step of steps) take(step, object, announce);
    announce("destroy");
    clearStage(object);
  });
}

/** Settings that widgets read themselves, so that no element lists them. */
const WIDGET_SETTINGS = ["rowheight", "indent", "tabmargins", "mintabwidth", "expand", "labelmargins", "period"]
  .concat("maxphase", "insertwidth", "selectborderwidth", "columnseparatorwidth", "insertofftime", "insertontime");
const NOT_NUMBERS = /color|ground$|relief|orient|anchor|justify|compound|image|^text|direction|default|embossed/;

let lastTheme = 0;

/** A case that shows every themed widget, and changes the styles with each value in a theme of its own. */
function styleCase(theme, name, values, change) {
  function run(announce) {
    const { style } = tk.ttk;
    for (const model of MODELS) if (model.isWidget && model.id.startsWith("ttk.")) staged(model);
    for (const value of values) {
      announce(shortly(value));
      style.themeCreate(`sweep${++lastTheme}`, { parent: theme });
      if (!attempt(() => (style.themeSettings(`sweep${lastTheme}`, () => change(style, value)), true))) continue;
      style.themeUse(`sweep${lastTheme}`);
      exercise();
    }
    clearStage();
    style.themeUse("default");
  }
  return { name: `theme ${theme}: ${name}`, run };
}

function styleCases() {
  const { style } = tk.ttk;
  const cases = [];
  for (const theme of style.themeNames().sort()) {
    style.themeUse(theme);
    const settings = new Set([...style.elementNames().flatMap(style.elementOptions), ...WIDGET_SETTINGS]);
    for (const setting of [...settings].sort()) {
      const edges = NOT_NUMBERS.test(setting)
        ? [""]
        : setting === "font"
        ? valuesOf("FontLike").edges
        : [...NUMBERS, ""];
      cases.push(styleCase(theme, setting, edges, (style, value) => style.configure(".", { [setting]: value })));
      if (theme !== "default") continue;
      const map = (style, value) => style.map(".", { [setting]: [["!disabled", value]] });
      cases.push(styleCase(theme, `map of ${setting}`, edges, map));
    }
  }
  style.themeUse("default");
  // A tiny image would be repeated so often that each drawing takes seconds.
  const tile = new Fresh("a photo", () => tk.photo({ width: 200, pixels: new Uint8Array(160_000).fill(255) }));
  for (const image of [tile, valuesOf("Photo").edges[0]]) {
    const create = (style, options) => style.elementCreate("Button.border", "image", made(image), options);
    cases.push(
      styleCase("default", `element of ${shortly(image)}`, valuesOf("ElementOptions", optionsOf).edges, create),
    );
  }
  for (const name of ["TButton", "TEntry", "TNotebook", "Tab", "Treeview", "Item", "Heading", "Horizontal.TScale"]) {
    const layouts = [[], [{ element: "" }]];
    cases.push(styleCase("default", `layout of ${name}`, layouts, (style, elements) => style.layout(name, elements)));
  }
  return cases;
}

/** Numbers from 0 to 1 that depend only on the seed. */
function randomFrom(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

const DRAW = { name: "draw", run: exercise };
const LOSE_CHILD = { name: "destroy its first child", run: (object) => object.children[0].destroy() };

/** All cases of one step, then `sequences` random ones of several, in an order that depends only on the seed. */
export function allCases(seed, sequences) {
  const random = randomFrom(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const scopes = MODELS.map((model) => ({ model, options: optionSteps(model), methods: methodSteps(model) }));
  const byMember = (steps) => [...Map.groupBy(steps, ({ member }) => member)];
  const cases = scopes.flatMap(({ model, options, methods }) => [
    ...byMember([...options, ...methods]).map(([member, steps]) => memberCase(model, member, steps)),
    // Tk takes much the same path whether it creates or changes, so a few values serve where both can be done.
    ...byMember(options.filter(({ isFixed }) => isFixed || random() < 0.1))
      .map(([member, steps]) => creationCase(model, member, steps)),
    ...methods.filter((step) => step.isOrdinary).map((step) => sequenceCase(model, [step])),
  ]).concat(styleCases());
  for (let count = 0; count < sequences; count++) {
    const { model, options, methods } = pick(scopes);
    const pools = [options, options, methods, methods.filter((step) => step.isOrdinary), [DRAW, DRAW, LOSE_CHILD]];
    const steps = Array.from({ length: 8 }, () => pick(pick(pools))).filter((step) => step !== undefined);
    cases.push(sequenceCase(model, steps));
  }
  const unique = [...new Map(cases.map((each) => [each.name, each])).values()];
  return unique.map((each) => [random(), each]).sort(([a], [b]) => a - b).map(([, each]) => each);
}
