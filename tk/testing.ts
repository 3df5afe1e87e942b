/**
 * Drives a GUI from `deno test`, with the events that a user would cause, and photographs it.
 *
 * It needs only `--allow-ffi` and a display, with or without a window manager. The error of a step that fails shows the widget tree.
 *
 * @module
 */

import { preferOwnChoosers } from "./dialogs/own_choosers.ts";

// The kit cannot reach a chooser that another program shows.
preferOwnChoosers();

export { answerDialog, type AnswerOptions, closeWindow, type DialogContent } from "./testing/dialogs.ts";
export { find, findAll, type Found, type Query } from "./testing/find.ts";
export { press, type, type TypeOptions } from "./testing/keyboard.ts";
export { click, type ClickOptions, drag, type DragOptions, hover, type Modifier } from "./testing/pointer.ts";
export { screenshot } from "./testing/screenshot.ts";
export { waitFor, type WaitOptions, type WidgetOrPath } from "./testing/session.ts";
export type { Aim, Target } from "./testing/targets.ts";
