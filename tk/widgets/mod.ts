/** Every Tk widget as a typed object, with menus, images, fonts and styles. */

export {
  button,
  canvas,
  checkbutton,
  entry,
  frame,
  label,
  labelframe,
  listbox,
  main,
  menu,
  menubutton,
  message,
  panedwindow,
  radiobutton,
  scale,
  scrollbar,
  spinbox,
  text,
  toplevel,
  ttk,
} from "./generated/constructors.ts";
export { clipboard, focused } from "./desktop.ts";
export { font } from "./font.ts";
export { bitmap, photo } from "./image.ts";
export { menuentry } from "./menu_entry.ts";
export { scrolled } from "./scrolled.ts";
export { wrap } from "./wrap.ts";

export type { BoundEvent, EventOf, EventType, SureFields } from "../command/events.ts";
export type * from "./generated/types.ts";
export type * from "./types/objects.ts";
export type * from "./types/settings.ts";
export type * from "./types/values.ts";
