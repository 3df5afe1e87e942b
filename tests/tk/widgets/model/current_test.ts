import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { placed, shown, update } from "../support.ts";

const { ttk } = tk;
const FIELDS = {
  entry: tk.entry,
  spinbox: tk.spinbox,
  ttkEntry: ttk.entry,
  ttkSpinbox: ttk.spinbox,
  combo: ttk.combobox,
};

/** The values that a widget reports from now on. */
function changesOf(widget) {
  const values = [];
  widget.onChange((value) => values.push(value));
  return values;
}

for (const [name, make] of Object.entries({ ...FIELDS, text: tk.text })) {
  const start = name === "text" ? "1.0" : 0;

  tkTest(`${name}: current is the text, in any state`, () => {
    const field = make({ current: "007", state: "disabled" });
    assertEquals([field.current, placed(field).current], ["007", "007"]);
    field.current = "1.10";
    assertEquals([field.current, field.state], ["1.10", "disabled"]);
    assertThrows(() => field.current = {}, TypeError, "is not a string");
  });

  tkTest(`${name}: onChange reports each change once, whoever makes it`, ({ tcl }) => {
    const field = make({ current: "a" });
    const values = changesOf(field);
    placed(field).current = "b";
    field.current = "b";
    field.insert("end", "c");
    tcl.call(field.path, "delete", start);
    assertEquals(values, ["b", "bc", "c"]);
  });

  tkTest(`${name}: a listener that is added later leaves the text alone, and can be removed`, () => {
    const field = placed(make({ current: "a" }));
    const selves = [];
    const listener = field.onChange(function () {
      selves.push(this);
    });
    assertEquals([field.current, selves.length], ["a", 0]);
    field.current = "b";
    listener[Symbol.dispose]();
    field.current = "c";
    assertEquals([selves.length, selves[0] === field], [1, true]);
  });

  tkTest(`${name}: a listener may set the value`, () => {
    const field = placed(make({ current: "" }));
    field.onChange((text) => field.current = text.toUpperCase());
    field.insert("end", "abc");
    assertEquals(field.current, "ABC");
  });
}

tkTest("a text's undo is reported, and its first content is no step to undo", () => {
  const text = placed(tk.text("a", { undo: true }));
  assertEquals([text.editCanundo(), text.editModified()], [false, false]);
  const values = changesOf(text);
  text.insert("end", "b");
  text.editUndo();
  assertEquals(values, ["ab", "a"]);
});

tkTest("an edit through a peer is reported", () => {
  const text = placed(tk.text("a"));
  const values = changesOf(text);
  placed(text.peerCreate()).insert("end", "b");
  assertEquals(values, ["ab"]);
});

tkTest("a spinbox keeps its content when it has a range or choices", () => {
  const boxes = [
    tk.spinbox("5", { from: 1, to: 9 }),
    tk.spinbox("b", { values: ["a", "b"] }),
    tk.spinbox({ from: 3, to: 9 }),
  ];
  assertEquals(boxes.map((box) => placed(box).current), ["5", "b", "3"]);
});

tkTest("a spinbox's command gets the text and the direction", () => {
  const calls = [];
  placed(tk.spinbox("5", { from: 1, to: 9, command: (...args) => calls.push(args) })).invoke("buttonup");
  assertEquals(calls, [["6", "up"]]);
});

tkTest("a combobox's currentIndex is null while its text is none of the values", () => {
  const box = placed(ttk.combobox(["a", "b"]));
  assertStrictEquals(box.currentIndex(), null);
  box.currentIndex(1);
  assertEquals([box.current, box.currentIndex()], ["b", 1]);
});

for (const [name, make] of Object.entries({ scale: tk.scale, ttkScale: ttk.scale })) {
  tkTest(`${name}: current is a number in its range, and setting it does not call command`, () => {
    const calls = [];
    const scale = shown(make({ from: 10, to: 50, current: 20, command: (value) => calls.push(value) }));
    const values = changesOf(scale);
    assertStrictEquals(scale.current, 20);
    scale.current = 99;
    update();
    scale.set(30);
    update();
    assertEquals([values, calls], [[50, 30], [30]]);
    assertThrows(() => scale.current = NaN, TypeError, "finite number");
  });

  tkTest(`${name}: it starts at its from`, () => {
    const scale = make({ from: 10, to: 50 });
    assertEquals([scale.current, placed(scale).current], [10, 10]);
  });
}

tkTest("a progress bar's current follows its steps", () => {
  const bar = placed(ttk.progressbar({ current: 2.5 }));
  const values = changesOf(bar);
  bar.step(10);
  bar.value = 40;
  assertEquals([values, bar.current], [[12.5, 40], 40]);
});

const inMenu = (entry) => placed(tk.menubutton({ menu: tk.menu([entry]) })) && entry;
const entryOf = (type) => (label, options) => tk.menuentry(label, { ...options, type });
const FAMILIES = [
  ["classic", tk.checkbutton, tk.radiobutton, placed],
  ["themed", ttk.checkbutton, ttk.radiobutton, placed],
  ["menu", entryOf("checkbutton"), entryOf("radiobutton"), inMenu],
];

for (const [family, checkbutton, radiobutton, realise] of FAMILIES) {
  tkTest(`a ${family} checkbutton is 1 or 0, takes booleans, and reports changes`, () => {
    const check = checkbutton("a", { current: true, onvalue: "yes", offvalue: "no" });
    const values = changesOf(check);
    assertStrictEquals(realise(check).current, 1);
    check.invoke();
    check.current = true;
    check.current = 1;
    assertEquals(values, [0, 1]);
    assertThrows(() => check.current = "yes", TypeError, "1, 0 or a boolean");
  });

  tkTest(`a ${family} checkbutton stays on when its onvalue changes`, () => {
    const check = realise(checkbutton("a", { current: 1 }));
    check.onvalue = "yes";
    assertStrictEquals(check.current, 1);
  });

  tkTest(`${family} checkbuttons with one text are independent`, () => {
    const [a, b] = [realise(checkbutton("same")), realise(checkbutton("same"))];
    a.invoke();
    assertEquals([a.current, b.current], [1, 0]);
  });

  tkTest(`a ${family} radio group gives its values as they were given`, () => {
    const first = radiobutton("a", { value: 1 });
    const group = [first, ...["1", "", false, "007"].map((value) => radiobutton("b", { master: first, value }))];
    group.forEach(realise);
    const values = changesOf(first);
    for (const member of group) member.invoke();
    first.current = "1";
    group[2].current = null;
    assertEquals(values, [1, "1", "", false, "007", "1", null]);
    assertThrows(() => first.current = "z", RangeError, "the values of the radio group are");
  });

  tkTest(`a ${family} radio group can be told of a choice that joins later, and outlives its master`, () => {
    const a = radiobutton("a", { current: "b" });
    const b = radiobutton("b", { master: a });
    assertEquals([realise(a).current, realise(b).current], ["b", "b"]);
    a.destroy();
    realise(radiobutton("c", { master: b })).invoke();
    assertEquals(b.current, "c");
  });
}

tkTest("one radio group can have widgets and menu entries", () => {
  const button = placed(ttk.radiobutton("a"));
  const entry = inMenu(tk.menuentry("b", { type: "radiobutton", master: button }));
  button.invoke();
  assertEquals([entry.current, button.instate("selected")], ["a", true]);
  entry.invoke();
  assertEquals([button.current, button.instate("selected")], ["b", false]);
  assertThrows(() => tk.radiobutton("c", { master: tk.label() }), TypeError, "is not a radiobutton");
});

tkTest("clicks and values that are kept for later count in the order in which they came", () => {
  const [a, check] = [tk.radiobutton("a"), tk.checkbutton()];
  const b = tk.radiobutton("b", { master: a });
  b.invoke();
  a.current = "a";
  check.invoke();
  check.toggle();
  tk.main([a, b, check]);
  assertEquals([a.current, check.current], ["a", 0]);
});

tkTest("themed buttons that are off are not drawn as half chosen", () => {
  for (const button of [ttk.checkbutton(), ttk.radiobutton()]) assertEquals(placed(button).stateFlags(), []);
});

tkTest("select, deselect and toggle do not call command", () => {
  const command = () => assertEquals("called", "not called");
  const [check, radio] = [placed(tk.checkbutton({ command })), placed(tk.radiobutton("a", { command }))];
  const [checks, radios] = [changesOf(check), changesOf(radio)];
  for (const action of ["select", "deselect", "toggle"]) check[action]();
  for (const action of ["select", "deselect"]) radio[action]();
  assertEquals([checks, radios], [[1, 0, 1], ["a", null]]);
});

for (const [name, make] of Object.entries(FIELDS)) {
  tkTest(`${name}: a function validates each edit, and stays on after a refusal`, () => {
    const [edits, refused] = [[], []];
    const field = placed(make({
      current: "not digits",
      validate: "key",
      validatecommand: (text, edit) => edits.push(edit) && /^\d*$/.test(text),
      invalidcommand: (text) => refused.push(text),
    }));
    field.current = "also not";
    field.current = "007";
    field.insert(1, "x");
    field.delete(0);
    assertEquals([field.current, field.validate, refused], ["07", "key", ["0x07"]]);
    assertEquals(edits, [
      { action: "insert", index: 1, text: "x", previous: "007", reason: "key" },
      { action: "delete", index: 0, text: "0", previous: "007", reason: "key" },
    ]);
    assertStrictEquals(field.runValidation(), true);
  });

  tkTest(`${name}: a validator that throws, or is async, refuses the edit and is reported`, ({ errors }) => {
    const field = placed(make({ current: "", validate: "key", validatecommand: () => JSON.parse("{") }));
    field.insert(0, "a");
    field.validatecommand = () => Promise.resolve(true);
    field.insert(0, "b");
    assertEquals([field.current, field.validate], ["", "key"]);
    assertEquals(errors.splice(0).map(({ name }) => name), ["SyntaxError", "TypeError"]);
  });
}
