/** The month that drops down from a dateentry. The entry keeps the focus, and passes the keys on. */

import type { Application } from "../app/application.ts";
import { Callback, FIRST_ARGUMENT, ScriptHandler } from "../command/callbacks.ts";
import type { TkWindow } from "../command/windows.ts";
import type { DateText } from "./date_text.ts";

const CELLS = 6 * 7;

/** Each button calls back with its cell, or with the months to move by. The entry holds the grab, for both windows. */
const OPEN = `{entry weekdays callback} {
  set top [toplevel $entry.calendar -class DenotkCalendar -takefocus 0 -borderwidth 0]
  wm withdraw $top
  wm overrideredirect $top 1
  switch [tk windowingsystem] {
    x11 {wm attributes $top -type combo}
    win32 {wm attributes $top -topmost 1}
  }
  set edge [ttk::style lookup . -bordercolor {} gray50]
  $top configure -background [expr {$edge ne "" ? $edge : "gray50"}]
  set pad [expr {[font metrics TkDefaultFont -linespace] / 4}]
  pack [ttk::frame $top.f -padding $pad] -padx 1 -pady 1
  ttk::style configure Day.Toolbutton -anchor center -padding $pad
  ttk::style configure Today.Day.Toolbutton -font TkHeadingFont
  grid [ttk::frame $top.f.head] -columnspan 7 -sticky ew
  foreach {months text side} {-12 « left -1 ‹ left 12 » right 1 › right} {
    pack [ttk::button $top.f.head.by$months -text $text -width 2 -style Day.Toolbutton -takefocus 0 \\
      -command [list {*}$callback months $months]] -side $side
  }
  pack [ttk::label $top.f.head.month -font TkHeadingFont -anchor center] -fill x -expand 1
  for {set cell -7} {$cell < ${CELLS}} {incr cell} {
    if {$cell < 0} {
      ttk::label $top.f.day$cell -text [lindex $weekdays $cell+7] -style Muted.TLabel -anchor center -padding [list 1 $pad]
    } else {
      ttk::button $top.f.day$cell -width 3 -style Day.Toolbutton -takefocus 0 -command [list {*}$callback cell $cell]
    }
    grid $top.f.day$cell -row [expr {$cell / 7 + 2}] -column [expr {$cell % 7}] -sticky nsew
  }
  grid columnconfigure $top.f {0 1 2 3 4 5 6} -uniform day -weight 1
}`;

const FILL = `{f title days chosen today} {
  $f.head.month configure -text $title
  set cell -1
  foreach day $days {
    $f.day[incr cell] configure -text $day -style [expr {$cell == $today ? "Today.Day.Toolbutton" : "Day.Toolbutton"}]
    $f.day$cell state [list [expr {$day eq "" ? "disabled" : "!disabled"}] [expr {$cell == $chosen ? "selected" : "!selected"}]]
  }
}`;

/** Shows it under the entry, or above where the screen ends. Gives the words that restore the grab that there was. */
const POST = `{entry} {
  set top $entry.calendar
  update idletasks
  set x [winfo rootx $entry]
  set y [expr {[winfo rooty $entry] + [winfo height $entry]}]
  set right [winfo screenwidth $top]
  if {$x >= 0 && $x < $right} {set x [expr {max(0, min($x, $right - [winfo reqwidth $top]))}]}
  if {[winfo rooty $entry] < [winfo screenheight $top] && $y + [winfo reqheight $top] > [winfo screenheight $top]} {
    set y [expr {[winfo rooty $entry] - [winfo reqheight $top]}]
  }
  wm geometry $top +$x+$y
  wm deiconify $top
  raise $top
  set holder [grab current $entry]
  set restore [expr {$holder eq "" ? "" : [list grab set {*}[expr {[grab status $holder] eq "global" ? "-global" : ""}] $holder]}]
  # Another program may hold the pointer. The calendar then still closes when the focus leaves.
  if {[catch {grab set -global $entry}]} {catch {grab set $entry}}
  return $restore
}`;

/** An open calendar. Freeing it closes it, which the entry's window does at the latest. */
export class Calendar {
  readonly #app: Application;
  readonly #entry: string;
  readonly #text: DateText;
  readonly #choose: (date: Temporal.PlainDate) => void;
  readonly #callback: Callback;
  readonly #restoreGrab: string;
  /** The day that is marked, which Return chooses, and the day of the first cell. */
  #marked: Temporal.PlainDate;
  #first: Temporal.PlainDate;

  constructor(
    app: Application,
    window: TkWindow,
    text: DateText,
    date: Temporal.PlainDate | null,
    choose: (date: Temporal.PlainDate) => void,
  ) {
    [this.#app, this.#entry, this.#text, this.#choose] = [app, window.path, text, choose];
    this.#marked = this.#first = date ?? Temporal.Now.plainDateISO();
    this.#callback = new Callback(
      new ScriptHandler((words) => {
        const amount = words.at(FIRST_ARGUMENT + 1, "number");
        if (words.at(FIRST_ARGUMENT, "string") === "months") this.#mark(this.#marked.add({ months: amount }));
        else choose(this.#first.add({ days: amount }));
      }),
    );
    const start = this.#weekStart(this.#marked);
    const weekdays = Array.from({ length: 7 }, (_, days) => text.name(start.add({ days }), { weekday: "short" }));
    app.run("::apply", OPEN, window.path, weekdays, this.#callback.script);
    this.#mark(this.#marked);
    this.#restoreGrab = app.ask("string", "::apply", POST, window.path);
  }

  #weekStart(date: Temporal.PlainDate): Temporal.PlainDate {
    return date.subtract({ days: (date.dayOfWeek - this.#text.firstDay + 7) % 7 });
  }

  /** Marks a day, and shows its month. */
  #mark(date: Temporal.PlainDate): void {
    if (date.year < 0 || date.year > 9999) return;
    const first = this.#first = this.#weekStart((this.#marked = date).with({ day: 1 }));
    const days = Array.from({ length: CELLS }, (_, days) => first.add({ days }))
      .map(({ month, day }) => month === date.month ? String(day) : "");
    const title = this.#text.name(date, { month: "long", year: "numeric" });
    const cells = [date, Temporal.Now.plainDateISO()].map((day) => first.until(day).days);
    this.#app.run("::apply", FILL, `${this.#entry}.calendar.f`, title, days, ...cells);
  }

  /** Gives whether the key is one of the calendar's. */
  key(name: string, shift: boolean): boolean {
    const months = shift ? 12 : 1;
    const steps: Record<string, Temporal.DurationLike> = {
      Left: { days: -1 },
      Right: { days: 1 },
      Up: { days: -7 },
      Down: { days: 7 },
      Prior: { months: -months },
      Next: { months },
    };
    if (Object.hasOwn(steps, name)) this.#mark(this.#marked.add(steps[name]));
    else if (name === "Home") this.#mark(Temporal.Now.plainDateISO());
    else if (["Return", "Enter", "space"].includes(name)) this.#choose(this.#marked);
    else return false;
    return true;
  }

  free(): void {
    this.#callback.free();
    if (this.#app.ended) return;
    // The entry, the window that had the grab or all of Tk may have been destroyed by now.
    const steps = [["::grab", "release", this.#entry], ["::destroy", `${this.#entry}.calendar`], this.#restoreGrab];
    for (const step of steps) this.#app.run("::catch", step);
  }
}
