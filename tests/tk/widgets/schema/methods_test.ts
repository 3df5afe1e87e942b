// Calls every method that is just one of Tk's subcommands, and checks its result against its declared type.

import { assert } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { MODELS, subjectOf } from "../subjects.ts";
import { update } from "../support.ts";
import { dismissNativeMenus } from "../../../support/windows_input.ts";

const twoChildren = (container) => container.add([tk.label("a"), tk.label("b")]);

/** Gives an object something for its methods to work on. */
const FILLERS = {
  canvas(canvas) {
    canvas.create("line", [0, 0, 9, 9, 20, 5], { tags: "line" });
    canvas.create("text", [5, 5], { text: "abc", tags: "name" });
  },
  listbox: (list) => list.items = ["a", "b"],
  menu: (menu) => menu.add(tk.menuentry("a")),
  text(text) {
    text.undo = true;
    text.insert("end", "abc", "name");
    text.markSet("name", "1.1");
    text.editSeparator();
    text.insert("end", "undone");
    text.editUndo();
  },
  panedwindow: twoChildren,
  photo: (photo) => photo.put("red", { to: [0, 0, 4, 4] }),
  "ttk.combobox": (box) => box.values = ["a", "b"],
  "ttk.notebook": twoChildren,
  "ttk.panedwindow": twoChildren,
  "ttk.treeview"(tree) {
    tree.columns = ["name"];
    tree.insert("", "end", { id: "name", tags: "name" });
  },
};

/** Arguments for a parameter, by its type. */
const BY_TYPE = [
  [/^(number|Distance|EntryIndex|ListIndex|ItemIndex|MenuIndex|TabIndex|Column)\b/, () => 0],
  [/^(string|Rows|Tags|Items)\b/, () => "name"],
  [/^boolean$/, () => true],
  [/^TextIndex/, () => "1.1"],
  [/^States$/, () => "!disabled"],
  [/^(Color|Cell\[\])$/, () => "red"],
  [/^BitmapName$/, () => "error"],
  [/^WindowState$/, () => "withdrawn"],
  [/^Coordinates$/, () => [1, 2]],
  [/^Photo$/, () => tk.photo()],
  [/^Widget \| null$/, () => null],
  [/^readonly CellIndex\[\]$/, () => [["name", "name"]]],
  [/^readonly \w+\[\]$/, () => []],
  [/^"/, (type) => JSON.parse(type.split(" | ")[0])],
];

/** Arguments for the calls that need more than the right types. */
function specialArguments(file) {
  return {
    aspect: [1, 2, 2, 1],
    atomname: [1],
    childrenOf: ["", "name"],
    geometry: ["50x50"],
    grid: [1, 1, 5, 5],
    imove: ["line", 0, 1, 1],
    pathname: [tk.wrap(".").winfo.id()],
    read: [file],
    themeUse: ["clam"],
    write: [file, { format: "png" }],
    "canvas coords": ["line", [1, 2, 3, 4]],
    "canvas scale": ["line", 0, 0, 2, 2],
    "ttk.treeview move": ["name", "", 0],
  };
}

function argumentsFor(model, name, parameters, special) {
  const required = parameters.split(/, (?=[.\w]+\??:)/).filter((parameter) => /^[.\w]+:/.test(parameter));
  const given = special[`${model.id} ${name}`] ?? special[name];
  if (given) return required.length === 0 ? [] : given.slice(0, name === "write" ? 2 : required.length);
  return required.flatMap((parameter) => {
    const type = parameter.replace(/^.*?: /, "");
    if (type === "ScrollRequest") return ["scroll", 1, "units"];
    return [BY_TYPE.find(([pattern]) => pattern.test(type))[1](type)];
  });
}

const TUPLES = { Point: 2, Size: 2, View: 2, Box: 4, Corners: 4, LineBox: 5 };

function fits(value, type) {
  if (value === null) return type.endsWith("| null");
  const bare = type.replace(/ \| null$/, "");
  if (bare.endsWith("[]")) return Array.isArray(value) && value.every((each) => fits(each, bare.slice(0, -2)));
  if (bare in TUPLES) return fits(value, "number[]") && value.length === TUPLES[bare];
  if (bare.startsWith("[")) return Array.isArray(value) && value.length === bare.split(", ").length;
  if (bare.startsWith('"')) return bare.includes(`"${value}"`);
  if (/^(TextRange|CellIndex)$/.test(bare)) return fits(value, "string[]") && value.length === 2;
  if (/^(Widget|CanvasItem)$/.test(bare)) return typeof value.bind === "function";
  if (bare === "void") return value === undefined;
  if (bare === "number") return Number.isFinite(value);
  return bare === "boolean" ? typeof value === "boolean" : typeof value === "string";
}

function objectOf(model) {
  if (model.id === "style") return tk.ttk.style;
  const [object] = subjectOf(model.id === "winfo" ? MODELS.find(({ id }) => id === "label") : model);
  FILLERS[model.id]?.(object);
  tk.wrap(".").show();
  update();
  return model.id === "winfo" ? object.winfo : object;
}

/** A toplevel has the main window's methods. A badge needs an icon, and minimising needs a window manager. */
const SKIPPED = /^(main \w+|toplevel (iconbadge|iconify))$/;

for (const model of MODELS) {
  const methods = model.methods.filter(({ name, byHand }) => !byHand && !SKIPPED.test(`${model.id} ${name}`));
  if (methods.length === 0) continue;
  tkTest(`each subcommand of ${model.id} runs, and gives the type that it declares`, ({ app }) => {
    if (model.id === "menu") dismissNativeMenus(app.tcl);
    const file = Deno.makeTempFileSync();
    const failures = [];
    try {
      tk.photo({ width: 1, pixels: new Uint8Array(4) }).write(file, { format: "png" });
      for (const { name, signatures } of methods.filter(({ only9 }) => app.tk9 || !only9)) {
        for (const { parameters, result } of signatures) {
          const object = objectOf(model);
          try {
            const value = object[name](...argumentsFor(model, name, parameters, specialArguments(file)));
            if (!fits(value, result)) failures.push(`${name}(${parameters}) gave ${Deno.inspect(value)}`);
          } catch (error) {
            failures.push(`${name}(${parameters}) threw ${error.message}`);
          }
          object.destroy?.();
        }
      }
    } finally {
      Deno.removeSync(file);
    }
    assert(failures.length === 0, failures.join("\n"));
  });
}
