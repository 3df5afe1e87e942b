/**
 * Tcl/Tk for Deno: a Tcl interpreter, and Tk's widgets as typed objects, on the same event loop as `async` code.
 *
 * Importing loads no library and opens no window. Everything here needs only `--allow-ffi`.
 *
 * @module
 */

export * from "./ffi/mod.ts";
export { exit, interpreter, screenScale } from "./tk/app/application.ts";
export { onError } from "./tk/command/handler_errors.ts";
export type { CommonDialogOptions } from "./tk/dialogs/arguments.ts";
export { chooseColor, chooseDirectory, openFile, saveFile } from "./tk/dialogs/choosers.ts";
export type {
  ChooseColorOptions,
  ChooseDirectoryOptions,
  FileDialogOptions,
  FileShortcut,
  FileType,
  OpenFileOptions,
  SaveFileOptions,
} from "./tk/dialogs/choosers.ts";
export {
  dialog,
  type DialogOptions,
  messageBox,
  type MessageBoxButtons,
  type MessageBoxOptions,
} from "./tk/dialogs/messages.ts";
export { deleteTimer, idle, type Timer, timer } from "./tk/app/timers.ts";
export * from "./tk/widgets/mod.ts";
export { dateentry } from "./tk/dateentry/dateentry.ts";
export { table } from "./tk/table/table.ts";
export { theme, type ThemeOptions } from "./tk/theme/mod.ts";
export { loadImage, type LoadImageOptions } from "./tk/images/load_image.ts";
export { notify, type NotifyOptions, openUrl } from "./tk/notify/hand_over.ts";
export { type Tray, tray, type TrayOptions } from "./tk/tray/tray.ts";
