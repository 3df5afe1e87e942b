/** Checks on the arguments of those methods with which Tk would crash, or never return. See also model/ranges.ts. */

import { describe } from "../../../ffi/internal.ts";
import type { Core, Values } from "../model/core.ts";
import { checkRange, checkSetting, type Range } from "../model/ranges.ts";

/** Throws unless Tk can bear the arguments. It returns `"skip"` for a call that has nothing to do, and must not be made. */
type Guard = (core: Core, args: unknown[], action: string) => void | "skip";

/** Tk lays a line out for each one that it is asked to move by, even when it has come to the end of the text. */
const MOST_DISPLAY_LINES = 100_000;

/** Half a gigabyte of pixels. Tk aborts when it cannot get the memory to show a photo. */
const MOST_PIXELS = 2 ** 27;

function checkPositions(args: unknown[], action: string): void {
  for (const position of args) {
    if (typeof position !== "string" || !position.includes("d")) continue;
    for (const [, count] of position.matchAll(/[-+]\s*[-+]?(\d+)\s*d[isplay]*\s*l/g)) {
      if (Number(count) <= MOST_DISPLAY_LINES) continue;
      throw new RangeError(
        `Cannot ${action}: ${describe(position)} moves by more than ${MOST_DISPLAY_LINES} display lines`,
      );
    }
  }
}

/** Tk 9.0.1 crashes on an index into a canvas item that names a point by only one number. */
function checkPoints(indexes: unknown[], action: string): void {
  const half = indexes.find((index) => typeof index === "string" && /^@[^,]*$/.test(index));
  if (half !== undefined) throw new RangeError(`Cannot ${action}: ${describe(half)} is not a point, such as "@10,20"`);
}

/** Throws if a photo would be too large. */
export function checkArea(width: number, height: number, action: string): void {
  if (width * height <= MOST_PIXELS && Math.max(width, height) <= MOST_PIXELS) return;
  throw new RangeError(
    `Cannot ${action}: it would be ${width} by ${height} pixels, and can have ${MOST_PIXELS} at most`,
  );
}

/** A photo grows to hold what is put into it. */
function checkGrowth(photo: Core, [source, options]: unknown[], action: string): void {
  const { to = [], zoom = 1 } = (options ?? {}) as { to?: number[]; zoom?: number | number[] };
  const size = (image: unknown) => (image as { size?(): number[] })?.size?.() ?? [1, 1];
  const [now, added, factors] = [size(photo.face), size(source), [zoom, zoom].flat()];
  const [width, height] = [0, 1].map((axis) => {
    const end = to?.[axis + 2] ?? (to?.[axis] ?? 0) + added[axis] * factors[axis];
    return Math.max(now[axis], to?.[axis] ?? 0, end);
  });
  checkArea(width, height, action);
}

/** Tk 9.0.1 crashes on rows that have no pixels. */
function checkPut(photo: Core, args: unknown[], action: string): void | "skip" {
  const [rows] = args;
  photo.live("put");
  if (Array.isArray(rows) && rows.length > 0 && rows.every((row) => row?.length === 0)) return "skip";
  checkGrowth(photo, args, action);
}

const within = (range: Range): Guard => (_, args, action) => checkRange(range, args, action);

const settingsAt = (at: number, scope: string): Guard => (_, args) => {
  for (const [name, value] of Object.entries(args[at] as Values ?? {})) checkSetting(scope, name, value);
};

/** The guard of each method, as `scope:name`. The first that fits counts. */
const GUARDS: [RegExp, Guard][] = [
  [/^text:(insert)$/, (_, args, action) => checkPositions(args.slice(0, 1), action)],
  [/^text:(replace)$/, (_, args, action) => checkPositions(args.slice(0, 2), action)],
  [/^text:search/, (_, [, from, options], action) => checkPositions([from, (options as Values)?.to], action)],
  [/^text(\.tag)?:/, (_, args, action) => checkPositions(args, action)],
  // A timer that is always due keeps Tk from ever drawing.
  [/^ttk\.progressbar:start$/, within([1, 2 ** 31 - 1])],
  [/^canvas:(dchars|rchars)$/, (_, args, action) => checkPoints(args.slice(1, 3), action)],
  [/^canvas:(icursor|imove|index|insert|select\w+)$/, (_, args, action) => checkPoints(args.slice(1, 2), action)],
  // Tk counts all the way down to the position.
  [/^listbox:insert$/, (_, args, action) => checkRange([-(2 ** 24), 2 ** 31 - 1], args[0], action)],
  [/:(row|column)configure$/, settingsAt(1, "track")],
  [/^photo:put$/, checkPut],
  [/^photo:(copy|read)$/, checkGrowth],
];

/** The check on the arguments of a method, if it needs one. */
export function guardOf(scope: string, name: string): Guard | undefined {
  const key = `${scope}:${name}`;
  return GUARDS.find(([pattern]) => pattern.test(key))?.[1];
}
