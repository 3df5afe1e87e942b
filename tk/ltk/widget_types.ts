/** The types of ltk's arguments and widgets. They borrow the options' names and comments from the widget objects. */

import type { AnyString } from "../widgets/types/values.ts";
import type { Double, TclValue, Vals } from "../../ffi/internal.ts";
import type * as T from "../widgets/types/widgets.gen.ts";

/**
 * One word of a command. An array is one word too: a list.
 * @internal
 */
export type Word =
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  | Uint8Array
  | Double
  | readonly Word[]
  | ReadonlyMap<string, Word>;

/**
 * A function that Tk calls. Each %-code, and each word that Tk appends, arrives as a string.
 * @internal
 */
export type ScriptFunction = (...args: string[]) => void;

/** What stands where Tk takes a script: a function, a list of one and its %-codes or constants, or Tcl. */
export type Script =
  | ScriptFunction
  | readonly [fn: ScriptFunction, ...words: string[]]
  | readonly [fn: CallableFunction, ...words: Word[]]
  | string
  | readonly Word[];

/**
 * Options without their dashes. One that is `undefined` is left out.
 * @internal
 */
export type Options = { readonly [name: string]: Word | Script | Vals };

/**
 * An argument of a command.
 * @internal
 */
export type Argument = Word | Script | Options;

/** The words of a string. */
export type Split<S> = S extends `${infer A}\n${infer B}` ? Split<A> | Split<B>
  : S extends `${infer A} ${infer B}` ? Split<A> | Split<B>
  : Exclude<S, "">;

/** The options that the widget objects have and Tk has not. */
type NotTk = Split<
  "layout current items entries master side fill expand childLayout columnweights rowweights propagate"
>;

/** The options `O` of a widget object as Tk has them, with the variables `V`, and without `X`. */
type Tk<O, V extends string = never, X = never> =
  & {
    [K in keyof O as Exclude<K, NotTk | X>]?: K extends `${string}command` | "vcmd" | "invcmd" | "takefocus"
      ? Script | Word
      : (string extends O[K] ? never : Extract<O[K], string>) | AnyString | Exclude<Word, string> | Vals;
  }
  & { [K in V]?: string };

type Text = "textvariable";
type Value = "variable";
type Editing = "bbox delete get icursor index insert selection validate xview";
type Themed = "identify instate state style";

/**
 * The options and the subcommands, beside `cget` and `configure`, of each of Tk's widgets.
 * @internal
 */
export interface Widgets {
  /** A push button. */
  button: [Tk<T.ButtonOptions, Text>, "flash invoke"];
  /** A surface for lines, shapes, text and images. */
  canvas: [
    Tk<T.CanvasOptions>,
    | "addtag bbox bind canvasx canvasy coords create dchars delete dtag find focus gettags icursor image imove index"
    | "insert itemcget itemconfigure lower move moveto postscript raise rchars rotate scale scan select type xview yview",
  ];
  /** A button that is on or off. */
  checkbutton: [Tk<T.CheckbuttonOptions, Text | Value>, "deselect flash invoke select toggle"];
  /** One line of text to edit. */
  entry: [Tk<T.EntryOptions, Text>, Editing | "scan"];
  /** A container. */
  frame: [Tk<T.FrameOptions>, never];
  /** Text or an image. */
  label: [Tk<T.LabelOptions, Text>, never];
  /** A container with a title. */
  labelframe: [Tk<T.LabelframeOptions>, never];
  /** A list to choose from. */
  listbox: [
    Tk<T.ListboxOptions, "listvariable">,
    | "activate bbox curselection delete get index insert itemcget itemconfigure nearest scan see selection size"
    | "xview yview",
  ];
  /** A menu, or a menu bar. */
  menu: [
    Tk<T.MenuOptions>,
    | "activate add clone delete entrycget entryconfigure id index insert invoke post postcascade type unpost"
    | "xposition yposition",
  ];
  /** A button that posts a menu. */
  menubutton: [Tk<T.MenubuttonOptions, Text>, never];
  /** Text that wraps to a given shape. */
  message: [Tk<T.MessageOptions, Text>, never];
  /** A container whose panes the user resizes. */
  panedwindow: [Tk<T.PanedwindowOptions>, "add forget identify panecget paneconfigure panes proxy sash"];
  /** One of several choices. */
  radiobutton: [Tk<T.RadiobuttonOptions, Text | Value>, "deselect flash invoke select"];
  /** A slider. */
  scale: [Tk<T.ScaleOptions, Value>, "coords get identify set"];
  /** A scrollbar. */
  scrollbar: [Tk<T.ScrollbarOptions>, "activate delta fraction get identify set"];
  /** An entry with arrows that step through values. */
  spinbox: [Tk<T.SpinboxOptions, Text>, Editing | "identify invoke scan set"];
  /** Lines of text to edit, with tags, images and windows. */
  text: [
    Tk<T.TextOptions>,
    | "bbox compare count debug delete dlineinfo dump edit get image index insert mark peer pendingsync replace scan"
    | "search see sync tag window xview yview",
  ];
  /** A window of its own. */
  toplevel: [Tk<T.ToplevelOptions, never, Split<"title geometry minsize resizable transient">>, never];
  /** `ttk::button`. */
  ttk_button: [Tk<T.TtkButtonOptions, Text>, Themed | "invoke"];
  /** `ttk::checkbutton`. */
  ttk_checkbutton: [Tk<T.TtkCheckbuttonOptions, Text | Value>, Themed | "invoke"];
  /** `ttk::combobox`: an entry with a list of values. */
  ttk_combobox: [Tk<T.TtkComboboxOptions, Text>, Themed | Editing | "current set"];
  /** `ttk::entry`. */
  ttk_entry: [Tk<T.TtkEntryOptions, Text>, Themed | Editing];
  /** `ttk::frame`. */
  ttk_frame: [Tk<T.TtkFrameOptions>, Themed];
  /** `ttk::label`. */
  ttk_label: [Tk<T.TtkLabelOptions, Text>, Themed];
  /** `ttk::labelframe`. */
  ttk_labelframe: [Tk<T.TtkLabelframeOptions>, Themed];
  /** `ttk::menubutton`. */
  ttk_menubutton: [Tk<T.TtkMenubuttonOptions, Text>, Themed];
  /** `ttk::notebook`: a container with tabs. */
  ttk_notebook: [Tk<T.TtkNotebookOptions>, Themed | "add forget hide index insert select tab tabs"];
  /** `ttk::panedwindow`. */
  ttk_panedwindow: [Tk<T.TtkPanedwindowOptions>, Themed | "add forget insert pane panes sashpos"];
  /** `ttk::progressbar`. */
  ttk_progressbar: [Tk<T.TtkProgressbarOptions, Value>, Themed | "start step stop"];
  /** `ttk::radiobutton`. */
  ttk_radiobutton: [Tk<T.TtkRadiobuttonOptions, Text | Value>, Themed | "invoke"];
  /** `ttk::scale`. */
  ttk_scale: [Tk<T.TtkScaleOptions, Value>, Themed | "coords get set"];
  /** `ttk::scrollbar`. */
  ttk_scrollbar: [Tk<T.TtkScrollbarOptions>, Themed | "delta fraction get set"];
  /** `ttk::separator`: a line. */
  ttk_separator: [Tk<T.TtkSeparatorOptions>, Themed];
  /** `ttk::sizegrip`: a corner that resizes the window. */
  ttk_sizegrip: [Tk<T.TtkSizegripOptions>, Themed];
  /** `ttk::spinbox`. */
  ttk_spinbox: [Tk<T.TtkSpinboxOptions, Text>, Themed | Editing | "set"];
  /** `ttk::treeview`: a tree or a table. */
  ttk_treeview: [
    Tk<T.TtkTreeviewOptions>,
    | Themed
    | "bbox cellselection children column delete detach detached drag drop exists focus heading index insert item"
    | "move next parent prev see selection set tag xview yview",
  ];
}

declare const WIDGET: unique symbol;

/**
 * A widget's path: a plain string, whose type remembers the kind of widget for the sake of `wcmd`.
 * @internal
 */
export type Path<K> = string & { readonly [WIDGET]?: K };

/** Creates a widget, and gives its path. */
export interface Constructor<K, O> {
  /** Creates it inside `parent`. */
  (parent: string, options?: O): Path<K>;
  /** Creates it inside the root window. */
  (options?: O): Path<K>;
}

/**
 * Creates an extension's widget, inside the parent if the first argument is a path.
 * @internal
 */
export type ExtensionConstructor = (...args: Argument[]) => string;

/**
 * The functions that create Tk's widgets.
 * @internal
 */
export type Constructors = { readonly [K in keyof Widgets]: Constructor<K, Widgets[K][0]> };

/**
 * The subcommands of a kind of widget.
 * @internal
 */
export type Subcommand<K> = "cget" | "configure" | (K extends keyof Widgets ? Split<Widgets[K][1]> : never);

/** The command of a widget or an image. */
export interface WidgetCommand<K = unknown> {
  /** Sets options. */
  (subcommand: "configure", options: K extends keyof Widgets ? Widgets[K][0] : Options): TclValue;
  /** Runs a subcommand. Options come last, as an object. */
  (subcommand: Subcommand<K> | AnyString, ...args: Argument[]): TclValue;
}
