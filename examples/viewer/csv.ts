// Reads CSV files as people save them: in any encoding, with any separator, and with titles and empty rows.

// deno-lint-ignore no-import-prefix
import { CsvError, type Options, parse } from "npm:csv-parse@7.0.3";
// deno-lint-ignore no-import-prefix
import { parse as parseAll } from "npm:csv-parse@7.0.3/sync";
import { isUtf8 } from "node:buffer";
import { finished } from "node:stream/promises";
import type { Reading, Sheet } from "./sheet.ts";
import { notationOf } from "./notation.ts";

const ENCODINGS = "utf-8 windows-1252 windows-1250 windows-1251 macintosh shift_jis gb18030 big5 euc-kr".split(" ");
const SEPARATORS = ["\t", ";", ",", "|"];
const PIECE = 64 * 1024;
const SAMPLE = 200;
const SYNTAX: Options = {
  record_delimiter: ["\r\n", "\n", "\r"],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
};

/** The encoding that the bytes themselves show, if any. With no mark, UTF-16 shows by the zero half of its line ends. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, 4).toHex();
  if (start === "fffe0000" || start === "0000feff") throw new Error("It is in UTF-32. Save it as UTF-8.");
  if (start.startsWith("fffe")) return "utf-16le";
  if (start.startsWith("feff")) return "utf-16be";
  const end = bytes.indexOf(10);
  if (bytes.length % 2 === 0 && bytes[end ^ 1] === 0 && bytes.indexOf(0) < end) {
    return end % 2 ? "utf-16be" : "utf-16le";
  }
  return isUtf8(bytes) ? "utf-8" : undefined;
}

/** The text of a file. Nothing in a file tells one code page from another, so that is left to the user. */
function decode(bytes: Uint8Array, choice?: string): { text: string } & Pick<Sheet, "notes" | "choices" | "chosen"> {
  const marked = markedEncoding(bytes);
  if (marked !== undefined) return { text: new TextDecoder(marked).decode(bytes), notes: [], choices: [], chosen: "" };
  const asUtf8 = new TextDecoder().decode(bytes);
  const firstBad = asUtf8.indexOf("\ufffd");
  const around = asUtf8.slice(Math.max(0, firstBad - PIECE), firstBad + PIECE).match(/[^\0-\x7f]/g)!;
  const isMostlyUtf8 = around.filter((char) => char === "\ufffd").length * 2 < around.length;
  const chosen = choice ?? (isMostlyUtf8 ? "utf-8" : "windows-1252");
  const line = asUtf8.slice(0, firstBad).split(/\r\n?|\n/).length;
  const notes = choice
    ? []
    : [`Line ${line} is not UTF-8. If letters look wrong, choose another encoding than ${chosen}.`];
  return {
    text: chosen === "utf-8" ? asUtf8 : new TextDecoder(chosen).decode(bytes),
    notes,
    choices: ENCODINGS,
    chosen,
  };
}

/** The number that occurs most often, or the largest of those. */
function commonest(numbers: number[]): number {
  return [...Map.groupBy(numbers, Number)].sort(([a, x], [b, y]) => y.length - x.length || b - a)[0]?.[0] ?? 0;
}

/** The separator that cuts the most of the first rows into the same number of cells. */
function separatorOf(text: string, notes: string[]): string {
  const fits = SEPARATORS.map((delimiter) => {
    const options = { ...SYNTAX, delimiter, to: SAMPLE, skip_empty_lines: true, skip_records_with_error: true };
    const rows: string[][] = parseAll(text.slice(0, 4 * PIECE), options);
    const width = commonest(rows.map(({ length }) => length));
    // A quote is left at the end of a cell if the separator that followed it was not taken for one.
    const whole = rows.filter((row) => row.length === width && !row.some((cell) => /^".*"[\t;,|]|[\t;,|]"/.test(cell)));
    // One column of numbers such as 1,5 has a title with no comma.
    const isOneColumn = rows[0]?.length === 1 &&
      rows.slice(1).every((row) => /^-?\d+(,\d+)?$/.test(row.join(delimiter)));
    return { delimiter, width, rows: width > 1 && !isOneColumn ? whole.length : 0 };
  }).sort((a, b) => b.rows - a.rows);
  const [best, second] = fits;
  if (best.rows > 0 && second.rows === best.rows) {
    const [one, other] = [best, second].map(({ delimiter }) => JSON.stringify(delimiter));
    notes.push(`Both ${one} and ${other} could part the cells. For ${other}, add a first line sep=${second.delimiter}`);
  }
  return best.rows > 0 ? best.delimiter : "\t";
}

/** The rows that are not empty. */
async function parseRows(text: string, delimiter: string, progress: Reading["progress"]): Promise<string[][]> {
  const rows: string[][] = [];
  const parser = parse({ ...SYNTAX, delimiter }).on("data", (row: string[]) => {
    const cells = row.map((cell) => cell.trim().normalize());
    while (cells.at(-1) === "") cells.pop();
    if (cells.length > 0) rows.push(cells);
  });
  const failure = finished(parser).catch((error) => error);
  // Bytes can be cut anywhere, where a piece of text might end in half an emoji.
  const bytes = new TextEncoder().encode(text);
  for (let at = 0; at < bytes.length && !parser.destroyed; at += PIECE) {
    parser.write(bytes.subarray(at, at + PIECE));
    await progress(at / bytes.length);
  }
  parser.end();
  const error = await failure;
  if (error instanceof CsvError && error.code === "CSV_QUOTE_NOT_CLOSED") {
    throw new Error(`A quote in row ${rows.length + 1} is never closed.`);
  }
  if (error) throw error;
  return rows;
}

/** Takes the row of titles out of the rows, along with any heading of the file that stands above it. */
function takeTitles(rows: string[][], notes: string[]): string[] {
  const filled = rows.slice(0, SAMPLE).map((row) => row.filter(Boolean).length);
  const usual = commonest(filled);
  const above = rows.splice(0, filled.findIndex((count, at) => 2 * count > usual || rows[at][0] === ""));
  if (above.length > 0) notes.push(`Left out above the table: ${above.flat().join(" ").slice(0, 200)}`);
  if (!rows[0].every((cell) => /^[-+\d.,]*$/.test(cell))) return rows.shift()!;
  notes.push("The first row has only numbers, so it is not taken for titles.");
  return [];
}

/** Reads a file of rows whose cells are parted by tabs, semicolons, commas or bars. */
export async function readCsv(path: string, { choice, progress }: Reading): Promise<Sheet> {
  const { text: whole, notes, ...encodings } = decode(await Deno.readFile(path), choice);
  // deno-lint-ignore no-control-regex
  if ((whole.slice(0, PIECE).match(/[\0-\x08]/g)?.length ?? 0) > Math.min(whole.length, PIECE) / 50) {
    throw new Error("It is neither text nor an SQLite database. Export a spreadsheet as CSV first.");
  }
  // Excel reads the separator from such a line. It is blanked, so that the others keep their numbers.
  const [declaration = "", declared] = /^"?sep=(.)"?(?=[\r\n])/i.exec(whole) ?? [];
  const text = whole.slice(declaration.length);
  const rows = await parseRows(text, declared ?? separatorOf(text, notes), progress);
  if (rows.length === 0) throw new Error("It is empty.");
  const titles = takeTitles(rows, notes);
  const width = rows.reduce((most, row) => Math.max(most, row.length), titles.length);
  if (titles.length > 0 && width > titles.length) {
    const first = rows.findIndex((row) => row.length > titles.length) + 1;
    notes.push(
      `Row ${first} has more cells than there are titles. A separator in a cell needs quotes around the cell.`,
    );
  }

  const sheet: Sheet = { columns: [], rows, notes, ...encodings };
  for (let at = 0, spare = width; at < width; at++) {
    const title = titles[at] || `Column ${at + 1}`;
    const { isNumeric, keyOf, doubt } = notationOf(rows, at);
    if (doubt) notes.push(`In ${title}, ${doubt}.`);
    const sortedBy = keyOf ? spare++ : at;
    for (let index = 0; keyOf && index < rows.length; index++) {
      sheet.rows[index][sortedBy] = keyOf(rows[index][at] ?? "");
      if (index % 10_000 === 0) await progress(1);
    }
    sheet.columns.push({ title, isNumeric, sortedBy });
  }
  return sheet;
}
