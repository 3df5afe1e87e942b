import { signal } from "@preact/signals-core";
import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../mod.ts";
import { DateText } from "../../../tk/dateentry/date_text.ts";
import { click, find, findAll, press, type } from "../../../tk/testing.ts";
import { census, tkTest } from "../../support/app.ts";

const date = (text) => Temporal.PlainDate.from(text);
const calendarsOf = (field) => findAll(field, { kind: "toplevel" });
const arrowOf = (field) => ({ at: [field.winfo.width() - 8, field.winfo.height() >> 1] });

function shown(options, beside = []) {
  const [field, changes] = [tk.dateentry({ locale: "en-GB", current: date("2027-01-31"), ...options }), []];
  field.onChange((value) => changes.push(value?.toString() ?? null));
  const win = tk.main([field, ...beside], { geometry: "300x100+20+20" }).show();
  tk.interpreter().eval("update");
  return { field, changes, win, text: () => tk.interpreter().callAs("string", field.path, "get") };
}

Deno.test("each locale has its own order, and reads back what it writes", () => {
  const day = date("2027-01-31");
  const texts = { "en-US": "01/31/2027", "en-GB": "31/01/2027", de: "31.01.2027", ja: "2027/01/31", sv: "2027-01-31" };
  for (const [locale, text] of Object.entries(texts)) assertEquals(new DateText(locale).write(day), text);
  for (const locale of [...Object.keys(texts), "ar-EG", "fa", "th", "he", "ko", "hu", "bg", "hr", "my", "zh", "fi"]) {
    const text = new DateText(locale);
    for (const each of [day, date("0033-12-01")]) {
      assertEquals(String(text.read(text.write(each))), String(each), locale);
    }
    assertEquals(String(text.read("2027-01-31")), "2027-01-31", locale);
  }
});

Deno.test("a date may be typed loosely, but must be whole and real", () => {
  const text = new DateText("de");
  for (const given of ["1.2.2027", " 1 2 2027 ", "01/02/2027", "１.２.２０２７"]) {
    assertEquals(String(text.read(given)), "2027-02-01", given);
  }
  for (const given of ["", "1.2.27", "1.2.202", "29.2.2027", "1.13.2027", "1.2.2027x", "1.2.2027.4", "001.2.2027"]) {
    assertEquals(text.read(given), null, given);
  }
});

tkTest("current is the date typed, or null while there is none", async () => {
  const other = tk.ttk.entry();
  const { field, changes, text } = shown({}, [other]);
  assertEquals([text(), field.placeholder, field.kind], ["31/01/2027", "dd/mm/yyyy", "dateentry"]);
  assertStrictEquals(field.current, field.current);
  await type(field, "1/2/2028\t", { replace: true });
  assertEquals([changes, text()], [[null, "2028-02-01"], "01/02/2028"]);
  await type(field, "30/2/2028\t", { replace: true });
  const isMarked = () => tk.interpreter().callAs("boolean", field.path, "instate", "invalid");
  assertEquals([field.current, text(), isMarked()], [null, "30/2/2028", true]);
  field.current = null;
  assertEquals([text(), isMarked()], ["", false]);
});

tkTest("a click on the arrow opens the month, and a click on a day picks it", async () => {
  const { field, changes, win } = shown({ locale: "de" });
  await click(field, arrowOf(field));
  const labels = () => findAll(calendarsOf(field)[0], { kind: "ttk.label" }).map(({ text }) => text);
  assertEquals(labels().slice(0, 3), ["Januar 2027", "Mo", "Di"]);
  await click(find(win, { text: "›" }));
  await click(find(win, { text: "»" }));
  assertEquals([labels()[0], changes], ["Februar 2028", []]);
  const column = (text) => find(win, { text }).winfo.x();
  assertEquals(column("29"), column("Di"));
  await click(find(win, { text: "29" }));
  assertEquals([changes, calendarsOf(field), win.grabStatus()], [["2028-02-29"], [], "none"]);
});

tkTest("the keys work the calendar, and Escape closes only that", async () => {
  const { field, changes, win } = shown({ locale: "en-US" });
  const heard = [];
  for (const key of ["<Escape>", "<Return>"]) win.bind(key, () => heard.push(key));
  await press(field, "Down");
  assertEquals(findAll(calendarsOf(field)[0], { kind: "ttk.label" })[1].text, "Sun");
  await press(field, "Next Left Up Shift-Prior Return");
  await press(field, "Down Right Escape");
  assertEquals([changes, calendarsOf(field), heard], [["2026-02-20"], [], []]);
  await press(field, "F4 Home space");
  assert(field.current.equals(Temporal.Now.plainDateISO()));
});

tkTest("a dialog gets its grab back, and a disabled field opens nothing", async () => {
  const { field, win } = shown();
  win.grab();
  await press(field, "Down Return");
  assertEquals(win.grabStatus(), "local");
  field.state = "disabled";
  await click(field, arrowOf(field));
  assertEquals(calendarsOf(field), []);
});

tkTest("bad values are refused, and change nothing", () => {
  const { field, text } = shown();
  assertThrows(() => field.current = "2027-02-01", TypeError, "is neither a Temporal.PlainDate nor null");
  assertThrows(() => field.current = new Date(), TypeError, "is neither a Temporal.PlainDate nor null");
  assertThrows(() => field.current = date("+010000-01-01"), RangeError, "must be from 0 to 9999");
  assertThrows(() => field.locale = "de", TypeError, "only be given at creation");
  assertThrows(() => tk.dateentry({ locale: "no such" }), RangeError, `must be a tag such as "en-GB"`);
  assertEquals(text(), "31/01/2027");
});

tkTest("a field that is destroyed with its calendar open leaves no grab, and nothing else", async ({ app }) => {
  const win = tk.main([tk.label("Stays")]).show();
  async function round() {
    const field = tk.dateentry();
    win.add(field);
    await press(field, "Down");
    assertEquals(calendarsOf(field).length, 1);
    field.destroy();
  }
  await round();
  const before = census(app);
  await round();
  assertEquals([census(app), app.ask("string", "::grab", "current")], [before, ""]);
});

tkTest("current goes both ways with a store, and tells what the user changed", async () => {
  const [due, heard] = [signal(date("2027-01-31")), []];
  const { field, text } = shown({ current: due });
  field.onChange((value, { byUser }) => heard.push([String(value), byUser]));
  await type(field, "1/2/", { replace: true });
  assertEquals([due.value, text()], [null, "1/2/"]);
  await type(field, "2028");
  assertEquals([String(due.value), text()], ["2028-02-01", "1/2/2028"]);
  await press(field, "Down Right Return");
  due.value = date("2030-03-04");
  assertEquals(text(), "04/03/2030");
  assertEquals(heard, [["null", true], ["2028-02-01", true], ["2028-02-02", true], ["2030-03-04", false]]);
});
