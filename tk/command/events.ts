/** The event that a binding's handler gets, and which of Tk's %-codes fill it. */

import { FIRST_ARGUMENT, type Words } from "./callbacks.ts";

/** X11's event types, and Tk's own after them, by number. */
const TYPES = {
  2: "KeyPress",
  3: "KeyRelease",
  4: "ButtonPress",
  5: "ButtonRelease",
  6: "Motion",
  7: "Enter",
  8: "Leave",
  9: "FocusIn",
  10: "FocusOut",
  12: "Expose",
  15: "Visibility",
  16: "Create",
  17: "Destroy",
  18: "Unmap",
  19: "Map",
  20: "MapRequest",
  21: "Reparent",
  22: "Configure",
  23: "ConfigureRequest",
  24: "Gravity",
  25: "ResizeRequest",
  26: "Circulate",
  27: "CirculateRequest",
  28: "Property",
  32: "Colormap",
  35: "Virtual",
  36: "Activate",
  37: "Deactivate",
  38: "MouseWheel",
  39: "TouchpadScroll",
} as const;

/** What kind of event happened. */
export type EventType =
  | "KeyPress"
  | "KeyRelease"
  | "ButtonPress"
  | "ButtonRelease"
  | "Motion"
  | "Enter"
  | "Leave"
  | "FocusIn"
  | "FocusOut"
  | "Expose"
  | "Visibility"
  | "Create"
  | "Destroy"
  | "Unmap"
  | "Map"
  | "MapRequest"
  | "Reparent"
  | "Configure"
  | "ConfigureRequest"
  | "Gravity"
  | "ResizeRequest"
  | "Circulate"
  | "CirculateRequest"
  | "Property"
  | "Colormap"
  | "Virtual"
  | "Activate"
  | "Deactivate"
  | "MouseWheel"
  | "TouchpadScroll";

/** An event. A field that does not apply to its type is `undefined`. `W` is the type of widgets. */
export interface BoundEvent<W> {
  /** What happened. */
  readonly type: EventType;
  /** The widget that it happened in. For a binding on a window, that may be any widget inside it. */
  readonly widget: W;
  /** That widget's path. */
  readonly path: string;
  /** The pointer's distance from the widget's left edge, or, for `<Configure>` and `<Expose>`, the area's. */
  readonly x: number | undefined;
  /** The same from the top edge. */
  readonly y: number | undefined;
  /** The pointer's distance from the screen's left edge. */
  readonly rootX: number | undefined;
  /** The pointer's distance from the screen's top edge. */
  readonly rootY: number | undefined;
  /** The modifier keys and buttons that were down, as Tk's bit mask. */
  readonly state: number | undefined;
  /** Whether Shift was down. */
  readonly shift: boolean;
  /** Whether Control was down. */
  readonly control: boolean;
  /** Whether Alt, or Option on macOS, was down. */
  readonly alt: boolean;
  /** The display's clock, in milliseconds. */
  readonly time: number | undefined;
  /** The mouse button, from 1. */
  readonly button: number | undefined;
  /** How far the wheel turned: 120 for a notch away from the user, -120 for one towards. */
  readonly delta: number | undefined;
  /** The key's name, such as `"a"`, `"plus"` or `"Return"`. */
  readonly keysym: string | undefined;
  /** The text that the key types, which may be empty. */
  readonly char: string | undefined;
  /** The key's number on this system. */
  readonly keycode: number | undefined;
  /** The new or exposed width. */
  readonly width: number | undefined;
  /** The new or exposed height. */
  readonly height: number | undefined;
  /** How many more `<Expose>` events follow. */
  readonly count: number | undefined;
  /** How the pointer or focus moved, such as `"NotifyInferior"`, or the new visibility. */
  readonly detail: string | undefined;
  /** Whether a grab caused the move, such as `"NotifyNormal"` or `"NotifyGrab"`. */
  readonly mode: string | undefined;
  /** The name of the window property that changed. */
  readonly property: string | undefined;
  /** What a virtual event carries. Empty if it was given nothing. */
  readonly data: string | undefined;
  /** Stops the later bindings for this event, Tk's own included. It works only before the handler's first `await`. */
  break(): void;
}

/** @internal */
type PointerField = "x" | "y" | "rootX" | "rootY" | "state" | "time";
/** @internal */
type ButtonName = "Button" | "ButtonPress" | "ButtonRelease";
/** @internal */
type Digit = 1 | 2 | 3 | 4 | 5;
/** @internal */
type Ending<Name extends string> = `${string}${"<" | "-"}${Name}>`;

/** The fields that the last event of a sequence is sure to have. */
export type SureFields<S extends string> = string extends S ? never
  : S extends `${string}<<${string}>>` ? never
  : S extends Ending<"Motion" | "Enter" | "Leave"> ? PointerField
  : S extends Ending<"MouseWheel"> ? PointerField | "delta"
  : S extends Ending<"Key" | "KeyPress" | "KeyRelease" | `Key${"" | "Press" | "Release"}-${string}`>
    ? PointerField | "keysym" | "char" | "keycode"
  : S extends Ending<ButtonName | `${ButtonName}-${number}` | `${Digit}`> ? PointerField | "button"
  : S extends Ending<"Configure" | "Expose"> ? "x" | "y" | "width" | "height"
  : S extends Ending<EventType> ? never
  : PointerField | "keysym" | "char" | "keycode";

/** The event of a sequence: for `"<Motion>"`, `x` is a `number`. */
export type EventOf<W, S extends string> =
  & BoundEvent<W>
  & { readonly [K in SureFields<S>]: NonNullable<BoundEvent<W>[K]> };

const ALT_MASK = Deno.build.os === "windows" ? 0x20000 : Deno.build.os === "darwin" ? 0x10 : 0x8;

/** An event as it is built. */
export class EventRecord<W> implements BoundEvent<W> {
  type: EventType;
  readonly path: string;
  x: number | undefined = undefined;
  y: number | undefined = undefined;
  rootX: number | undefined = undefined;
  rootY: number | undefined = undefined;
  state: number | undefined = undefined;
  time: number | undefined = undefined;
  button: number | undefined = undefined;
  delta: number | undefined = undefined;
  keysym: string | undefined = undefined;
  char: string | undefined = undefined;
  keycode: number | undefined = undefined;
  width: number | undefined = undefined;
  height: number | undefined = undefined;
  count: number | undefined = undefined;
  detail: string | undefined = undefined;
  mode: string | undefined = undefined;
  property: string | undefined = undefined;
  data: string | undefined = undefined;
  readonly #wrap: (path: string) => W;
  #broken = false;

  constructor(type: EventType, path: string, wrap: (path: string) => W) {
    this.type = type;
    this.path = path;
    this.#wrap = wrap;
  }

  get widget(): W {
    return this.#wrap(this.path);
  }

  get shift(): boolean {
    return ((this.state ?? 0) & 0x1) !== 0;
  }

  get control(): boolean {
    return ((this.state ?? 0) & 0x4) !== 0;
  }

  get alt(): boolean {
    return ((this.state ?? 0) & ALT_MASK) !== 0;
  }

  /** Whether `break` has been called. */
  get broken(): boolean {
    return this.#broken;
  }

  break(): void {
    this.#broken = true;
  }
}

const POINTER = "xyXYst";
const KEY = `${POINTER}KAk`;
const AREA = "xywh";

/** The %-codes that apply to each type. Tk gives "??", or an unrelated field of the event, for the others. */
const CODES: Partial<Record<EventType, string>> = {
  KeyPress: KEY,
  KeyRelease: KEY,
  ButtonPress: `${POINTER}b`,
  ButtonRelease: `${POINTER}b`,
  Motion: POINTER,
  MouseWheel: `${POINTER}D`,
  TouchpadScroll: `${POINTER}D`,
  Enter: `${POINTER}dm`,
  Leave: `${POINTER}dm`,
  FocusIn: "dm",
  FocusOut: "dm",
  Expose: `${AREA}c`,
  Visibility: "s",
  Configure: AREA,
  Gravity: "xy",
  Reparent: "xy",
  Property: "tP",
  Virtual: `${POINTER}d`,
};

/** A virtual event may stand for any other. */
const ALL_CODES = `${KEY}bDwhcdmP`;
const TYPE_NAMES = new Set<string>([...Object.values(TYPES), "Key", "Button"]);

function codesOf(sequence: string): string {
  const parts = /(?:^|[^<])<([^<>]+)>\s*$/.exec(sequence)?.[1].split(/[-\s]+/);
  if (parts === undefined) return sequence.endsWith(">>") ? ALL_CODES : KEY;
  const name = parts.find((part) => TYPE_NAMES.has(part));
  // With no type, the last part is a key or a button.
  if (name === undefined) return `${KEY}b`;
  return CODES[(name === "Key" || name === "Button" ? `${name}Press` : name) as EventType] ?? "";
}

function setNumber<W>(event: EventRecord<W>, code: string, value: number | undefined): void {
  if (code === "x") event.x = value;
  else if (code === "y") event.y = value;
  else if (code === "X") event.rootX = value;
  else if (code === "Y") event.rootY = value;
  else if (code === "s") event.state = value;
  else if (code === "t") event.time = value === undefined ? value : value >>> 0;
  else if (code === "b") event.button = value;
  else if (code === "D") event.delta = value;
  else if (code === "k") event.keycode = value;
  else if (code === "w") event.width = value;
  else if (code === "h") event.height = value;
  else event.count = value;
}

const PUNCTUATION = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
const PUNCTUATION_NAMES = ("exclam quotedbl numbersign dollar percent ampersand apostrophe parenleft parenright " +
  "asterisk plus comma minus period slash colon semicolon less equal greater question at bracketleft backslash " +
  "bracketright asciicircum underscore grave braceleft bar braceright asciitilde").split(" ");

/** Tk 9 names a punctuation key by its character, where Tk 8.6 and sequences use a word. */
function keyName(keysym: string): string {
  return keysym.length === 1 && PUNCTUATION_NAMES[PUNCTUATION.indexOf(keysym)] || keysym;
}

function setField<W>(event: EventRecord<W>, code: string, text: string): void {
  if (code === "K") event.keysym = keyName(text);
  else if (code === "A") event.char = text;
  else if (code === "m") event.mode = text;
  else if (code === "P") event.property = text;
  else if (code === "d" && event.type === "Virtual") event.data = text;
  else if (code === "d" || event.type === "Visibility") event.detail = text;
  else setNumber(event, code, text === "??" ? undefined : Number(text));
}

/** Asks Tk for just the fields that a sequence's events have, and builds events from them. */
export class EventReader {
  readonly #codes: string;

  constructor(sequence: string) {
    this.#codes = codesOf(sequence);
  }

  /** The %-codes to put in the binding's script. */
  get codes(): string {
    return [..."TW", ...this.#codes].map((code) => `%${code}`).join(" ");
  }

  /** The event that a handler was called for. `wrap` gives the widget at a path, if it is asked for. */
  read<W>(words: Words, wrap: (path: string) => W): EventRecord<W> {
    const type = TYPES[words.at(FIRST_ARGUMENT, "number") as keyof typeof TYPES];
    const event = new EventRecord(type, words.at(FIRST_ARGUMENT + 1, "string"), wrap);
    const codes = this.#codes;
    const applicable = CODES[type] ?? "";
    for (let i = 0; i < codes.length; i++) {
      if (applicable !== codes && !applicable.includes(codes[i])) continue;
      setField(event, codes[i], words.at(FIRST_ARGUMENT + 2 + i, "string"));
    }
    return event;
  }
}
