/** Dates as the people of a locale type them: in digits, in their own order, with their own separators. */

import { describe } from "../../ffi/internal.ts";

const FIELDS = { year: "yyyy", month: "mm", day: "dd" };
const ISO_ORDER = ["year", "month", "day"];
/** Marks of writing direction, which Tk would draw as boxes. */
const INVISIBLE = /[\u200e\u200f\u061c]/g;

/** Writes and reads the dates of one locale, always in the Gregorian calendar. */
export class DateText {
  readonly locale: string;
  /** The fields and what stands between them. */
  readonly #parts: Intl.DateTimeFormatPart[];

  constructor(locale: unknown) {
    try {
      if (locale !== undefined && typeof locale !== "string") throw new TypeError("It is not a string");
      const format = new Intl.DateTimeFormat(locale, {
        calendar: "gregory",
        year: "numeric",
        month: "2-digit",
        day: "2-digit",
      });
      this.#parts = format.formatToParts(0);
      this.locale = locale ?? format.resolvedOptions().locale;
    } catch (cause) {
      const message = `Cannot make the dateentry: "locale" is ${describe(locale)}, and must be a tag such as "en-GB"`;
      throw new RangeError(message, { cause });
    }
  }

  /** A date as text, or with none the pattern to type, such as `dd.mm.yyyy`. */
  write(date?: Temporal.PlainDate): string {
    return this.#parts.map(({ type, value }) => {
      if (type !== "year" && type !== "month" && type !== "day") return type === "literal" ? value : "";
      return date === undefined ? FIELDS[type] : String(date[type]).padStart(FIELDS[type].length, "0");
    }).join("").replace(INVISIBLE, "").replace(/\s/g, " ").trim();
  }

  /**
   * The date that a text stands for, if any. ISO's form is understood everywhere. The year needs all four digits, or a
   * date that is half typed would count as one in the first century.
   */
  read(given: string): Temporal.PlainDate | null {
    const text = given.normalize("NFKC").replace(INVISIBLE, "");
    const numbers = text.match(/\d+/g) ?? [];
    const separators = `./- ${this.write().replace(/[ymd]/g, "")}`;
    if (numbers.length !== 3 || [...text.replace(/[\d\s]/g, "")].some((char) => !separators.includes(char))) {
      return null;
    }
    const own = this.#parts.map(({ type }) => type as string).filter((type) => type in FIELDS);
    const order = numbers[0]!.length === 4 && own[0] !== "year" ? ISO_ORDER : own;
    const [year, month, day] = ISO_ORDER.map((field) => numbers[order.indexOf(field)]);
    if (year.length !== 4 || month.length > 2 || day.length > 2) return null;
    try {
      return new Temporal.PlainDate(Number(year), Number(month), Number(day));
    } catch {
      return null;
    }
  }

  /** Part of a date in the locale's words, such as its month or its day of the week. */
  name(date: Temporal.PlainDate, parts: Intl.DateTimeFormatOptions): string {
    return date.toLocaleString(this.locale, { calendar: "gregory", numberingSystem: "latn", ...parts })
      .replace(INVISIBLE, "");
  }

  /** The day that a week starts with, from 1 for Monday to 7 for Sunday. */
  get firstDay(): number {
    return new Intl.Locale(this.locale).getWeekInfo().firstDay;
  }
}
