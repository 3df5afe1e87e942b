/** What an icon in a tray tells the application. Types only. */

/** Hears what the user does to an icon. It is called from inside native code. Points are on the screen. */
export interface TrayListener {
  /** The left button was clicked. */
  activated(x: number, y: number): void;
  /** The right button was clicked. */
  menuWanted(x: number, y: number): void;
}
