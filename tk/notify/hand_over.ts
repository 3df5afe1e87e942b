/** The public `notify` and `openUrl`. The code behind each is loaded when it is first called. */

import { checkOptions, checkString, describe } from "../../ffi/internal.ts";

/** The options of {@linkcode notify}. */
export interface NotifyOptions {
  /** The headline. */
  title: string;
  /** More text below it. It is shown as it is, and never read as markup. */
  body?: string;
}

/** Text that other programs can take: valid Unicode, without NUL. */
export const desktopText = (text: string): string => text.toWellFormed().replaceAll("\0", "\ufffd");

/**
 * Shows a notification on the desktop, and resolves once that has taken it. Where nothing shows notifications, a small
 * window does, for a few seconds.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * await tk.notify({ title: "Done", body: "3 files copied" });
 * ```
 */
export async function notify(options: NotifyOptions): Promise<void> {
  checkOptions(options, ["title", "body"], "show the notification");
  const { title, body = "" } = options;
  checkString(title, "show the notification", "its title");
  checkString(body, "show the notification", "its body");
  if (title.trim() === "") throw new TypeError("Cannot show the notification: its title is empty");
  const { showNotification } = await import("./show_notification.ts");
  await showNotification(desktopText(title), desktopText(body));
}

/**
 * Opens an `http`, `https` or `mailto` URL in the user's browser or mail program. Any other scheme is refused, since it
 * could run a program.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * tk.main([tk.ttk.button("Help", { command: () => tk.openUrl("https://example.com/help") })]).show();
 * ```
 */
export async function openUrl(url: string | URL): Promise<void> {
  const parsed = typeof url === "string" || url instanceof URL ? URL.parse(url) : null;
  if (parsed === null || !["http:", "https:", "mailto:"].includes(parsed.protocol)) {
    const given = describe(url instanceof URL ? url.href : url);
    throw new TypeError(`Cannot open ${given}: an http:, https: or mailto: URL is needed`);
  }
  const { launchUrl } = await import("../../ffi/shell/url/mod.ts");
  // A URL may keep these in some places, where the other program's command line would take them for the URL's end.
  const reason = await launchUrl(
    parsed.href.replace(/[ "'\\`]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`),
  );
  if (reason !== undefined) throw new Error(`Cannot open ${parsed.href}: ${reason}`);
}
