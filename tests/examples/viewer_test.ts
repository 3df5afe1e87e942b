import { assert, assertEquals, assertMatch, assertRejects } from "@std/assert";
import { Buffer } from "node:buffer";
import { DatabaseSync } from "node:sqlite";
import { viewer } from "../../examples/viewer.ts";
import { readSheet } from "../../examples/viewer/sheet.ts";
import * as tk from "../../mod.ts";
import { answerDialog, click, find, press, type, waitFor } from "../../tk/testing.ts";
import { allRows, cellsOf } from "../tk/table/support.ts";
import { folderTest } from "./support.ts";

const PEOPLE = 'Name,Score,Note\nZoë,10.5,"a, ""b"""\nJosé,-7,\nAnn,9,"two\nlines"\n';
const TITLES = ["Name", "Score", "Note"];
const ROWS = [["Zoë", "10.5", 'a, "b"'], ["José", "-7"], ["Ann", "9", "two\nlines"]];
const LONG = { timeout: 30_000 };

const parted = (separator) => PEOPLE.replace(/,(?! )/g, separator);

async function read(content, choice) {
  const path = Deno.makeTempFileSync({ suffix: ".csv" });
  try {
    Deno.writeFileSync(path, Buffer.from(content));
    return await readSheet(path, { choice, progress: () => Promise.resolve() });
  } finally {
    Deno.removeSync(path);
  }
}

/** The cells of a file's only column, in the order that a table sorts them in, and the notes. */
async function sortedColumn(cells) {
  const { columns: [{ sortedBy }], rows, notes } = await read(
    ["Value\tOther", ...cells.map((c) => `${c}\tx`)].join("\n"),
  );
  const table = tk.table({ columns: [{ key: sortedBy }], rows });
  table.sort(sortedBy);
  return [allRows(table).map(([cell]) => cell), notes];
}

Deno.test("a CSV file gives the same table however it was saved", async () => {
  const utf16 = (text) => Buffer.from(text, "utf16le");
  const files = {
    plain: PEOPLE,
    "a byte-order mark": `\ufeff${PEOPLE}`,
    "UTF-16": utf16(`\ufeff${PEOPLE}`),
    "UTF-16 with the high byte first": utf16(`\ufeff${PEOPLE}`).swap16(),
    "UTF-16 with no mark": utf16(PEOPLE),
    "Excel's Unicode text": utf16(`\ufeff${parted("\t")}`),
    semicolons: parted(";"),
    bars: parted("|"),
    "a declared separator": `sep=;\r\n${parted(";")}`,
    "spaces after the commas": parted(", "),
    "mixed line ends": PEOPLE.replace("\n", "\r\n").replace("-7,\n", "-7,\r").trimEnd(),
    "empty rows": `\n${PEOPLE.replace("José", "  \n,,\nJosé")},,\n\n`,
    "an empty last column": PEOPLE.replace(/(?<!two)\n/g, ",\n"),
    "accents apart": PEOPLE.normalize("NFD"),
  };
  for (const [name, content] of Object.entries(files)) {
    const { columns, rows, notes } = await read(content);
    assertEquals([columns.map(({ title }) => title), rows, notes], [TITLES, ROWS, []], name);
  }
});

Deno.test("what is guessed or left out is named", async () => {
  const western = await read(Buffer.from(PEOPLE, "latin1"));
  assertEquals([western.rows, western.chosen], [ROWS, "windows-1252"]);
  assertMatch(western.notes[0], /^Line 2 is not UTF-8/);
  const stray = await read(Buffer.concat([Buffer.from(`${PEOPLE}Éa,1\nB`), Buffer.of(0xe9)]));
  assertEquals([stray.rows.slice(0, 3), stray.rows.at(-1)], [ROWS, ["B\ufffd"]]);
  assertMatch(stray.notes[0], /^Line 7 is not UTF-8/);
  const titled = await read(`Scores of 2026\n\n${PEOPLE}`);
  assertEquals([titled.rows, titled.notes], [ROWS, ["Left out above the table: Scores of 2026"]]);
  assertMatch((await read("a,b;c\nd,e;f\n")).notes[0], /^Both ";" and "," could part the cells/);
  assertMatch((await read("a,b\n1,2\n3,4,5\n6,7\n")).notes[0], /^Row 2 has more cells than there are titles/);
  assertEquals((await read("1,2\n3,4\n")).rows, [["1", "2"], ["3", "4"]]);
  assertEquals((await read("Price\n1,5\n20\n3,25\n")).rows.map(([cell]) => cell), ["1,5", "20", "3,25"]);
});

Deno.test("what cannot be read is refused with the cause", async () => {
  await assertRejects(() => read(" \n"), Error, "It is empty");
  await assertRejects(() => read('a,b\n1,"2\n3,4\n'), Error, "A quote in row 2 is never closed");
  await assertRejects(() => read([0xff, 0xfe, 0, 0, 97, 0, 0, 0]), Error, "UTF-32");
  await assertRejects(() => read("PK\x03\x04\x14\0\x06\0\x08\0"), Error, "neither text nor an SQLite database");
});

Deno.test("numbers and dates sort by what they mean, or the doubt is named", async () => {
  const columns = [
    ["-2,5", "9", "10,25", "1.234,5"],
    ["(30)", "5-", "−1", "$9.5", "1,234.50", "1 000 000"],
    ["31.12.2023", "01.02.2024", "2.2.2024"],
    ["12/31/2023", "2/1/2024", "10/1/2024"],
    ["5 Dec 2023", "31 Jan 2024", "2 Apr 2024"],
  ];
  for (const cells of columns) assertEquals(await sortedColumn(cells.toReversed()), [cells, []]);
  assertMatch((await sortedColumn(["1.234", "5"]))[1][0], /^In Value, 1.234 could be thousands or a fraction/);
  assertMatch((await sortedColumn(["01/02/2024"]))[1][0], /could have the day or the month first/);
});

async function opened(path) {
  const win = viewer(path);
  await waitFor(() => find(win, { text: /^\d.* rows$/ }), LONG);
  return { win, table: find(win, { kind: "table" }), status: find(win, { text: /^\d.* rows$/ }) };
}

folderTest("the viewer sorts, filters and copies, by mouse and by keys", async ({ folder }) => {
  Deno.writeTextFileSync(`${folder}/people.csv`, PEOPLE);
  const { win, table, status } = await opened(`${folder}/people.csv`);
  await click(table, { text: "Score" });
  assertEquals([win.title(), cellsOf(table).map(([name]) => name)], ["people.csv - Viewer", ["José", "Ann", "Zoë"]]);
  await press(win, "Control-f");
  await type(win, "JOS");
  assertEquals(status.text, "1 of 3 rows");
  await press(win, "Down Down Control-c");
  assertEquals(tk.clipboard.get(), "José\t-7\t");
  await press(win, "Escape");
  assertEquals(status.text, "3 of 3 rows");
});

folderTest("the user chooses the encoding of a file that does not tell it", async ({ folder }) => {
  Deno.writeFileSync(`${folder}/a.csv`, Uint8Array.of(...Buffer.from("Word,N\n"), 0xc4, 0xe0, ...Buffer.from(",1\n")));
  const { win, table } = await opened(`${folder}/a.csv`);
  const note = find(win, { text: /not UTF-8/ });
  assert(note.visible);
  await click(find(win, { kind: "ttk.combobox" }), { text: "windows-1251" });
  await waitFor(() => cellsOf(table)[0][0] === "Да" && !note.visible, LONG);
});

folderTest("the viewer shows each table of a database", async ({ folder }) => {
  {
    using db = new DatabaseSync(`${folder}/shop.db`);
    db.exec(
      `CREATE TABLE "a ""b" (id, "2" BLOB); INSERT INTO "a ""b" VALUES (9007199254740993, x'0102'), (NULL, 'text');
      CREATE VIEW later AS SELECT 1.5 AS price`,
    );
  }
  const { win, table } = await opened(`${folder}/shop.db`);
  assertEquals(cellsOf(table), [["9007199254740993", "(2 bytes)"], ["", "text"]]);
  await click(find(win, { kind: "ttk.combobox" }), { text: "later" });
  await waitFor(() => table.columns[0].title === "price", LONG);
  assertEquals(cellsOf(table), [["1.5"]]);
});

folderTest("a file that fails, or is cancelled half way, leaves the table as it was", async ({ folder }) => {
  const path = `${folder}/a.csv`;
  Deno.writeTextFileSync(path, PEOPLE);
  const { win, table } = await opened(path);
  Deno.writeTextFileSync(path, "");
  await press(win, "F5");
  assertEquals((await answerDialog("OK", LONG)).detail, "It is empty.");
  Deno.writeTextFileSync(path, `a,b\n${"some text,12345\n".repeat(2_000_000)}`);
  await press(win, "F5");
  const progress = find(win, { kind: "ttk.progressbar" });
  await waitFor(() => progress.current > 0, LONG);
  await click(find(win, { kind: "ttk.button", text: "Cancel" }));
  await waitFor(() => !progress.winfo.viewable(), LONG);
  assertEquals([progress.current < 1, table.length], [true, 3]);
});
