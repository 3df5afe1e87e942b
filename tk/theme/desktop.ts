/** Learns whether the desktop is dark. Tcl reads the environment and the files, so no permission is needed. */

import { type ColorScheme, environmentOf, followColorScheme, SessionBus } from "../../ffi/desktop/mod.ts";
import { defineCommand, readXSettings } from "../../ffi/internal.ts";
import type { Application } from "../app/application.ts";
import { reportError } from "../command/handler_errors.ts";

const INI = "gtk-3.0/settings.ini";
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

/**
 * Whether the text of GTK's `settings.ini`, which KDE also keeps up to date, asks for a dark look. As in GTK, the theme
 * that XSETTINGS names comes before the one in the file.
 */
function asksForDark(settings: string, announced: unknown): boolean {
  const setting = (name: string): string =>
    [...settings.matchAll(new RegExp(`^[ \\t]*${name}[ \\t]*=(.*)$`, "gm"))].at(-1)?.[1].trim() ?? "";
  const theme = String(announced ?? setting("gtk-theme-name"));
  return /^(1|true)$/i.test(setting("gtk-application-prefer-dark-theme")) || /dark/i.test(theme);
}

/** Watches the desktop's mode for an application. That does not keep the process alive. */
export class Desktop {
  /** Whether the desktop was dark when last asked. */
  dark: boolean;
  readonly #app: Application;
  readonly #bus: SessionBus | undefined;
  #scheme: ColorScheme;
  #timer = "";

  /** Calls `changed` whenever `dark` has changed, until `stop` or the application's end. */
  constructor(app: Application, changed: () => void) {
    this.#app = app;
    const check = (): void => {
      const before = this.dark;
      this.dark = this.#ask();
      if (this.dark !== before) changed();
    };
    this.#bus = app.windowingSystem === "x11" ? SessionBus.open(app.interp, reportError) : undefined;
    if (this.#bus !== undefined) {
      followColorScheme(this.#bus, PATIENCE_MS, (scheme) => {
        this.#scheme = scheme;
        if (this.#timer !== "") check();
      });
    }
    this.dark = this.#ask();
    defineCommand(app.interp, "::denotk::theme::checkDesktop", () => {
      this.#schedule();
      check();
    });
    this.#schedule();
  }

  /** Stops watching. */
  stop(): void {
    this.#app.run("::after", "cancel", this.#timer);
    this.#app.run("::rename", "::denotk::theme::checkDesktop", "");
    this.#bus?.close();
  }

  #schedule(): void {
    this.#timer = this.#app.ask("string", "::after", CHECK_EVERY_MS, "::denotk::theme::checkDesktop");
  }

  #ask(): boolean {
    const app = this.#app;
    if (app.windowingSystem !== "x11") {
      const attempt = ["script", "expr {![catch $script dark] && $dark}"];
      return app.ask("boolean", "::apply", attempt, NATIVE[app.windowingSystem]);
    }
    const env = (name: string): string => environmentOf(app.interp, name);
    const forced = env("GTK_THEME");
    if (forced !== "") return /dark/i.test(forced);
    if (this.#scheme !== undefined) return this.#scheme === "dark";
    const settings = app.ask("string", "::apply", READ, `${env("XDG_CONFIG_HOME") || `${env("HOME")}/.config`}/${INI}`);
    return asksForDark(settings, readXSettings(app.interp).get("Net/ThemeName"));
  }
}
