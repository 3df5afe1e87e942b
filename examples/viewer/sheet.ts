// What the viewer shows of a file, whatever its format.

import { readCsv } from "./csv.ts";
import { readSqlite } from "./sqlite.ts";

/** A row has a cell for each column, and after those any values that columns are sorted by. */
export type Row = (string | number | bigint | null)[];

/** A table from a file. */
export interface Sheet {
  /** Each column shows the cell at its own index, and is sorted by the one at `sortedBy`. */
  columns: { title: string; isNumeric: boolean; sortedBy: number }[];
  rows: Row[];
  /** What was left out, or could be read in more than one way. */
  notes: string[];
  /** The other ways to read the file: its tables, or encodings. */
  choices: string[];
  chosen: string;
}

/** How to read a file. */
export interface Reading {
  /** One of the `choices` of an earlier sheet. */
  choice?: string;
  /** Called with the share that is done. Reading goes on when it resolves, and stops if it rejects. */
  progress(share: number): Promise<void>;
}

/** Reads a CSV or SQLite file, which is told by its content. */
export async function readSheet(path: string, reading: Reading): Promise<Sheet> {
  if (!(await Deno.stat(path)).isFile) throw new Error("It is not a plain file.");
  const start = new Uint8Array(16);
  {
    using file = await Deno.open(path);
    await file.read(start);
  }
  return String.fromCharCode(...start) === "SQLite format 3\0" ? readSqlite(path, reading) : readCsv(path, reading);
}
