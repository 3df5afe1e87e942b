/** The theme's colours, each as `#rrggbb`. Those that follow the accent are moved until text on them can be read. */

/** A colour for each role. */
export type Palette = ReturnType<typeof paletteOf>;

/** The accent where the program names none. */
export const DEFAULT_ACCENT = "#3666e1";

/** Just over WCAG's 4.5 for text, and its 3 for outlines and marks. */
const TEXT_CONTRAST = 4.55;
const MARK_CONTRAST = 3.05;

// No colour here is one that a program is likely to write, such as #ffffff: a widget that has one of them is taken to
// have it from the theme. Each channel is a multiple of three, which pictures show exactly (see `LEVELS`).
const WHITE = "#fcfcff";
const BLACK = "#0c0c0f";

const LIGHT = {
  window: "#f3f3f6",
  field: WHITE,
  button: WHITE,
  hover: "#eaeaf0",
  pressed: "#dbdee4",
  inactive: "#eaeaed",
  menu: WHITE,
  trough: "#d8dbe1",
  hairline: "#dee1e7",
  border: "#c9ccd5",
  outline: "#878a96",
  thumb: "#b1b4bd",
  text: "#1b1e24",
  muted: "#575a66",
  disabled: "#63666f",
  danger: "#c9302d",
};

const DARK: typeof LIGHT = {
  window: "#212127",
  field: "#18181e",
  button: "#30333c",
  hover: "#3c3f48",
  pressed: "#272a30",
  inactive: "#27272d",
  menu: "#2a2d33",
  trough: "#42454e",
  hairline: "#33363f",
  border: "#484b57",
  outline: "#818493",
  thumb: "#5a606c",
  text: "#ededf0",
  muted: "#aeb1bd",
  disabled: "#969ca8",
  danger: "#ff7b72",
};

/** The red, green and blue of a colour, from 0 to 255. */
function channelsOf(color: string): number[] {
  const value = parseInt(color.slice(1), 16);
  return [value >> 16, value >> 8 & 255, value & 255];
}

/** The colour with these channels. */
export function colorOf([red, green, blue]: readonly number[]): string {
  return `#${(1 << 24 | red << 16 | green << 8 | blue).toString(16).slice(1)}`;
}

/** The colour that lies `share` of the way from one to another. */
export function mix(from: string, to: string, share: number): string {
  const target = channelsOf(to);
  return colorOf(channelsOf(from).map((channel, i) => Math.round(channel + (target[i] - channel) * share)));
}

function luminance(color: string): number {
  const [red, green, blue] = channelsOf(color).map((c) => c <= 10 ? c / 3294.6 : ((c / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** The contrast ratio of WCAG 2, from 1 to 21. */
export function contrast(one: string, other: string): number {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** Moves `color` towards `goal`, no further than it takes to have `ratio` against another colour. */
function separate(color: string, goal: string, against: string, ratio: number): string {
  for (let step = 0; step < 50; step++) {
    const moved = mix(color, goal, step / 50);
    if (contrast(moved, against) >= ratio) return moved;
  }
  return goal;
}

/** The colours of a mode, for an accent. */
export function paletteOf(dark: boolean, wanted: string): typeof LIGHT & Record<AccentRole, string> {
  const base = dark ? DARK : LIGHT;
  const visible = dark ? separate(wanted, WHITE, base.window, MARK_CONTRAST) : wanted;
  // White suits all but bright accents, such as yellow, which would turn to mud if darkened for it.
  const [onAccent, away] = contrast(visible, WHITE) >= MARK_CONTRAST ? [WHITE, BLACK] : [BLACK, WHITE];
  const accent = separate(visible, away, onAccent, TEXT_CONTRAST);
  const towards = contrast(accent, onAccent) > 12 ? onAccent : away;
  const mark = separate(accent, base.text, dark ? base.button : base.window, MARK_CONTRAST);
  const tint = (share: number): string => separate(mix(base.field, mark, share), base.field, base.text, TEXT_CONTRAST);
  return {
    ...base,
    accent,
    onAccent,
    accentHover: mix(accent, towards, 0.12),
    accentPressed: mix(accent, towards, 0.26),
    mark,
    selection: tint(dark ? 0.42 : 0.22),
    selectionHover: tint(dark ? 0.54 : 0.32),
  };
}

/** `accent` fills, under `onAccent`. `mark` is for lines on the window, and `selection` lies under `text`. */
type AccentRole = "accent" | "onAccent" | "accentHover" | "accentPressed" | "mark" | "selection" | "selectionHover";
