/** Learns the desktop's colour scheme from its settings portal. */

import type { BusTarget, SessionBus } from "./session_bus.ts";

const SETTINGS: BusTarget = {
  destination: "org.freedesktop.portal.Desktop",
  path: "/org/freedesktop/portal/desktop",
  interface: "org.freedesktop.portal.Settings",
};
const NAMESPACE = "org.freedesktop.appearance";
const KEY = "color-scheme";
const SCHEMES = [undefined, "dark", "light"] as const;

/** The user's preference, if there is one. */
export type ColorScheme = typeof SCHEMES[number];

/**
 * Tells `listener` the preference, and each change of it, for as long as the bus is open. It waits up to `patience`
 * milliseconds for the first answer.
 */
export function followColorScheme(bus: SessionBus, patience: number, listener: (scheme: ColorScheme) => void): void {
  const tell = (value: unknown): void => listener(typeof value === "number" ? SCHEMES[value] : undefined);
  bus.onSignal({ interface: SETTINGS.interface, member: "SettingChanged", arg0: NAMESPACE }, ({ values }) => {
    if (values[1] === KEY) tell(values[2]);
  });
  let answered = false;
  bus.ask(SETTINGS, "Read", ["ss", NAMESPACE, KEY], (reply) => {
    answered = true;
    if (reply?.kind === "reply") tell(reply.values[0]);
  });
  bus.blockUntil(() => answered, patience);
}
