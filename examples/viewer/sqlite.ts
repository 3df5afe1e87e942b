// Reads a table or view of an SQLite database, which it never writes to.

import { DatabaseSync } from "node:sqlite";
import type { Reading, Row, Sheet } from "./sheet.ts";

const TABLES = `SELECT name FROM sqlite_schema WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*'
  ORDER BY type, name`;
const ROWS_AT_ONCE = 2000;

/** Reads the chosen table, or else the first. */
export async function readSqlite(path: string, { choice, progress }: Reading): Promise<Sheet> {
  using db = new DatabaseSync(path, { readOnly: true });
  const choices = db.prepare(TABLES).all().map(({ name }) => String(name));
  const chosen = choice ?? choices[0];
  if (chosen === undefined) throw new Error("The database has no tables.");
  const from = `FROM "${chosen.replaceAll('"', '""')}"`;
  const count = Number(db.prepare(`SELECT count(*) AS count ${from}`).get()!.count);
  const titles = db.prepare("SELECT name FROM pragma_table_xinfo(?) WHERE hidden <> 1").all(chosen).map(({ name }) =>
    String(name)
  );
  const select = db.prepare(`SELECT * ${from}`);
  select.setReadBigInts(true);
  const rows: Row[] = [];
  for (const record of select.iterate()) {
    const cells = titles.map((title) => record[title]);
    rows.push(cells.map((cell) => cell instanceof Uint8Array ? `(${cell.length} bytes)` : cell));
    if (rows.length % ROWS_AT_ONCE === 0) await progress(rows.length / count);
  }
  const columns = titles.map((title, at) => {
    const first = rows.find((row) => row[at] !== null)?.[at];
    return { title, isNumeric: first !== undefined && typeof first !== "string", sortedBy: at };
  });
  return { columns, rows, notes: [], choices, chosen };
}
