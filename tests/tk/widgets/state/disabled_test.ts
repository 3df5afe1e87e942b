import { signal } from "@preact/signals-core";
import { assertEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { MODELS, subjectOf } from "../subjects.ts";
import { generateClick, placed, shown } from "../support.ts";

const { ttk } = tk;

tkTest("every widget and menu entry with a state has disabled, which agrees with that state", () => {
  for (const model of MODELS.filter(({ id, isWidget }) => isWidget || id.startsWith("menuentry."))) {
    const hasOption = model.options.some(({ name }) => name === "state");
    if (!hasOption && !model.id.startsWith("ttk.")) continue;
    const disabled = signal(true);
    const [made] = subjectOf(model, { disabled });
    const state = () => [made.disabled, hasOption ? made.state === "disabled" : made.instate("disabled")];
    assertEquals(state(), [true, true], model.id);
    disabled.value = false;
    assertEquals(state(), [false, false], model.id);
  }
});

tkTest("a read-only field is read-only again when it is enabled, however the two were given", () => {
  const both = { disabled: true, state: "readonly" };
  const [early, late] = [ttk.combobox(), placed(tk.entry())];
  early.configure(both);
  late.configure(both);
  for (const field of [placed(ttk.combobox(both)), placed(early), late]) {
    assertEquals(field.state, "disabled");
    field.disabled = true;
    field.disabled = false;
    assertEquals(field.state, "readonly");
  }
});

tkTest("disabled sees the state flag of a themed widget, and clears it", () => {
  const button = placed(ttk.button());
  button.stateFlags("disabled");
  assertEquals(button.disabled, true);
  button.disabled = false;
  assertEquals(button.instate("disabled"), false);
  assertThrows(() => button.disabled = "yes", TypeError, "is not a boolean");
});

tkTest("a disabled treeview ignores clicks", () => {
  const tree = ttk.treeview({ disabled: true });
  const row = tree.insert("", "end");
  const [x, y] = shown(tree).bbox(row);
  generateClick(tree, x + 50, y + 5);
  assertEquals(tree.selection(), []);
  tree.disabled = false;
  // At the same point it would be a double click.
  generateClick(tree, x + 90, y + 5);
  assertEquals(tree.selection(), [row]);
});
