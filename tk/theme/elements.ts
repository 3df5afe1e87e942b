/**
 * The pictures that themed widgets are made of, drawn for one palette and scale.
 *
 * Tk fills an element by tiling its picture, and on X11 each tile with a half-clear pixel costs a round trip to the
 * server. So whatever stretches has large tiles, and pixels that are either opaque or clear. A box is only its outline
 * and corners: the style's own colour shows through the middle, so a program can still change it.
 */

import { mix, type Palette } from "./palette.ts";
import { footprint, type Layer, type Picture, type Shape, Sheet, stretch, transpose } from "./picture.ts";

/** An image element. The first state that matches gives the picture, and the last state is `""`. */
export interface Element {
  readonly name: string;
  readonly states: Readonly<Record<string, Picture>>;
  /** Options of `ttk::style element create`, which depend on the scale alone. */
  readonly options: readonly unknown[];
}

const RADIUS = 6;
/** How far, in pixels, the filled part of a slider's track reaches back from its knob. */
const TRAIL = 4096;

function mapValues<A, B>(record: Readonly<Record<string, A>>, change: (value: A) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}

/** The thickness of a thin line, in pixels. */
export function lineWidth(scale: number): number {
  return Math.max(1, Math.floor(scale));
}

/** The outlines of buttons, fields, groups and tabs. */
function boxes(c: Palette, scale: number): Element[] {
  const line = lineWidth(scale), ring = Math.round(2 * scale), corner = Math.round((RADIUS + 1) * scale);
  const sheet = new Sheet(2 * corner + 1, 2 * corner + 1, 1);
  const inset = (by: number): Shape => sheet.box(by, RADIUS * scale - by);
  const all = sheet.box(0, 0), outer = inset(0), thin = inset(line), thick = inset(ring), gap = inset(ring + line);
  const rings = (...layers: Layer[]): Picture => sheet.paint([[all, c.window], ...layers], layers.at(-1)![0]);
  const outline = (edge: string, fill: string, inner = thin): Picture => rings([outer, edge], [inner, fill]);
  const element = (name: string, states: Record<string, Picture>, padding: unknown, width = 96, height = 16) => ({
    name,
    states: mapValues(states, (picture) => stretch(picture, sheet.width + width, sheet.height + height)),
    options: ["-border", corner, "-padding", padding, "-width", 0, "-height", 0],
  });

  const disabled = outline(c.hairline, c.inactive);
  const focus = outline(c.mark, c.button, thick);
  const plain = outline(c.border, c.button);
  const tint = (fill: string): Picture => rings([outer, fill]);
  const accented = {
    pressed: tint(c.accentPressed),
    focus: rings([outer, c.mark], [thick, c.onAccent], [gap, c.accent]),
    active: tint(c.accentHover),
    "": tint(c.accent),
  };
  const whenDefault = Object.entries(accented).map(([state, picture]) => [`alternate ${state}`, picture]);

  const foot = (height: number): Shape => sheet.box([0, sheet.height - height, 0, 0], 0);
  const bar = sheet.box([0, sheet.height - ring - line, 0, 0], 1.5 * scale);
  const above = [0, 0, 0, 2 * ring + line];
  const pill = sheet.box(above, 4 * scale);
  const tab = (...layers: Layer[]): Picture => sheet.paint([[all, c.window], [foot(line), c.hairline], ...layers]);
  const divider = sheet.box([sheet.width - line, corner - 1, 0, corner - 1], 0);

  return [
    element("Button.outline", { disabled, ...Object.fromEntries(whenDefault), focus, "": plain }, ring),
    element("Accent.outline", { disabled, ...accented }, ring),
    element(
      "Toolbutton.outline",
      {
        "disabled selected": tint(c.inactive),
        disabled: tint(c.window),
        focus: outline(c.mark, c.window, thick),
        pressed: tint(c.trough),
        "selected active": tint(c.selectionHover),
        selected: tint(c.selection),
        active: tint(c.hairline),
        "": tint(c.window),
      },
      ring,
      48,
    ),
    element(
      "Entry.outline",
      {
        disabled,
        "invalid focus": outline(c.danger, c.field, thick),
        invalid: outline(c.danger, c.field),
        focus: outline(c.mark, c.field, thick),
        hover: outline(c.outline, c.field),
        "": outline(c.border, c.field),
      },
      ring,
      160,
    ),
    element(
      "Treeview.outline",
      {
        focus: outline(c.mark, c.field),
        "": outline(c.border, c.field),
      },
      ring,
      160,
      96,
    ),
    element("Card.outline", { "": outline(c.hairline, c.window) }, line, 160, 96),
    element("Popdown.outline", { "": sheet.paint([[sheet.box(0, 0, line), c.border]]) }, line, 96, 96),
    element(
      "Notebook.client",
      { "": sheet.paint([[sheet.box([0, 0, 0, sheet.height - line], 0), c.hairline]]) },
      [
        0,
        line,
        0,
        0,
      ],
      192,
      128,
    ),
    element(
      "Notebook.tab",
      {
        "selected focus": tab([sheet.box(above, 4 * scale, ring), c.mark], [bar, c.mark]),
        selected: tab([bar, c.mark]),
        "active !disabled": tab([pill, c.hover]),
        "": tab(),
      },
      0,
      64,
    ),
    element("Treeheading.border", { "": sheet.paint([[foot(line), c.hairline], [divider, c.hairline]]) }, 0),
  ];
}

/** The marks of checkbuttons and radiobuttons, and the switch. Each has room around it for the focus ring. */
function indicators(c: Palette, scale: number): Element[] {
  const line = lineWidth(scale);
  function indicator(name: string, width: number, radius: number, signs: (sheet: Sheet) => Record<string, Shape>) {
    const sheet = new Sheet(width, 24, scale);
    const body = sheet.box(3, radius), edge = sheet.box(3, radius, line);
    const halo = sheet.box(0, radius + 3, Math.round(1.6 * scale));
    const { off, ...on } = signs(sheet);
    const empty = (fill: string, rim: string): Layer[] => [
      [body, fill],
      [edge, rim],
      ...off ? [[off, rim] as const] : [],
    ];
    const states: Record<string, Picture> = {};
    const add = (state: string, disabled: Layer[], pressed: Layer[], hover: Layer[], rest: Layer[]): void => {
      states[`${state} disabled`] = sheet.paint(disabled);
      states[`${state} pressed`] = sheet.paint(pressed);
      states[`${state} focus`] = sheet.paint([[halo, c.mark], ...rest]);
      states[`${state} active`] = sheet.paint(hover);
      states[state] = sheet.paint(rest);
    };
    for (const [state, sign] of Object.entries(on)) {
      const filled = (fill: string, ink = c.onAccent): Layer[] => [[body, fill], [sign, ink]];
      add(state, filled(c.trough, c.outline), filled(c.accentPressed), filled(c.accentHover), filled(c.accent));
    }
    add("", empty(c.inactive, c.border), empty(c.pressed, c.mark), empty(c.hover, c.muted), empty(c.field, c.outline));
    return { name, states, options: ["-sticky", "w", "-width", sheet.width + Math.round(5 * scale)] };
  }
  const dash = (sheet: Sheet): Shape => sheet.box([8, 11, 8, 11], 1);
  return [
    indicator("Checkbutton.indicator", 24, 4.5, (sheet) => ({
      alternate: dash(sheet),
      selected: sheet.stroke(2, [7.8, 12.3, 10.8, 15.2, 16.3, 8.9]),
    })),
    // A radiobutton is `alternate` while its group has no choice, which should look like any unchosen one.
    indicator("Radiobutton.indicator", 24, 9, (sheet) => ({ selected: sheet.box(8, 4) })),
    indicator("Switch.indicator", 42, 9, (sheet) => ({
      selected: sheet.box([24, 6, 6, 6], 6),
      off: sheet.box([7, 7, 25, 7], 5),
    })),
  ];
}

/** Chevrons and grips. */
function signs(c: Palette, scale: number, tk9: boolean): Element[] {
  function arrow(name: string, height: number, points: number[]): Element {
    const sheet = new Sheet(24, height, scale);
    const shape = sheet.stroke(1.5, points);
    const inks = { disabled: c.thumb, pressed: c.mark, active: c.text, "": c.muted };
    return { name, states: mapValues(inks, (ink) => sheet.paint([[shape, ink]])), options: ["-sticky", ""] };
  }
  const sheet = new Sheet(16, 16, scale);
  const sign = (thickness: number, ink: string, ...lines: number[][]): Picture =>
    sheet.paint([[sheet.stroke(thickness, ...lines), ink]]);
  const dots = [[12, 4], [12, 8], [12, 12], [8, 8], [8, 12], [4, 12]];
  const strip = new Sheet(28, 9, scale);
  const grip = strip.paint([[strip.box([0, 3, 0, 3], 2), c.thumb]]);
  const rule = new Sheet(1, 1, 1);
  const thin = lineWidth(scale);
  const expander = {
    name: "Treeitem.indicator",
    // Tk marks a leaf with user2, and an open item with user1.
    states: {
      user2: sheet.paint([]),
      user1: sign(1.5, c.muted, [4, 6, 8, 10, 12, 6]),
      "": sign(1.5, c.muted, [6, 4, 10, 8, 6, 12]),
    },
    options: ["-sticky", "w", "-width", Math.round(20 * scale)],
  };
  return [
    arrow("downarrow", 12, [8, 4, 12, 8, 16, 4]),
    arrow("Spinbox.uparrow", 13, [9, 10, 12, 7, 15, 10]),
    arrow("Spinbox.downarrow", 13, [9, 3, 12, 6, 15, 3]),
    // Tk 9 has no names for the states of a leaf and an open item, so only its own triangle can tell them apart.
    ...tk9 ? [] : [expander],
    { name: "Sizegrip.sizegrip", states: { "": sign(2.2, c.outline, ...dots) }, options: ["-sticky", "se"] },
    { name: "Sash.hsash", states: { "": grip }, options: ["-sticky", ""] },
    { name: "Sash.vsash", states: { "": transpose(grip) }, options: ["-sticky", ""] },
    {
      name: "Separator.separator",
      states: { "": stretch(rule.paint([[rule.box(0, 0), c.hairline]]), 64, 64) },
      options: ["-width", thin, "-height", thin],
    },
  ];
}

/** Scrollbars, progress bars and sliders, each in both directions. */
function tracks(c: Palette, scale: number): Element[] {
  const px = (length: number): number => Math.round(length * scale);
  /** A strip that stretches, but for `end` at both ends. It is `length` long where nothing says otherwise. */
  function strips(name: string, states: Record<string, Picture>, end: number, length: number): Element[] {
    const long = 2 * end + 192;
    return [{
      name: `Horizontal.${name}`,
      states: mapValues(states, (picture) => stretch(picture, long, picture.height)),
      options: ["-border", [end, 0], "-padding", 0, "-sticky", "ew", "-width", length],
    }, {
      name: `Vertical.${name}`,
      states: mapValues(states, (picture) => stretch(transpose(picture), picture.height, long)),
      options: ["-border", [0, end], "-padding", 0, "-sticky", "ns", "-height", length],
    }];
  }
  function capsule(breadth: number, margins: number[], fill: string, ground = c.window): Picture {
    const sheet = new Sheet(16, breadth, scale);
    const shape = sheet.box(margins, breadth);
    return sheet.paint([[footprint(shape), ground], [shape, fill]]);
  }
  const thumb = (margin: number, fill: string): Picture => capsule(14, [2, margin, 2, margin], fill);
  const bar = (fill: string, ground?: string): Picture => capsule(6, [0, 0, 0, 0], fill, ground);
  const rail = (fill: string): Picture => capsule(4, [0, 0, 0, 0], fill);

  const sheet = new Sheet(24, 24, scale);
  const [halo, disc, rim] = [sheet.box(0, 12), sheet.box(3, 9), sheet.box(3, 9, lineWidth(scale))];
  const knob = (dot: number, ink: string, ...under: Layer[]): Picture =>
    sheet.paint([...under, [disc, c.button], [rim, c.border], [sheet.box(dot, 12), ink]]);
  const knobs = {
    disabled: knob(7, c.thumb),
    pressed: knob(8, c.mark, [halo, c.mark, 0.3]),
    focus: knob(7, c.mark, [sheet.box(0, 12, Math.round(1.6 * scale)), c.mark]),
    active: knob(6, c.mark),
    "": knob(7, c.mark),
  };
  const filled = { disabled: c.thumb, "": c.mark };
  const cap = new Sheet(8, 4, scale);
  const square = (ink: string): Picture => cap.paint([[cap.box(0, 0), ink]]);
  const caps = mapValues(
    filled,
    (ink) =>
      cap.paint([[cap.box([0, 0, 6, 0], 0), c.window], [cap.box([0, 0, 4, 0], 2), ink]], cap.box([2, 0, 0, 0], 0)),
  );
  const half = px(12);

  return [
    ...strips(
      "Scrollbar.thumb",
      {
        disabled: new Sheet(16, 14, scale).paint([]),
        pressed: thumb(3, c.muted),
        active: thumb(3, c.outline),
        "": thumb(4, c.thumb),
      },
      px(7),
      px(28),
    ),
    ...strips("Progressbar.trough", { "": bar(c.trough) }, px(3), px(6)),
    ...strips("Progressbar.pbar", mapValues(filled, (ink) => bar(ink, mix(c.window, c.trough, 0.5))), px(3), px(40)),
    ...strips("Scale.trough", { "": rail(c.trough) }, px(2), px(24)),
    // Tk has no element for the filled part of a track. This one lies inside the knob, whose negative padding lets it
    // reach back past the widget's edge, and the cap rounds it off there. Their names tell Tk's bindings what is hit.
    ...strips("Trail.slider", mapValues(filled, square), 0, 0),
    { name: "Horizontal.Scale.slider", states: knobs, options: ["-sticky", "", "-padding", [-TRAIL, 0, half, 0]] },
    { name: "Vertical.Scale.slider", states: knobs, options: ["-sticky", "", "-padding", [0, -TRAIL, 0, half]] },
    { name: "Horizontal.Cap.trough", states: caps, options: ["-sticky", "w"] },
    { name: "Vertical.Cap.trough", states: mapValues(caps, transpose), options: ["-sticky", "n"] },
  ];
}

/** All the elements. */
export function elementsOf(colors: Palette, scale: number, tk9: boolean): Element[] {
  return [boxes, indicators, signs, tracks].flatMap((part) => part(colors, scale, tk9));
}
