// Works out how a column writes its numbers or dates, so that it sorts by what they mean. Cells are shown as they are.

/** How to sort a column. */
export interface Notation {
  isNumeric: boolean;
  /** What a cell is sorted by, where the text itself would not do. A cell of another form stays text. */
  keyOf?: (cell: string) => string | number;
  /** Why the order may be wrong. */
  doubt?: string;
}

const SAMPLE = 2000;
const WITH_POINT = /^[-+]?(\d*|[1-9]\d{0,2}(,\d{3})+)(\.\d+)?(?<=\d)(e[-+]?\d+)?$/i;
const WITH_COMMA = /^[-+]?(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?(?<=\d)(e[-+]?\d+)?$/i;
const DAY_AND_MONTH = /^(\d\d?)([./-])(\d\d?)\2(\d{4})\b(.*)/;
const MONTH_BY_NAME = /^(\d\d?[ -][a-z]{3,9}\.?[ -]|[a-z]{3,9}\.? \d\d?,? )\d{4}\b/i;

/** A number without its units and spaces, and with any form of minus in front. */
function bare(cell: string): string {
  return cell.normalize("NFKC").replace(/[\s'’%\p{Sc}]/gu, "").replace("−", "-").replace(/^\((.*)\)$|^(.*)-$/, "-$1$2");
}

function numbersIn(cells: string[]): Notation | undefined {
  const numbers = cells.map(bare).filter((cell) => WITH_POINT.test(cell) || WITH_COMMA.test(cell));
  if (2 * numbers.length <= cells.length) return undefined;
  const [point, comma] = [WITH_COMMA, WITH_POINT].map((other) => numbers.find((cell) => !other.test(cell)));
  const either = numbers.find((cell) => /[.,]/.test(cell));
  let doubt: string | undefined;
  if (point && comma) doubt = `${point} has a decimal point and ${comma} a decimal comma; the point is taken`;
  else if (!point && !comma && either && numbers.some((cell) => !/[.,]/.test(cell))) {
    doubt = `${either} could be thousands or a fraction; it is sorted as ${Number(either.replaceAll(",", ""))}`;
  }
  const [form, grouping] = comma && !point ? [WITH_COMMA, "."] : [WITH_POINT, ","];
  function keyOf(cell: string): string | number {
    const number = bare(cell);
    return form.test(number) ? Number(number.replaceAll(grouping, "").replace(",", ".")) : cell;
  }
  const isPlain = cells.every((cell) => typeof keyOf(cell) === "string" || keyOf(cell) === Number(cell));
  return { isNumeric: true, keyOf: isPlain ? undefined : keyOf, doubt };
}

function datesIn(cells: string[]): Notation | undefined {
  if (2 * cells.filter((cell) => MONTH_BY_NAME.test(cell)).length > cells.length) {
    return { isNumeric: false, keyOf: (cell) => Date.parse(cell) || cell };
  }
  const dates = cells.flatMap((cell) => DAY_AND_MONTH.test(cell) ? [DAY_AND_MONTH.exec(cell)!] : []);
  if (2 * dates.length <= cells.length) return undefined;
  const dayFirst = dates.some(([, first, separator]) => Number(first) > 12 || separator === ".");
  const monthFirst = dates.some(([, , , second]) => Number(second) > 12);
  if (dayFirst === monthFirst) {
    return { isNumeric: false, doubt: `${dates[0][0]} could have the day or the month first; it is sorted as text` };
  }
  return { isNumeric: false, keyOf: (cell) => cell.replace(DAY_AND_MONTH, dayFirst ? "$4-$3-$1$5" : "$4-$1-$3$5") };
}

/** The notation of most cells of a column, judged by a sample from all over it. */
export function notationOf(rows: string[][], column: number): Notation {
  const count = Math.min(rows.length, SAMPLE);
  const cells = Array.from({ length: count }, (_, at) => rows[Math.floor(at * rows.length / count)][column]).filter(
    Boolean,
  );
  return datesIn(cells) ?? numbersIn(cells) ?? { isNumeric: false };
}
