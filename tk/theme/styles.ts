/** The layouts and settings of the themed widgets. */

import { lineWidth } from "./elements/element.ts";
import { TITLE_FONT } from "./fonts.ts";
import { mix, type Palette } from "./palette.ts";

/** A style's options. An object gives a value for each state, the first match winning, and `""` for the rest. */
type Settings = Record<string, string | number | number[] | Record<string, string>>;

/** Settings by the name of their style. */
export type Styles = Record<string, Settings>;

/** The scrollbar of a combobox's list. */
export const POPDOWN_SCROLLBAR = "Popdown.Vertical.TScrollbar";
/** The scrollbar inside the file dialog's list. */
export const FIELD_SCROLLBAR = "Field.Horizontal.TScrollbar";

function inside(...elements: string[]): string {
  return elements.reduceRight((children, element) => `${element} -children {${children}}`);
}

/** Each style's layout. The others are those of Tk's `default` theme, with our elements where the names match. */
export function layouts(): Record<string, string> {
  const button = (outline: string): string => inside(outline, "Button.padding", "Button.label");
  const toggle = (indicator: string): string =>
    inside("Checkbutton.padding", `${indicator} -side left Checkbutton.label -side left`);
  const field = (kind: string, beside = ""): string =>
    inside(`${kind}.field`, "Entry.outline", `${beside} ${inside(`${kind}.padding`, `${kind}.textarea`)}`);
  const all: Record<string, string> = {
    TButton: button("Button.outline"),
    "Accent.TButton": button("Accent.outline"),
    Toolbutton: button("Toolbutton.outline"),
    TMenubutton: inside(
      "Button.outline",
      `Menubutton.downarrow -side right ${inside("Menubutton.padding", "Menubutton.label -side left")}`,
    ),
    TCheckbutton: toggle("Checkbutton.indicator"),
    TRadiobutton: toggle("Radiobutton.indicator"),
    "Switch.TCheckbutton": toggle("Switch.indicator"),
    TEntry: field("Entry"),
    TCombobox: field("Combobox", "Combobox.downarrow -side right -sticky ns"),
    TSpinbox: field(
      "Spinbox",
      inside("null -side right -sticky {}", "Spinbox.uparrow -side top Spinbox.downarrow -side top"),
    ),
    ComboboxPopdownFrame: "Popdown.outline",
    TLabelframe: "Card.outline",
    "Card.TFrame": "Card.outline",
    Tab: inside("Notebook.tab", "Notebook.padding", "Notebook.label"),
    Treeview: inside("Treeview.field", "Treeview.outline", "Treeview.padding", "Treeview.treearea"),
  };
  for (const [way, side, start, sash] of [["Horizontal", "left", "w", "hsash"], ["Vertical", "top", "n", "vsash"]]) {
    const slider = inside(`${way}.Scale.slider -side ${side} -sticky {} -border 1`, `${way}.Trail.slider`);
    all[`${way}.TScale`] = `${inside(`${way}.Scale.trough`, slider)} ${way}.Cap.trough -sticky ${start}`;
    all[`${way}.TScrollbar`] = inside(`${way}.Scrollbar.trough`, `${way}.Scrollbar.thumb`);
    all[`${way}.Sash`] = `Sash.${sash}`;
  }
  return all;
}

/** The settings of each style. */
export function stylesOf(c: Palette, scale: number, tk9: boolean): Styles {
  const px = (...lengths: number[]): number[] => lengths.map((length) => Math.round(length * scale));
  const [line, one] = [lineWidth(scale), (length: number): number => px(length)[0]];
  const text = { disabled: c.disabled, "": c.text };
  const push = { pressed: c.pressed, active: c.hover, "": c.button };
  const field = {
    background: c.field,
    fieldbackground: { disabled: c.inactive, readonly: c.window, "": c.field },
    padding: px(7, 5),
    borderwidth: 0,
    focuswidth: 0,
  };
  return {
    ".": {
      background: c.window,
      foreground: text,
      fieldbackground: c.field,
      selectbackground: c.selection,
      selectforeground: c.text,
      selectborderwidth: 0,
      insertcolor: c.text,
      insertwidth: line,
      placeholderforeground: c.disabled,
      troughcolor: c.window,
      bordercolor: c.border,
      focuscolor: c.mark,
      borderwidth: line,
      font: "TkDefaultFont",
    },
    TButton: {
      background: {
        disabled: c.inactive,
        "alternate pressed": c.accentPressed,
        "alternate active": c.accentHover,
        alternate: c.accent,
        ...push,
      },
      foreground: { disabled: c.disabled, alternate: c.onAccent, "": c.text },
      padding: px(12, 5),
      anchor: "center",
      width: -7,
    },
    "Accent.TButton": {
      background: { disabled: c.inactive, pressed: c.accentPressed, active: c.accentHover, "": c.accent },
      foreground: { disabled: c.disabled, "": c.onAccent },
    },
    Toolbutton: {
      background: {
        "disabled selected": c.inactive,
        disabled: c.window,
        pressed: c.trough,
        "selected active": c.selectionHover,
        selected: c.selection,
        active: c.hairline,
        "": c.window,
      },
      padding: px(9, 5),
      anchor: "center",
    },
    TMenubutton: { background: { disabled: c.inactive, ...push }, padding: px(9, 5, 2, 5) },
    TCheckbutton: { padding: px(0, 2, 4, 2) },
    TRadiobutton: { padding: px(0, 2, 4, 2) },
    TEntry: field,
    TSpinbox: { ...field, padding: px(7, 5, 0, 5) },
    TCombobox: {
      ...field,
      padding: px(7, 5, 0, 5),
      fieldbackground: { disabled: c.inactive, "readonly hover": c.hover, readonly: c.button, "": c.field },
      // A list of fixed choices shows no text selection.
      selectbackground: { "readonly hover": c.hover, readonly: c.button, "": c.selection },
      postoffset: px(0, 2, 0, 0),
    },
    ComboboxPopdownFrame: { background: c.menu, borderwidth: line },
    TLabelframe: { labeloutside: 1, labelmargins: px(2, 0, 2, 6), padding: px(10), borderwidth: line },
    "TLabelframe.Label": { font: "TkHeadingFont" },
    TNotebook: { tabmargins: [0, 0, 0, -line], padding: 0 },
    "TNotebook.Tab": {
      foreground: { disabled: c.disabled, selected: c.text, active: c.text, "": c.muted },
      padding: px(14, 7, 14, 12),
    },
    TScrollbar: { borderwidth: 0, troughrelief: "flat" },
    [POPDOWN_SCROLLBAR]: { background: c.menu, troughcolor: c.menu },
    [FIELD_SCROLLBAR]: { background: c.field, troughcolor: c.field },
    Treeview: {
      background: { disabled: c.inactive, selected: c.selection, "": c.field },
      foreground: { disabled: c.disabled, selected: c.text, "": c.text },
      fieldbackground: { disabled: c.inactive, "": c.field },
      stripedbackground: mix(c.field, c.text, 0.035),
      rowheight: one(26),
      indent: one(18),
      borderwidth: 0,
      focuswidth: 0,
    },
    "Treeview.Separator": { background: c.hairline },
    Item: { padding: px(4, 0), indicatorsize: one(11), indicatormargins: px(3, 0, 6, 0) },
    // Tk 8.6 adds four pixels of its own.
    Cell: { padding: [one(8) - (tk9 ? 0 : 4), 0] },
    Heading: {
      background: { pressed: c.pressed, active: c.hover, "": c.field },
      foreground: c.muted,
      font: "TkHeadingFont",
      padding: px(8, 6),
    },
    "Title.TLabel": { font: TITLE_FONT },
    "Muted.TLabel": { foreground: c.muted },
  };
}
