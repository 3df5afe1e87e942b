/** What `tk/` uses of the desktop's services. None of it gives away a pointer, and none of it is public. */

export type { BusMessage } from "./bus_message.ts";
export type { BusValues } from "./bus_values.ts";
export { type ColorScheme, followColorScheme } from "./color_scheme_portal.ts";
export { BUS_DAEMON, BusError, type BusObject, type BusTarget, environmentOf, SessionBus } from "./session_bus.ts";
export { askPortal, type PortalAnswer, type PortalQuestion } from "./file_chooser_portal.ts";
