// Images, fonts and styles.

import { assert, assertEquals, assertGreater, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { census, tkTest } from "../../../support/app.ts";
import { placed } from "../support.ts";

const PIXELS = Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 128, 0, 0, 255, 255, 9, 8, 7, 1);
const fourPixels = () => tk.photo({ width: 2, pixels: PIXELS });

tkTest("RGBA pixels go in and come out unchanged", () => {
  const photo = fourPixels();
  assertEquals([photo.size(), photo.getPixels(), photo.get(0, 1)], [[2, 2], PIXELS, [0, 0, 255]]);
  photo.putPixels(Uint8ClampedArray.of(1, 2, 3, 4), { x: 1, y: 1 });
  assertEquals([...photo.getPixels({ x: 1, y: 1 })], [1, 2, 3, 4]);
});

tkTest("a photo of a given size takes whole frames", () => {
  const photo = tk.photo({ width: 2, height: 2 });
  photo.putPixels(PIXELS);
  assertEquals(photo.getPixels(), PIXELS);
});

tkTest("pixels that do not fit are refused", () => {
  assertThrows(() => fourPixels().putPixels(new Uint8Array(3)), RangeError, "needs 16 bytes, not 3");
  assertThrows(() => fourPixels().putPixels([1, 2, 3, 4]), TypeError, "must be a Uint8Array");
  assertThrows(() => fourPixels().getPixels({ x: 1, width: 2 }), RangeError, "outside the image");
  assertThrows(() => tk.photo({ pixels: PIXELS }), TypeError, `needs a "width"`);
});

tkTest("a photo goes to a PNG and back, as bytes and as a file", () => {
  const file = Deno.makeTempFileSync({ suffix: " é.png" });
  try {
    fourPixels().write(file, { format: "png" });
    for (const options of [{ file }, { data: fourPixels().encode() }, { data: Deno.readFileSync(file) }]) {
      assertEquals(tk.photo(options).getPixels(), PIXELS);
    }
  } finally {
    Deno.removeSync(file);
  }
});

tkTest("a photo that cannot be loaded leaves no image behind", ({ app }) => {
  const before = census(app);
  assertThrows(() => tk.photo({ file: "/no/such/file.png" }), tk.TclError, "couldn't open");
  assertThrows(() => tk.photo({ data: fourPixels().encode().slice(0, 40) }), tk.TclError);
  assertEquals(census(app).images, before.images + 1);
});

tkTest("a refused file leaves a photo's pixels as they were", () => {
  const photo = tk.photo({ data: tk.photo({ width: 2, pixels: new Uint8Array(16).fill(255) }).encode() });
  photo.putPixels(PIXELS);
  assertThrows(() => photo.file = "/no/such/file.png", tk.TclError, "couldn't open");
  assertEquals(photo.getPixels(), PIXELS);
});

tkTest("a photo is painted, copied and blanked", () => {
  const [photo, copy] = [tk.photo(), tk.photo()];
  photo.put("steel blue", { to: [0, 0, 2, 1] });
  photo.put([["red", "#00ff00"]], { to: [0, 1] });
  copy.copy(photo, { zoom: [2, 3], shrink: true });
  assertEquals([copy.size(), copy.get(0, 0), copy.get(3, 5)], [[4, 6], [70, 130, 180], [0, 255, 0]]);
  copy.blank();
  assertEquals([copy.transparencyGet(0, 0), copy.width], [true, 4]);
});

tkTest("an image that only Tk uses survives the garbage collector", () => {
  const label = placed(tk.label({ image: fourPixels() }));
  globalThis.gc();
  assertEquals([label.image.getPixels(), label.image.inuse()], [PIXELS, true]);
});

tkTest("a disposed image is gone from Tk, and refuses use", ({ tcl }) => {
  const photo = fourPixels();
  const { name } = photo;
  const label = placed(tk.label({ image: photo }));
  photo[Symbol.dispose]();
  photo.delete();
  assertThrows(() => photo.size(), Error, "disposed of");
  assertThrows(() => label.image = photo, Error, "disposed of");
  assertStrictEquals(label.image, null);
  label.image = null;
  assert(!tcl.callAs({ list: "string" }, "image", "names").includes(name));
});

tkTest("a widget whose image was disposed of can still be changed", () => {
  for (const make of [tk.label, tk.ttk.label, tk.button]) {
    const photo = fourPixels();
    const label = placed(make({ image: photo }));
    photo.delete();
    label.text = "still here";
    assertEquals([label.text, label.image], ["still here", null]);
  }
});

tkTest("a script's image has an object too", ({ tcl }) => {
  tcl.eval("label .l -image [image create photo mine -width 3 -height 4]");
  assertEquals([tk.wrap(".l").image.name, tk.wrap(".l").image.size()], ["mine", [3, 4]]);
});

tkTest("changing a named font changes the widgets that use it", () => {
  const font = tk.font({ family: "Helvetica", size: 10 });
  const label = placed(tk.label("Some text", { font }));
  const [width, measured] = [label.winfo.reqwidth(), font.measure("Some text")];
  font.size = 30;
  label.updateLayout();
  assertEquals(label.winfo.reqwidth() - width, font.measure("Some text") - measured);
  assertGreater(label.winfo.reqwidth(), width);
  assertEquals(
    [typeof font.metrics().linespace, font.metrics().fixed, font.actual().underline],
    ["number", false, false],
  );
});

tkTest("a font measures text that looks like an option", () => {
  const font = tk.font("TkFixedFont");
  assertEquals(font.measure("-displayof"), 10 * font.measure("x"));
});

tkTest("a font is found by name, copied, or written in place", ({ tcl }) => {
  const bold = tk.font("TkDefaultFont", { weight: "bold" });
  assertEquals(
    [bold.weight, bold.size, tk.font("TkDefaultFont").weight],
    ["bold", tk.font("TkDefaultFont").actual().size, "normal"],
  );
  const label = placed(tk.label({ font: { family: "DejaVu Sans", slant: "italic" } }));
  assertEquals(tcl.callAs("string", "font", "actual", label.font, "-slant"), "italic");
  assertThrows(() => label.font = { sise: 9 }, tk.TclError, "-sise");
  assertThrows(() => tk.font("absent"), tk.TclError, "doesn't exist");
  assert(tk.font.names().includes(bold.name) && tk.font.families().length > 0);
});

tkTest("a style has settings, a map and lookups", () => {
  const { style } = tk.ttk;
  style.configure("Big.TButton", { foreground: "steel blue", padding: [20, 10], font: { size: 20 } });
  style.map("Big.TButton", { foreground: [["disabled", "light gray"], [["active", "!pressed"], "red"]] });
  assertEquals(style.configure("Big.TButton").padding, "20 10");
  assertEquals(style.map("Big.TButton"), { foreground: [["disabled", "light gray"], ["active !pressed", "red"]] });
  assertEquals([[], "active"].map((states) => style.lookup("Big.TButton", "foreground", states)), [
    "steel blue",
    "red",
  ]);
  assertStrictEquals(style.lookup("Big.TButton", "absent"), null);
  const [big, plain] = [placed(tk.ttk.button("a", { style: "Big.TButton" })), placed(tk.ttk.button("a"))];
  assertGreater(big.winfo.reqheight(), plain.winfo.reqheight());
});

tkTest("a style's layout is read, and can use an element of images", () => {
  const { style } = tk.ttk;
  const layout = style.layout("TButton");
  style.layout("Copy.TButton", layout);
  assertEquals(style.layout("Copy.TButton"), layout);
  style.elementCreate("Dot", "image", [tk.photo({ width: 33, height: 44 }), "active", fourPixels()], { sticky: "" });
  style.layout("Dot.TLabel", [{ element: "Dot" }]);
  assertEquals(placed(tk.ttk.label({ style: "Dot.TLabel" })).winfo.reqheight(), 44);
  assert(style.elementNames().includes("Dot") && style.elementOptions("label").includes("text"));
});

tkTest("a theme is made, filled and used", () => {
  const { style } = tk.ttk;
  style.themeCreate("mine", { parent: "clam" });
  style.themeSettings("mine", () => style.configure(".", { background: "pink" }));
  assert(style.lookup(".", "background") !== "pink");
  style.themeUse("mine");
  assertEquals([style.themeUse(), style.lookup(".", "background")], ["mine", "pink"]);
});

tkTest("a themed widget's state flags are read, set and tested", () => {
  const button = placed(tk.ttk.button());
  button.stateFlags(["disabled", "pressed"]);
  button.stateFlags("!pressed");
  assertEquals(
    [button.stateFlags(), button.instate(["disabled", "!pressed"]), button.instate("focus")],
    [["disabled"], true, false],
  );
});
