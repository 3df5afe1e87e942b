/** What `tk/` uses of Windows once a program is running. What it needs at the start comes through `ffi/internal.ts`. */

export { copyScreen, menuBarHeight } from "./copy_screen.ts";
export { type FileRequest, showFiles } from "./file_dialog.ts";
export { type MessageRequest, NativeDialog } from "./native_dialog.ts";
export { queueRelease } from "./queued_mouse.ts";
