/** What `new Tcl` takes, and its checks. */

import { checkOptions, describe, isPlainObject } from "../base/checks.ts";
import { parseNetRule } from "./hosts.ts";

/**
 * What a sandbox's scripts may reach. Each grant is a list, `true` (or `"inherit"`) for all that the process holds, or
 * `false`, the default. None ever exceeds what the process holds at the time of use.
 */
export interface TclPermissions {
  /** Files and folders to read. Relative paths start from the working folder of the time the sandbox is made. */
  read?: boolean | "inherit" | readonly (string | URL)[];
  /** Files and folders to change. */
  write?: boolean | "inherit" | readonly (string | URL)[];
  /** Hosts to connect to and addresses to listen on, as `--allow-net` takes them. */
  net?: boolean | "inherit" | readonly string[];
  /** Programs to run, by name or path. */
  run?: boolean | "inherit" | readonly (string | URL)[];
  /** Environment variables. A final `*` matches any ending. */
  env?: boolean | "inherit" | readonly string[];
}

/** What each call into a sandbox, and each of its event handlers, may use. */
export interface TclLimits {
  /** Milliseconds by the clock, waits included. */
  time?: number;
  /** Commands, as Tcl counts them. */
  commands?: number;
  /** Bytes that scripts may add to the sandbox's memory, over its whole life. It implies `isolate`. */
  memory?: number;
}

/** Options of the {@linkcode Tcl} constructor. */
export interface TclOptions {
  /** Makes the interpreter a sandbox, whose scripts get only what is granted here. */
  permissions?: "none" | "inherit" | TclPermissions;
  /** Bounds the work of a sandbox. It needs `permissions`. */
  limits?: TclLimits;
  /**
   * Runs the sandbox in a child process, so that a script which crashes Tcl, fills the memory or overruns `time` inside
   * one command costs only the sandbox. It needs `permissions`, and Linux or Windows.
   */
  isolate?: boolean;
}

const KINDS = ["read", "write", "net", "run", "env"] as const;

/** The name of a grant. */
export type Kind = typeof KINDS[number];

/** Checked grants: everything, or a list. */
export type Granted = Readonly<Record<Kind, true | readonly string[]>>;

/** Checked options. A limit that was not given is `Infinity`. */
export interface Settings {
  readonly granted: Granted;
  readonly limits: Readonly<Required<TclLimits>>;
  readonly isolate: boolean;
}

const ACTION = "make an interpreter";

function malformed(problem: string): TypeError {
  return new TypeError(`Cannot ${ACTION}: ${problem}`);
}

function grantEach(grant: (kind: Kind) => Granted[Kind]): Granted {
  return Object.fromEntries(KINDS.map((kind) => [kind, grant(kind)])) as Granted;
}

/** No grant at all. */
export const NOTHING: Granted = grantEach(() => []);

function pathOfUrl(url: URL): string {
  const path = decodeURIComponent(url.pathname);
  if (Deno.build.os !== "windows") return path;
  return url.host ? `//${url.host}${path}` : path.slice(1);
}

function checkEntry(kind: Kind, given: unknown): string {
  const takesPaths = kind !== "net" && kind !== "env";
  const entry = takesPaths && given instanceof URL && given.protocol === "file:" ? pathOfUrl(given) : given;
  const isText = typeof entry === "string" && entry !== "" && !entry.includes("\0");
  if (isText && (kind === "net" ? parseNetRule(entry) : takesPaths || !entry.includes("="))) return entry;
  const needed = takesPaths ? "a path or a file: URL" : kind === "net" ? "a host, host:port or subnet" : "a name";
  throw malformed(`permissions.${kind} holds ${describe(given instanceof URL ? given.href : given)}, not ${needed}`);
}

function checkGrant(kind: Kind, grant: unknown): Granted[Kind] {
  if (grant === true || grant === "inherit") return true;
  if (grant === false || grant === undefined) return [];
  if (Array.isArray(grant)) return Array.from(grant, (entry) => checkEntry(kind, entry));
  throw malformed(`permissions.${kind} must be true, false or an array, not ${describe(grant)}`);
}

function checkPermissions(permissions: unknown): Granted {
  if (permissions === "none") return NOTHING;
  if (permissions === "inherit") return grantEach(() => true);
  if (!isPlainObject(permissions)) {
    throw malformed(`permissions must be "none", "inherit" or an object of grants, not ${describe(permissions)}`);
  }
  checkOptions(permissions, KINDS, "use the permissions");
  return grantEach((kind) => checkGrant(kind, Object.hasOwn(permissions, kind) ? permissions[kind] : false));
}

function checkLimits(limits: unknown = {}): Settings["limits"] {
  if (!isPlainObject(limits)) throw malformed(`limits must be an object, not ${describe(limits)}`);
  checkOptions(limits, ["time", "commands", "memory"], "use the limits");
  const { time, commands, memory } = limits as TclLimits;
  if (time !== undefined && !(Number.isFinite(time) && time > 0)) {
    throw malformed(`limits.time must be a positive number of milliseconds, not ${describe(time)}`);
  }
  if (commands !== undefined && !(Number.isSafeInteger(commands) && commands > 0)) {
    throw malformed(`limits.commands must be a positive integer, not ${describe(commands)}`);
  }
  if (memory !== undefined && !(Number.isSafeInteger(memory) && memory > 0)) {
    throw malformed(`limits.memory must be a positive integer of bytes, not ${describe(memory)}`);
  }
  return { time: time ?? Infinity, commands: commands ?? Infinity, memory: memory ?? Infinity };
}

/** The settings of a sandbox, or `undefined` for full Tcl. `permissions: undefined` is a mistake, not full Tcl. */
export function checkSettings(options: TclOptions): Settings | undefined {
  checkOptions(options, ["permissions", "limits", "isolate"], ACTION);
  const { isolate } = options;
  if (isolate !== undefined && typeof isolate !== "boolean") {
    throw malformed(`isolate must be true or false, not ${describe(isolate)}`);
  }
  if ("permissions" in options) {
    const [granted, limits] = [checkPermissions(options.permissions), checkLimits(options.limits)];
    const boundsMemory = limits.memory !== Infinity;
    if (boundsMemory && isolate === false) {
      throw malformed("limits.memory holds only in a child process. Leave out isolate: false.");
    }
    return { granted, limits, isolate: isolate ?? boundsMemory };
  }
  if (!isPlainObject(options)) throw malformed(`the options must be a plain object, not ${describe(options)}`);
  if (options.limits === undefined && !isolate) return undefined;
  const needs = isolate ? "isolate holds" : "limits hold";
  throw malformed(`${needs} only in a sandbox. Add permissions, such as "none" or "inherit".`);
}
