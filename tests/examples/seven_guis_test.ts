// The seven tasks of 7GUIs, each held to its description.

import { assert, assertEquals } from "@std/assert";
import * as tk from "../../mod.ts";
import { answerDialog, click, closeWindow, drag, find, findAll, press, type, waitFor } from "../../tk/testing.ts";
import { tkTest } from "../support/app.ts";
import { cellsOf, middleOfCell } from "../tk/table/support.ts";

function taskTest(name, body) {
  tkTest(`7GUIs: ${name}`, async () => {
    await import(`../../examples/7guis/${name}.ts`);
    const win = tk.wrap(".");
    await body({
      win,
      button: (text) => find(win, { kind: "ttk.button", text }),
      all: (kind) => findAll(win, { kind }),
    });
  });
}

const replace = (field, text) => type(field, text, { replace: true });

taskTest("counter", async ({ button, all }) => {
  await click(button("Count"), { count: 2 });
  assertEquals(all("ttk.label")[0].text, "2");
});

taskTest("temperature", async ({ all }) => {
  const [celsius, fahrenheit] = all("ttk.entry");
  await type(celsius, "-40.");
  assertEquals([celsius.current, fahrenheit.current], ["-40.", "-40"]);
  await replace(fahrenheit, "212x");
  assertEquals(celsius.current, "100");
});

taskTest("flight_booker", async ({ button, all }) => {
  const [[out, back], book] = [all("dateentry"), button("Book")];
  assertEquals([back.disabled, book.disabled], [true, false]);
  await click(all("ttk.combobox")[0], { text: "return flight" });
  await replace(out, "2027-03-04");
  await replace(back, "2027-03-03");
  assert(book.disabled);
  await replace(back, "soon");
  assert(book.disabled);
  await replace(back, "2027-03-04");
  await click(book);
  assertEquals((await answerDialog("OK")).message, "You have booked a return flight from 2027-03-04 to 2027-03-04.");
});

taskTest("timer", async ({ win, button, all }) => {
  const [[bar], [slider]] = [all("ttk.progressbar"), all("ttk.scale")];
  slider.current = 0.3;
  await click(button("Reset"));
  await waitFor(() => bar.current === 1 && find(win, { text: "0.3 s" }));
  slider.current = 30;
  await waitFor(() => bar.current > 0.011 && bar.current < 1);
});

taskTest("crud", async ({ button, all }) => {
  const [[table], [prefix, name, surname]] = [all("table"), all("ttk.entry")];
  assert(button("Update").disabled && button("Delete").disabled);
  await click(table, { text: "Emil" });
  await replace(name, "Eva");
  await click(button("Update"));
  await replace(surname, "Mayer");
  await click(button("Create"));
  await type(prefix, "m");
  assertEquals([cellsOf(table), button("Delete").disabled], [[["Mustermann", "Max"], ["Mayer", "Eva"]], true]);
  await click(table, { text: "Max" });
  await click(button("Delete"));
  await replace(prefix, "");
  assertEquals(cellsOf(table), [["Emil", "Eva"], ["Mayer", "Eva"]]);
});

taskTest("circle_drawer", async ({ win, button, all }) => {
  const [canvas] = all("canvas");
  const radii = () =>
    canvas.findWithtag("all").filter(({ state }) => state !== "hidden").map((circle) => circle.coords())
      .map(([left, , right]) => (right - left) / 2);
  for (const at of [[50, 50], [55, 50], [150, 50]]) await click(canvas, { at });
  assertEquals(radii(), [20, 20]);
  await click(canvas, { at: [50, 50], button: 3 });
  await click(find(win, { kind: "menuentry" }));
  const slider = await waitFor(() => find(win, { kind: "ttk.scale" }));
  await drag(slider, { at: slider.coords(), by: [60, 0] });
  const [adjusted] = radii();
  await closeWindow(slider.parentWidget);
  await click(button("Undo"));
  assertEquals([adjusted > 30, radii()], [true, [20, 20]]);
  await click(button("Undo"));
  assertEquals(radii(), [20]);
  await click(button("Redo"), { count: 2 });
  assertEquals([radii(), button("Redo").disabled], [[adjusted, 20], true]);
});

taskTest("cells", async ({ win, all }) => {
  const [table] = all("table");
  await press(table, "Down F2");
  await type(win, "1\t=A0/2\t=sum(A0:B1)*2\t=D0\t=[exec ls]\n");
  assertEquals(cellsOf(table)[0].slice(0, 6), ["0", "1", "0.5", "3", "#ERROR", "#ERROR"]);
  await click(table, { at: middleOfCell(table, 1, 1), count: 2 });
  await type(win, "10\n");
  await click(table, { text: "23", count: 2 });
  assertEquals(find(table, { kind: "ttk.entry" }).current, "=sum(A0:B1)*2");
});
