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
} from "./constructors.gen.ts";
export { clipboard } from "./clipboard.ts";
export { focused, wrap } from "./wrap.ts";
export { each } from "./each.ts";
export { font } from "./resources/font.ts";
export { bitmap, photo } from "./resources/image.ts";
export { menuentry } from "./menu/entry.ts";
export { scrolled } from "./scrolled.ts";

export type { BoundEvent, EventOf, EventType, SureFields } from "../command/events.ts";
export type * from "./types/widgets.gen.ts";
export type * from "./types/objects.ts";
export type * from "./types/settings.ts";
export type * from "./types/state.ts";
export type * from "./types/values.ts";
export type * from "./types/table_types.ts";
export type { DateEntry, DateEntryOptions } from "./types/dateentry_types.ts";
