// The shared check: every option of every widget and part is set, read back and given a bad value.

import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { isDeepStrictEqual } from "node:util";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { MODELS, subjectOf } from "../subjects.ts";
import { placed } from "../support.ts";

const XBM = "#define a_width 8\n#define a_height 1\nstatic char a_bits[] = { 0x55 };";
const PPM = "P6 1 1 255 abc";

const same = (...values) => values.map((value) => [value, value]);
const handlers = () => same(() => true, null);

/** For each type of option, pairs of a value to set and what it must read as. The display has 96 dots an inch. */
const BY_TYPE = {
  text: () => same("a {b", "007"),
  color: () => same("#123456", "steel blue"),
  cursor: () => same("watch"),
  bitmap: () => [["gray50", "gray50"], [null, ""]],
  sticky: () => same("ns"),
  anchor: () => same("n", "ne", "e", "se", "s", "sw", "w", "nw", "center"),
  relief: () => same("flat", "raised", "sunken", "groove", "ridge", "solid"),
  integer: () => same(2, 3),
  number: () => same(2, 3),
  boolean: () => [[true, true], [false, false], [1, true], [0, false]],
  takefocus: () => same(true, false, null),
  smooth: () => same(true, "raw", false),
  distance: () => [[7, 7], ["0.25i", 24], ["9", 9]],
  wholeDistance: () => [[70, 70], ["0.25i", 24], [20.5, 21]],
  fraction: () => [[2.5, 2.5], [4, 4]],
  distances: () => [[[1, 2, "0.25i", 4], [1, 2, 24, 4]]],
  dash: () => same([4, 2], "-."),
  tabs: () => [[[20, "right", "1i"], [20, "right", 96]], [null, []]],
  strings: () => [[["a", "b c"], ["a", "b c"]], [["a", 7], ["a", "7"]]],
  tags: () => [["a b", ["a b"]], [["a", "b"], ["a", "b"]], [[], []]],
  columns: () => [["#all", ["#all"]]],
  treeParts: () => [["tree headings", ["tree", "headings"]], [["tree"], ["tree"]], ["", []]],
  words: () => same("png"),
  record: () => same({ DPI: "300" }),
  data: () => same(PPM),
  font: () => [...same("TkFixedFont", tk.font({ size: 20 })), [["Times", 12, "bold"], "Times 12 bold"]],
  image: () => same(tk.photo({ width: 2, height: 2 }), tk.bitmap({ data: XBM }), null),
  stateImage: () => same(tk.photo({ width: 2, height: 2 }), null),
  window: () => same(tk.label()),
  menu: () => same(tk.menu(), null),
};

/** Options that take less than their type does, by name or by scope and name. */
const BY_NAME = {
  arrowshape: () => same([9, 11, 4]),
  class: () => same("Special"),
  colormap: () => same("new"),
  container: () => same(true),
  endline: () => same(1, null),
  startline: () => same(1, null),
  from: () => same(-2, 0),
  insertborderwidth: () => same(1, 0),
  disabledwidth: () => same(2, 4),
  "item.arc height": () => [[20, 0]],
  "text.image image": () => same(tk.photo(), tk.photo()),
  format: () => same("%5.2f"),
  "photo format": BY_TYPE.words,
  offset: () => same("2,3"),
  "text.tag offset": BY_TYPE.distance,
  outlineoffset: () => same("2,3"),
  palette: () => same("5/5/4"),
  screen: () => same(Deno.env.get("DISPLAY")),
  show: () => same("*"),
  "ttk.treeview show": BY_TYPE.treeParts,
  style: () => same(""),
  "item.arc style": () => same("pieslice", "chord", "arc"),
  use: () => same(placed(tk.frame({ container: true })).winfo.id()),
  visual: () => same("best"),
  "bitmap data": () => same(XBM),
  maskdata: () => same(""),
  maskfile: () => same(""),
  file: () => same(""),
  "photo width": () => same(3),
  "tree.column id": () => [],
};

function samplesFor({ id }, { name, target = name, type, codec }) {
  const special = BY_NAME[`${id} ${target}`] ?? BY_NAME[target];
  if (special) return special();
  if (type.includes("|")) return same(...type.split("|"));
  return (BY_TYPE[type] ?? (/^(handler|validator|on[A-Z])/.test(codec) ? handlers : undefined))();
}

function assertReads(object, name, expected, label) {
  const isIdentity = typeof expected === "function" || typeof expected?.configure === "function";
  for (const value of [object[name], object.cget(name)]) {
    if (isIdentity) assertStrictEquals(value, expected, label);
    else assert(isDeepStrictEqual(value, expected), `${label} reads ${Deno.inspect(value)}`);
  }
}

/** Runs a check on each of Tk's options in a scope, and reports all that fail. */
function eachOption(app, model, check) {
  const failures = [];
  for (const option of model.options) {
    if (option.codec === "own" || (option.only9 && !app.tk9)) continue;
    try {
      check(option);
    } catch (error) {
      failures.push(`${model.id} ${option.name}: ${error.message}`);
    }
  }
  assert(failures.length === 0, failures.join("\n"));
}

function refuses(work) {
  try {
    work();
    return false;
  } catch (error) {
    if (error instanceof tk.TclError) return true;
    throw error;
  }
}

function checkRoundTrips(model, { app }) {
  eachOption(app, model, (option) => {
    const { name, mode } = option;
    if (mode === "fixed" && model.id === "main") return;
    for (const [given, expected] of samplesFor(model, option)) {
      assertReads(subjectOf(model, { [name]: given })[0], name, expected, `${Deno.inspect(given)} at creation`);
    }
    const [object] = subjectOf(model);
    assert(object[name] !== undefined && !Number.isNaN(object[name]), "its default cannot be read");
    if (mode === "fixed") {
      assertThrows(() => object[name] = object.cget(name), TypeError, "at creation");
      assertThrows(() => object.configure({ [name]: object[name] }), tk.TclError, "at creation");
      return;
    }
    for (const [given, expected] of samplesFor(model, option)) {
      object[name] = given;
      assertReads(object, name, expected, `${Deno.inspect(given)} assigned`);
    }
  });
}

function checkRefusals(model, { app, tcl }) {
  let refusals = 0;
  eachOption(app, model, ({ name, mode, codec }) => {
    // A string is one tag to us, where Tk would parse it as a list. And we round a distance where Tk takes only pixels.
    if (mode === "fixed" || codec === "tags" || codec === "wholeDistance") return;
    for (const bad of ["no {such value", "", -5, 2.5]) {
      // There is only one main window, so a toplevel is its twin.
      const [, twin] = subjectOf(model.id === "main" ? { ...model, id: "toplevel" } : model);
      if (!refuses(() => tcl.call(...twin, `-${name}`, bad))) continue;
      const [object, words] = subjectOf(model);
      const before = tcl.callAs({ list: "string" }, ...words);
      assertThrows(() => object[name] = bad, Error, undefined, `${Deno.inspect(bad)} was accepted`);
      const changed = tcl.callAs({ list: "string" }, ...words).filter((record, at) => record !== before[at]);
      assert(changed.length === 0, `${Deno.inspect(bad)} left it with ${changed}`);
      refusals++;
    }
  });
  assert(refusals > 0);
}

function checkUnknownOptions(model) {
  const [object] = subjectOf(model);
  const longest = model.options.map(({ name }) => name).sort((a, b) => b.length - a.length)[0];
  for (const name of ["sparkle", longest.slice(0, -1), "toString", "__proto__"]) {
    assertThrows(() => subjectOf(model, { [name]: 1 }), tk.TclError, `unknown option "-${name}"`);
    assertThrows(() => object.configure({ [name]: 1 }), tk.TclError, `unknown option "-${name}"`);
    assertThrows(() => object.cget(name), tk.TclError, `unknown option "-${name}"`);
  }
}

function checkMethods(model) {
  const [object] = subjectOf(model);
  assertEquals(model.methods.map(({ name }) => name).filter((name) => typeof object[name] !== "function"), []);
}

for (const model of MODELS.filter(({ options }) => options.length > 0)) {
  tkTest(`the options of ${model.id}`, async ({ app, tcl, t }) => {
    await t.step("are set and read back", () => checkRoundTrips(model, { app }));
    await t.step("refuse what Tk refuses, which changes nothing", () => checkRefusals(model, { app, tcl }));
    await t.step("give a TclError for an unknown or shortened name", () => checkUnknownOptions(model));
    await t.step("stand beside every method that the type declares", () => checkMethods(model));
  });
}
