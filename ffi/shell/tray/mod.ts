/** Icons in the trays of X11 and of Windows. */

export { NotificationAreaIcon } from "./notification_area.ts";
export type { TrayListener } from "./tray_listener.ts";
export { EmbeddedIcon } from "./xembed.ts";
