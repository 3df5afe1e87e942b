/** The public types of `dateentry`. Types only. */

import type { Widget } from "./objects.ts";
import type { Change, WithStores } from "./state.ts";
import type { TtkEntry, TtkEntryOptions } from "./widgets.gen.ts";

/**
 * The options that a dateentry shares with a themed entry.
 * @internal
 */
type Shared =
  | ("disabled" | "font" | "justify" | "layout" | "placeholder")
  | ("state" | "takefocus" | "tooltip" | "visible" | "width");

/** The options of {@linkcode DateEntry}. Its `placeholder` is by default the pattern to type, such as `dd.mm.yyyy`. */
export interface DateEntryOptions extends Pick<TtkEntryOptions, Shared> {
  /** The date, or `null` for an empty field. */
  current?: Temporal.PlainDate | null;
  /** Whose order of fields, names and first day of the week it has, such as `"en-GB"`. By default the user's. */
  locale?: string;
}

/** A field for a date, with a calendar to pick it from. */
export interface DateEntry extends Widget, Pick<TtkEntry, Shared> {
  /** Which kind of widget it is. */
  readonly kind: "dateentry";
  /** The date, or `null` while the field is empty or holds no date. */
  current: Temporal.PlainDate | null;
  /** Whose order of fields, names and first day of the week it has. */
  readonly locale: string;
  /** Calls a handler after each change of `current`. Disposing of the result removes it. */
  readonly onChange: (
    handler: (this: DateEntry, date: Temporal.PlainDate | null, change: Change) => void,
  ) => Disposable;
  /** Sets several options, or none of them if one is refused. */
  readonly configure: (options: WithStores<Omit<DateEntryOptions, "locale">>) => void;
  /** Reads an option. */
  readonly cget: <K extends keyof DateEntryOptions>(name: K) => DateEntry[K];
}
