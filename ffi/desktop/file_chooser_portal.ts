/** Asks for files through the desktop's portal, which shows the desktop's own chooser. */

import type { BusValues } from "./bus_values.ts";
import { BusError, type BusTarget, type SessionBus } from "./session_bus.ts";

const PORTAL = { destination: "org.freedesktop.portal.Desktop", path: "/org/freedesktop/portal/desktop" };
const CHOOSER: BusTarget = { ...PORTAL, interface: "org.freedesktop.portal.FileChooser" };
const REQUEST = "org.freedesktop.portal.Request";
/** The first version that can choose a folder. */
const FOLDERS_SINCE = 3;
/** How long a portal may take to start. A broken one would otherwise keep the user waiting for half a minute. */
const START_MS = 8000;
const CLOSE_MS = 2000;
const CHOSEN = 0;
const GLOB = 0;

/** What to ask the user for. */
export interface PortalQuestion {
  readonly kind: "open" | "save" | "folder";
  readonly title: string;
  /** The X11 id of the window that the chooser belongs to. */
  readonly owner: number | undefined;
  readonly multiple: boolean;
  /** The absolute path of the folder to start in, and the name to suggest, or `""`. */
  readonly folder: string;
  readonly name: string;
  /** The types to offer, each with glob patterns, which are matched in any case. */
  readonly filters: readonly (readonly [name: string, patterns: readonly string[]])[];
}

/** What the user chose. There are no paths after a cancel. */
export interface PortalAnswer {
  readonly paths: string[];
  /** The name of the type that was shown, if the portal says. */
  readonly filter?: string;
}

/** `*.txt` as `*.[tT][xX][tT]`. What is in brackets already stays. */
function inAnyCase(pattern: string): string {
  return pattern.replace(/\[[^\]]*\]|\p{L}/gu, (part) => {
    const [lower, upper] = [part.toLowerCase(), part.toUpperCase()];
    return part[0] === "[" || lower === upper || lower.length !== upper.length ? part : `[${lower}${upper}]`;
  });
}

function valuesOf({ kind, title, owner, multiple, folder, name, filters }: PortalQuestion): BusValues {
  const options: Record<string, [string, unknown]> = { modal: ["b", true] };
  if (kind !== "save") Object.assign(options, { multiple: ["b", multiple], directory: ["b", kind === "folder"] });
  if (kind === "save" && name !== "") options.current_name = ["s", name];
  if (folder !== "") options.current_folder = ["ay", new TextEncoder().encode(`${folder}\0`)];
  if (filters.length > 0) {
    const all = filters.map(([name, patterns]) => [name, patterns.map((pattern) => [GLOB, inAnyCase(pattern)])]);
    Object.assign(options, { filters: ["a(sa(us))", all], current_filter: ["(sa(us))", all[0]] });
  }
  return ["ssa{sv}", owner === undefined ? "" : `x11:${owner.toString(16)}`, title, options];
}

function pathOf(uri: unknown): string {
  const escaped = /^file:\/\/[^/]*(\/.*)$/s.exec(String(uri))?.[1];
  if (escaped === undefined) throw new Error(`Cannot use the choice ${uri}: it is not a file on this machine`);
  try {
    // GTK keeps a slash that was typed twice.
    return decodeURIComponent(escaped).replace(/\/{2,}/g, "/");
  } catch (cause) {
    throw new Error(`Cannot use the choice ${uri}: its name is not UTF-8, so no string can stand for it`, { cause });
  }
}

function answerOf([status, results]: unknown[]): PortalAnswer {
  if (status !== CHOSEN || !(results instanceof Map)) return { paths: [] };
  const uris = results.get("uris");
  return { paths: Array.isArray(uris) ? uris.map(pathOf) : [], filter: results.get("current_filter")?.[0] };
}

/** Takes a chooser off the screen. */
async function dismiss(bus: SessionBus, request: string): Promise<void> {
  const ignore = () => {};
  // GTK's portal misses a `Close` that comes before its window is built. It answers this question only after that.
  const settings = { ...PORTAL, interface: "org.freedesktop.portal.Settings" };
  await bus.call(settings, "Read", ["ss", "org.freedesktop.appearance", "color-scheme"], CLOSE_MS).catch(ignore);
  await bus.call({ ...PORTAL, path: request, interface: REQUEST }, "Close", [""], CLOSE_MS).catch(ignore);
}

/**
 * Shows the chooser, on a connection that is used for nothing else. Resolves to `undefined` if there is no portal that
 * can, and as after a cancel once `cancelled` resolves, the portal ends or the connection closes.
 */
export async function askPortal(
  bus: SessionBus,
  question: PortalQuestion,
  cancelled: Promise<void>,
): Promise<PortalAnswer | undefined> {
  const response = Promise.withResolvers<unknown[]>();
  let request: string;
  try {
    const properties = { ...PORTAL, interface: "org.freedesktop.DBus.Properties" };
    const asked = bus.call(properties, "Get", ["ss", CHOOSER.interface, "version"], START_MS);
    const reply = await Promise.race([cancelled, asked]);
    if (reply === undefined) return { paths: [] };
    if (question.kind === "folder" && !(Number(reply[0]) >= FOLDERS_SINCE)) return undefined;
    // The response may come before the path of its request is known, but this connection makes only one request.
    bus.onSignal({ interface: REQUEST, member: "Response" }, ({ values }) => response.resolve(values));
    bus.onOwner(PORTAL.destination, () => response.resolve([]));
    const method = question.kind === "save" ? "SaveFile" : "OpenFile";
    request = String((await bus.call(CHOOSER, method, valuesOf(question), START_MS))[0]);
  } catch (error) {
    if (error instanceof BusError) return undefined;
    throw error;
  }
  const values = await Promise.race([response.promise, cancelled, bus.closed]);
  if (values === undefined) await dismiss(bus, request);
  return answerOf(values ?? []);
}
