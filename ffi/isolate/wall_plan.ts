/** Works out what the kernel must leave open: the grants, and what Tcl and the C library read by themselves. */

import type { HostProcess } from "../sandbox/host_process.ts";
import { installation } from "../sandbox/installation.ts";
import type { Kind } from "../sandbox/options.ts";
import { readProcFile } from "./proc_files.ts";
import type { Setup } from "./protocol.ts";
import type { WallPlan } from "./wall.ts";

const TIME_ZONES = ["/etc/localtime", "/etc/timezone", "/usr/share/zoneinfo", "/usr/lib/zoneinfo"];
/** For `~user`, and the owners of files. */
const USERS = ["/etc/passwd", "/etc/group"];
const HOSTS = ["/etc/hosts", "/etc/resolv.conf", "/etc/host.conf", "/etc/gai.conf"];
/** The C library loads plug-ins to look up users and hosts. */
const NAME_SERVICE = ["/etc/nsswitch.conf", "/etc/ld.so.cache"];
const SHORT_FLAGS: Partial<Record<Kind, string>> = { read: "R", write: "W", net: "N" };

/**
 * The entries that Deno's command line grants for one kind, or `true` where it sets no bound that can be read there.
 * Deno has no way to list what a process holds.
 */
export function entriesInFlags(flags: readonly string[], kind: Kind): true | string[] {
  const entries: string[] = [];
  for (const flag of flags) {
    const [, dashes, name, list] = /^(--?)([\w-]+)(?:=(.*))?$/s.exec(flag) ?? [];
    const letters = dashes === "-" ? [...name] : [];
    if (name === "allow-all" || name === "permission-set" || letters.includes("A") || letters.includes("P")) {
      return true;
    }
    if (name !== `allow-${kind}` && !letters.includes(SHORT_FLAGS[kind]!)) continue;
    if (list === undefined || letters.slice(0, -1).includes(SHORT_FLAGS[kind]!)) return true;
    // Two commas stand for one in a path.
    entries.push(...Array.from(list.matchAll(/(?:[^,]|,,)+/g), ([entry]) => entry.replaceAll(",,", ",")));
  }
  return entries;
}

/** What a grant comes to. One that is `true` means all that the host holds, which only the host's flags can tell. */
function reachOf(kind: Exclude<Kind, "env">, setup: Setup, host: HostProcess): true | readonly string[] {
  const grant = setup.granted[kind];
  if (grant !== true) return grant;
  const isHeld = (descriptor: Deno.PermissionDescriptor) => ["granted", "partial"].includes(host.held(descriptor));
  // A compiled program has its permissions built in.
  if (isHeld({ name: kind }) || Deno.build.standalone) return true;
  const words = readProcFile(`/proc/${setup.hostPid}/cmdline`).split("\0").slice(1, -1 - setup.hostArgumentCount);
  const entries = entriesInFlags(words, kind);
  if (entries === true || words.length === 0) return true;
  if (kind !== "read" && kind !== "write") return entries;
  // A relative path that is not held from here was meant from a folder that the host has left.
  return entries.every((path) => path.startsWith("/") || host.held({ name: kind, path }) !== "prompt") ? entries : true;
}

/** The ports that entries of `--allow-net` name, or `true` if one of them allows all. */
function portsOf(entries: true | readonly string[]): true | number[] {
  if (entries === true) return true;
  const ports = entries.map((entry) => Number(/^(?:\[.+\]|[^:]*):(\d+)$/.exec(entry)?.[1]));
  return ports.some(Number.isNaN) || ports;
}

/**
 * The wall for a child, given the text of its `/proc/self/maps`. There is none where scripts may run programs: those
 * may do anything, and would inherit it.
 */
export function planWall(setup: Setup, host: HostProcess, mappings: string): WallPlan | undefined {
  const isGranted = (reach: true | readonly string[]) => reach === true || reach.length > 0;
  if (isGranted(reachOf("run", setup, host))) return undefined;
  const [read, write, net] = (["read", "write", "net"] as const).map((kind) => reachOf(kind, setup, host));
  const usesFiles = isGranted(read) || isGranted(write);
  const libcFolder = / (\/.*)\/(?:libc[.-]|ld-musl)[^/\n]*$/m.exec(mappings)?.[1];
  return {
    read: read === true ? ["/"] : read,
    write: write === true ? ["/"] : write,
    support: [
      "/dev/null",
      installation().library,
      ...installation().moduleFolders,
      ...setup.runtime.packageFolders ?? [],
      // Tcl 9 may keep its scripts in an archive at the end of its library.
      ...new Set(mappings.match(/\/.*\/libtcl[^/\n]*$/gm)),
      ...TIME_ZONES,
      ...usesFiles ? USERS : [],
      ...isGranted(net) ? HOSTS : [],
      ...usesFiles || isGranted(net) ? [...NAME_SERVICE, ...libcFolder ? [libcFolder] : []] : [],
    ],
    ports: portsOf(net),
  };
}
