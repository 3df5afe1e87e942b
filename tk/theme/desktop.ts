/** Learns whether the desktop is dark. Tcl reads the environment and the files, so no permission is needed. */

import { defineCommand } from "../../ffi/internal.ts";
import { Portal } from "../../ffi/desktop/color_scheme_portal.ts";
import type { Application } from "../app/application.ts";

const CHECK_EVERY_MS = 1000;
/** How long a start waits for the portal, which usually answers at once. A later answer is still followed. */
const PATIENCE_MS = 100;

/** Scripts that give whether the system is dark, by windowing system. Each fails on a system that has no dark mode. */
const NATIVE: Record<string, string> = {
  aqua: "if {[catch {wm attributes . -isdark} dark]} {::tk::unsupported::MacWindowStyle isdark .} else {set dark}",
  win32: String.raw`
    package require registry
    set key {HKEY_CURRENT_USER\Software\Microsoft\Windows\CurrentVersion\Themes\Personalize}
    expr {![registry get $key AppsUseLightTheme]}`,
};

/** The start of a file, or nothing if it is missing, unreadable, or something that could block, such as a pipe. */
const READ = [
  "path",
  `
    if {[catch {if {[file isfile $path]} {open $path rb}} channel] || $channel eq ""} return
    try {read $channel 65536} on error {} {} finally {close $channel}
`,
];

/** Whether the text of GTK's `settings.ini`, which KDE also keeps up to date, asks for a dark look. */
function asksForDark(settings: string): boolean {
  const setting = (name: string): string =>
    [...settings.matchAll(new RegExp(`^[ \\t]*${name}[ \\t]*=(.*)$`, "gm"))].at(-1)?.[1].trim() ?? "";
  return /^(1|true)$/i.test(setting("gtk-application-prefer-dark-theme")) || /dark/i.test(setting("gtk-theme-name"));
}

/** Watches the desktop's mode for an application. That does not keep the process alive. */
export class Desktop {
  /** Whether the desktop was dark when last asked. */
  dark: boolean;
  readonly #app: Application;
  readonly #portal: Portal | undefined;
  readonly #forget: () => void;
  #timer = "";

  /** Calls `changed` whenever `dark` has changed, until `stop` or the application's end. */
  constructor(app: Application, changed: () => void) {
    this.#app = app;
    this.#portal = app.windowingSystem === "x11" ? Portal.open(this.#busAddress()) : undefined;
    this.#forget = app.interp.onClose(() => this.#portal?.close());
    this.dark = this.#ask(PATIENCE_MS);
    defineCommand(app.interp, "::denotk::theme::checkDesktop", () => {
      this.#schedule();
      const before = this.dark;
      this.dark = this.#ask(0);
      if (this.dark !== before) changed();
    });
    this.#schedule();
  }

  /** Stops watching. */
  stop(): void {
    this.#app.run("::after", "cancel", this.#timer);
    this.#app.run("::rename", "::denotk::theme::checkDesktop", "");
    this.#forget();
    this.#portal?.close();
  }

  #schedule(): void {
    this.#timer = this.#app.ask("string", "::after", CHECK_EVERY_MS, "::denotk::theme::checkDesktop");
  }

  #env(name: string): string {
    return this.#app.ask("string", "::apply", ["name", "if {[info exists ::env($name)]} {set ::env($name)}"], name);
  }

  #busAddress(): string {
    const folder = this.#env("XDG_RUNTIME_DIR");
    const escaped = encodeURIComponent(folder).replace(/[!'()~]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
    return this.#env("DBUS_SESSION_BUS_ADDRESS") || (folder && `unix:path=${escaped}/bus`);
  }

  #ask(patience: number): boolean {
    const app = this.#app;
    if (app.windowingSystem !== "x11") {
      const attempt = ["script", "expr {![catch $script dark] && $dark}"];
      return app.ask("boolean", "::apply", attempt, NATIVE[app.windowingSystem]);
    }
    const forced = this.#env("GTK_THEME");
    if (forced !== "") return /dark/i.test(forced);
    const scheme = this.#portal?.scheme(patience);
    if (scheme !== undefined) return scheme === "dark";
    const folder = this.#env("XDG_CONFIG_HOME") || `${this.#env("HOME")}/.config`;
    return asksForDark(app.ask("string", "::apply", READ, `${folder}/gtk-3.0/settings.ini`));
  }
}
