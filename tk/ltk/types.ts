/** The type of `ltk`. Tk's manual describes the commands; the comments here say what it cannot. */

import type { Tcl, TclValue, Vals } from "../../ffi/internal.ts";
import type { SUBCOMMANDS } from "./subcommands.ts";
import type { AnyString } from "../widgets/types/values.ts";
import type {
  Argument,
  Constructors,
  ExtensionConstructor,
  Options,
  Path,
  Script,
  Split,
  WidgetCommand,
  Word,
} from "./widget_types.ts";

type Table = typeof SUBCOMMANDS;

interface Results {
  string: string;
  number: number;
  strings: string[];
  numbers: number[];
  value: TclValue;
}

type Names<N extends keyof Table> = Split<Table[N][keyof Table[N]]>;

type Result<N extends keyof Table, S> = S extends Names<N>
  ? { [G in keyof Table[N]]: S extends Split<Table[N][G]> ? Results[G & keyof Results] : never }[keyof Table[N]]
  : TclValue;

/**
 * A command whose first word is one of its subcommands or, for some, a window.
 * @internal
 */
type Ensemble<N extends keyof Table> = <const S extends Names<N> | AnyString>(
  first: S,
  ...args: Argument[]
) => Result<N, S>;

/**
 * The options that all dialogs have.
 * @internal
 */
interface DialogOptions {
  /** The window to show it over. */
  parent?: string;
  /** Its title. */
  title?: string;
  /** Aborting closes the dialog, and rejects with the signal's reason. */
  signal?: AbortSignal;
}

/**
 * The options of the dialogs that choose a file.
 * @internal
 */
interface FileOptions extends DialogOptions {
  /** Added to a name that has no extension. */
  defaultextension?: string;
  /** Such as `[["Text", [".txt", ".md"]], ["All", "*"]]`. */
  filetypes?: Word;
  /** The folder to start in. */
  initialdir?: string;
  /** The name to start with. */
  initialfile?: string;
  /** A text above the files, on macOS. */
  message?: string;
  /** A variable that holds the name of the chosen file type. */
  typevariable?: string;
}

/**
 * A position among the words, from 0, or an option's name without its dash.
 * @internal
 */
type Fix = readonly (number | string)[];

/** Tk's commands, one to one. Arguments are words, and a last object holds the options, without their dashes. */
export interface Ltk extends Constructors {
  /** The widgets that `addtkwidget` has added. */
  readonly [extension: `x_${string}`]: ExtensionConstructor;

  /** Resolves after `ms` milliseconds. It rejects if the application ends first. */
  after(ms: number): Promise<void>;
  /** Gives the ids of the timers, or the script and the kind of one. */
  after(subcommand: "info", id?: string): string[];
  /** Cancels a timer by its id, its function or its script. */
  after(subcommand: "cancel", timer: Script): string;
  /** Runs a script once, later, and gives the timer's id. */
  after(when: number | "idle", script: Script, ...words: Word[]): string;
  /** Rings the bell. */
  bell(...args: Argument[]): TclValue;
  /** Gives the sequences that are bound to a window, a class or a tag. */
  bind(tag: string): string[];
  /** Sets a binding, removes it with `""`, or gives its script. A function stops later ones by returning `"break"`. */
  bind(tag: string, sequence: string, script?: Script): string;
  /** Adds a script to a binding. */
  bind(tag: string, sequence: string, append: "+", script: Script): string;
  /** Gives or sets the tags whose bindings apply to a window. */
  bindtags(window: string, tags?: readonly string[] | string): string[];
  /** The clipboard. The data of `append` may start with a dash. */
  readonly clipboard: Ensemble<"clipboard">;
  /** Tk's console: a window in which to type Tcl. */
  readonly console: Ensemble<"console">;
  /** Destroys windows. Destroying `"."` ends the application. */
  destroy(...windows: string[]): TclValue;
  /** Defines virtual events, and generates events. */
  readonly event: Ensemble<"event">;
  /** Gives or moves the keyboard focus. */
  focus(...args: Argument[]): string;
  /** Creates, measures and describes fonts. */
  readonly font: Ensemble<"font">;
  /** Confines the pointer and the keyboard to a window. */
  readonly grab: Ensemble<"grab">;
  /** Lays windows out in rows and columns. */
  readonly grid: Ensemble<"grid">;
  /** Creates and describes images. `create` gives a name for `wcmd`, and the image lives until `delete`. */
  readonly image: Ensemble<"image">;
  /** Lowers a window below its siblings, or below one. */
  lower(window: string, below?: string): TclValue;
  /** The option database. */
  readonly option: Ensemble<"option">;
  /** Lays windows out along the sides of their container. */
  readonly pack: Ensemble<"pack">;
  /** Lays windows out at given positions. */
  readonly place: Ensemble<"place">;
  /** Raises a window above its siblings, or above one. */
  raise(window: string, above?: string): TclValue;
  /** The X selection. */
  readonly selection: Ensemble<"selection">;
  /** Runs a script in another Tk application, and gives its result. JavaScript stops until the answer comes. */
  send(...args: Argument[]): string;
  /** Tk's own settings. */
  readonly tk: Ensemble<"tk">;
  /** Resolves when a variable is set, a window's visibility changes, or a window is destroyed. */
  tkwait(what: "variable" | "visibility" | "window", name: string): Promise<void>;
  /** Handles the events that are due, or only the redrawing, before it returns. */
  update(what?: "idletasks"): TclValue;
  /** Describes a window. */
  readonly winfo: Ensemble<"winfo">;
  /** Talks to the window manager. */
  readonly wm: Ensemble<"wm">;

  /** Changes to the light brown colours of Tk 3.6. */
  tk_bisque(): TclValue;
  /** Gives a colour such as `"#ff8000"`, or `""` on cancel. */
  tk_chooseColor(options?: DialogOptions & { initialcolor?: string }): Promise<string>;
  /** Gives a folder, or `""` on cancel. */
  tk_chooseDirectory(
    options?: DialogOptions & { initialdir?: string; message?: string; mustexist?: Word },
  ): Promise<string>;
  /** Gives the index of the button that was pressed, or -1 if the window was closed. */
  tk_dialog(
    title: string,
    text: string,
    bitmap: string,
    defaultButton: number | string,
    ...buttons: string[] | [...string[], Pick<DialogOptions, "signal">]
  ): Promise<number>;
  /** Gives the focus to each widget that the pointer enters. */
  tk_focusFollowsMouse(): TclValue;
  /** Gives the window that Tab moves to. */
  tk_focusNext(window: string): string;
  /** Gives the window that Shift-Tab moves to. */
  tk_focusPrev(window: string): string;
  /** Gives the files to open, or none on cancel. */
  tk_getOpenFile(options: FileOptions & { multiple: true | 1 }): Promise<string[]>;
  /** Gives a file to open, or `""` on cancel. */
  tk_getOpenFile(options?: FileOptions & { multiple?: false | 0 }): Promise<string>;
  /** Gives the files to open if `multiple` is true, or else one. */
  tk_getOpenFile(options: FileOptions & { multiple?: Word }): Promise<string | string[]>;
  /** Gives a file to write, or `""` on cancel. */
  tk_getSaveFile(options?: FileOptions & { confirmoverwrite?: Word }): Promise<string>;
  /** Gives the focus to a menu, and remembers where it was. */
  tk_menuSetFocus(menu: string): TclValue;
  /** Gives the name of the button that was pressed. */
  tk_messageBox(
    options?: DialogOptions & {
      default?: string;
      detail?: string;
      icon?: "error" | "info" | "question" | "warning";
      message?: string;
      type?: "abortretryignore" | "ok" | "okcancel" | "retrycancel" | "yesno" | "yesnocancel";
    },
  ): Promise<string>;
  /** Creates an option menu that sets a variable or calls a function, and gives its button and its menu. */
  tk_optionMenu(target: OptionTarget, ...values: Word[]): [button: Path<"menubutton">, menu: Path<"menu">];
  /** Creates an option menu inside `parent`. */
  tk_optionMenu(
    parent: string,
    target: OptionTarget,
    ...values: Word[]
  ): [button: Path<"menubutton">, menu: Path<"menu">];
  /** Posts a menu at a point of the screen, with `entry` over it. */
  tk_popup(menu: string, x: Word, y: Word, entry?: Word): TclValue;
  /** Changes all colours, to suit one background or as an object names them. */
  tk_setPalette(...args: Argument[]): TclValue;
  /** Copies a text widget's selection to the clipboard. */
  tk_textCopy(text: string): TclValue;
  /** Moves a text widget's selection to the clipboard. */
  tk_textCut(text: string): TclValue;
  /** Inserts the clipboard into a text widget. */
  tk_textPaste(text: string): TclValue;
  /** `ttk::style`. The scripts of `theme create` and `theme settings` can be functions. */
  readonly ttk_style: Ensemble<"ttk_style">;
  /** `ttk::style element create name vsapi ...`, on Windows. */
  ttk_vsapi(name: string, className: string, part: number, ...rest: (Word | Options)[]): TclValue;

  /** Loads a Tcl package, and gives its version. */
  addpackage(name: string, version?: string): string;
  /**
   * Adds the widget command `wtype` as `x_` and `wname`, or `wtype` with each colon as an underscore, and also returns
   * that function. `cfix` lists where creating and `configure` take scripts, and `wfix` where each subcommand does.
   */
  addtkwidget(
    wtype: string,
    cfix?: Fix | null,
    wfix?: Readonly<Record<string, Fix>> | null,
    wname?: string | null,
  ): ExtensionConstructor;
  /** Destroys all windows, which runs their `<Destroy>` handlers, and ends the process. */
  exit(): never;
  /** The same, with an exit status. */
  exit(code?: number): never;
  /** Encodes text, by default in the system's encoding. */
  fromutf8(text: string, encoding?: string): Uint8Array<ArrayBuffer>;
  /** Resolves when the root window has been destroyed. Events are handled with or without it. */
  mainloop(): Promise<void>;
  /** Decodes bytes, by default in the system's encoding. */
  toutf8(bytes: Uint8Array, encoding?: string): string;
  /** Several words as the value of one option: `{ from: ltk.vals(0, 0) }`. */
  vals(...words: Word[]): Vals;
  /** The command of a widget or an image, as a function. */
  wcmd<K = unknown>(name: Path<K>): WidgetCommand<K>;
  /** The name of the function that made a widget, `"Tk"` for the root, an image's type, or else `undefined`. */
  widgettype(name: unknown): string | undefined;

  /** Tcl's global variables, to read, set, `delete` and test with `in`. One that is not set reads as `undefined`. */
  readonly var: Record<string, TclValue | boolean | undefined>;
  /** The application's interpreter. */
  readonly tcl: Tcl;
  /** The version of this package's API. */
  readonly _VERSION: number;
  /** Counts the releases of this version that only correct faults. */
  readonly _REVISION: number;
  /** The version of Tk, such as `"8.6.13"`. */
  readonly _TKVERSION: string;
}

/**
 * A variable's name, or a function that hears of each choice.
 * @internal
 */
type OptionTarget = string | ((button: string, menu: string, value: string) => void);
