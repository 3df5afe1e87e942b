/** Checks the table of a time zone before Tcl's C code reads it. That code trusts it, and a malformed one would crash. */

import { TclError } from "../base/errors.ts";
import { readAs } from "../obj/from_tcl_typed.ts";
import { tcl9 } from "../sys/load.ts";
import type { Gate, Gates } from "./gate.ts";

const LARGEST_OFFSET = 2 * 24 * 60 * 60;
/** Tcl aborts when it meets more offsets than this while it looks for a local time. */
const MOST_NEARBY = 8;
const MOST_REMEMBERED = 16;

/** Tables that have passed. `clock` gives the same few again and again. */
const sound = new Set<string>();

/** Each row has the time of a change, the offset from then on, whether that is summer time, and a name. */
function isSound(rows: string[][]): boolean {
  if (rows.some((row) => row.length !== 4 || !/^-?(0|[1-9]\d*) -?(0|[1-9]\d*)$/.test(`${row[0]} ${row[1]}`))) {
    return false;
  }
  const times = rows.map(([time]) => Number(time));
  return rows.every(([, offset], at) =>
    Math.abs(Number(offset)) <= LARGEST_OFFSET && Math.abs(times[at]) <= 2 ** 63 && !(times[at] < times[at - 1]) &&
    !(times[at] - times[at - MOST_NEARBY + 1] <= 2 * LARGEST_OFFSET)
  );
}

const withZoneTable: Gate = (call) => {
  if (tcl9) return call.pass();
  const text = call.word(1);
  if (call.length >= 2 && !sound.has(text)) {
    if (!isSound(readAs(0, call.object(1), { list: { list: "string" } }) as string[][])) {
      throw new TclError("Cannot use the time zone: its table is malformed", { errorCode: ["CLOCK", "badTimeZone"] });
    }
    if (sound.size === MOST_REMEMBERED) sound.clear();
    sound.add(text);
  }
  return call.pass();
};

/** The commands of Tcl 8.6 that take such a table. Tcl 9's take the zone's name. */
export const TIME_ZONE_GATES: Gates = {
  "tcl::clock::ConvertLocalToUTC": withZoneTable,
  "tcl::clock::GetDateFields": withZoneTable,
};
