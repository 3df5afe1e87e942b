/** Decides what a script may reach. It needs both the sandbox's grant and, at that moment, the process's. */

import { TclError } from "../base/errors.ts";
import { notGranted, refusal } from "./errors.ts";
import { type NetRule, parseNetRule } from "./hosts.ts";
import type { HostProcess } from "./host_process.ts";
import { isPublicFile } from "./installation.ts";
import type { Keeper } from "./keeper.ts";
import type { Granted, Kind } from "./options.ts";
import {
  absolute,
  isInArchive,
  isWithin,
  joinPath,
  literal,
  parentOf,
  realPath,
  tailOf,
  whileFilesStay,
  withoutDots,
} from "./paths.ts";
import { POSIX } from "./symbols.ts";

/** A grant that names files. */
export type Access = "read" | "write";

/** How much of a path an operation touches: what it leads to, the entry itself, or the entry and all under it. */
export type Reach = "target" | "entry" | "tree";

/** Files through which a process's memory, environment and descriptors can be reached. Deno guards the same. */
const SYSTEM_FILES = /^\/(proc|sys|dev)(\/|$)|^\/\/[.?]\//;
const HARMLESS_DEVICES = /^(\/dev\/(null|zero|random|urandom)|\/\/\.\/NUL)$/;

function isSystemFile(path: string): boolean {
  return SYSTEM_FILES.test(path) && !HARMLESS_DEVICES.test(path);
}

/** Whether Windows would ask another machine about a path. */
function isShare(path: string): boolean {
  return !POSIX && path.startsWith("//") && !SYSTEM_FILES.test(path) && !isInArchive(path);
}

function ancestorsOf(path: string): string[] {
  return parentOf(path) === path ? [] : [path, ...ancestorsOf(parentOf(path))];
}

/** The one spelling of an environment variable's name. Windows does not tell names apart by their case. */
export function variableKey(name: string): string {
  return POSIX ? name : name.toUpperCase();
}

interface Root {
  /** As it was named. */
  readonly named: string;
  readonly real: string;
}

/** The grants of one interpreter. Paths and programs in them are looked up once, here. */
export class Grants {
  readonly #keeper: Keeper;
  readonly #host: HostProcess;
  readonly #granted: Granted;
  readonly #roots: Record<Access, Root[]>;
  readonly #programs: (string | undefined)[];
  readonly #hosts: NetRule[];
  #remembered: Map<Access, boolean> | undefined;

  constructor(keeper: Keeper, host: HostProcess, granted: Granted) {
    this.#host = host;
    this.#keeper = keeper;
    this.#granted = granted;
    const listed = (kind: Kind) => granted[kind] === true ? [] : granted[kind];
    const rootOf = (entry: string) => {
      const path = absolute(keeper, literal(entry));
      return { named: withoutDots(path), real: realPath(path) };
    };
    this.#roots = { read: listed("read").map(rootOf), write: listed("write").map(rootOf) };
    this.#programs = listed("run").map((name) => this.#findProgram(literal(name))?.real);
    this.#hosts = listed("net").map((entry) => parseNetRule(entry)!);
  }

  /** The files and folders that the `read` grant lists. */
  get readRoots(): string[] {
    return this.#roots.read.map(({ real }) => real);
  }

  /** Whether the sandbox and the process both hold a grant without any bound. */
  holdsAll(name: Kind): boolean {
    return this.#granted[name] === true && this.#host.held({ name }) === "granted";
  }

  /** Whether they hold every grant so. */
  holdsEverything(): boolean {
    return (Object.keys(this.#granted) as Kind[]).every((kind) => this.holdsAll(kind));
  }

  /**
   * Checks a path for each of `accesses`. Returns where it leads, which is what must then be used, and before anything
   * else changes a file: the next change may put a link on its way.
   */
  path(given: string, accesses: readonly Access[], reach: Reach = "target"): string {
    // It names no file, and must not come to mean the working folder.
    if (given === "") return given;
    const lacking = accesses.find((access) => this.#granted[access] !== true && this.#roots[access].length === 0);
    // An unknown user's home folder is an error, which would tell who has an account.
    if (lacking && given.startsWith("~")) throw notGranted(lacking, given, "sandbox");
    const path = absolute(this.#keeper, given);
    const named = withoutDots(path);
    if (!accesses.includes("write") && reach !== "tree" && isPublicFile(named)) return named;
    if (lacking) throw notGranted(lacking, given, "sandbox");
    if (isShare(named) && !this.#mayAskServer(named)) {
      throw refusal(`Cannot ${accesses[0]} "${given}": a share must be listed in the grant`, accesses[0], given);
    }
    const real = realPath(path, reach === "target");
    for (const access of accesses) {
      if (this.#granted[access] !== true && !this.#roots[access].some((root) => isWithin(real, root.real))) {
        throw notGranted(access, given, "sandbox");
      }
      // An archive is in memory, and only the host can have mounted it.
      if (!isInArchive(real) && !this.#processHolds(access, { named, real }, reach)) {
        throw notGranted(access, given, "process");
      }
    }
    const isSystem = isSystemFile(real) || isSystemFile(named) || (reach === "tree" && real === "/");
    if (isSystem && !this.holdsEverything()) {
      throw refusal(`Cannot ${accesses[0]} "${given}": a system file needs every permission`, accesses[0], given);
    }
    return real;
  }

  /** Merely looking at a share logs on to its server, and one on this machine gives any file a second name. */
  #mayAskServer(path: string): boolean {
    const roots = [...this.#roots.read, ...this.#roots.write].flatMap(({ named, real }) => [named, real]);
    return [...roots, this.#keeper.workingFolder].some((root) => isWithin(path, root)) || this.holdsEverything();
  }

  /** Like `path`, but gives `undefined` where that throws. */
  pathIfGranted(given: string, access: Access, reach: Reach = "target"): string | undefined {
    try {
      return this.path(given, [access], reach);
    } catch (error) {
      if (!(error instanceof TclError)) throw error;
    }
  }

  /** Whether the process may read, or write, every file. During `remembering`, it is asked only once. */
  #holdsAllFiles(name: Access): boolean {
    const isHeld = this.#remembered?.get(name) ?? this.#host.held({ name }) === "granted";
    this.#remembered?.set(name, isHeld);
    return isHeld;
  }

  /** Runs `work`, which checks many paths, changes no file and runs no script, so that no answer can change. */
  remembering<T>(work: () => T): T {
    this.#remembered = new Map();
    try {
      return whileFilesStay(work);
    } finally {
      this.#remembered = undefined;
    }
  }

  /** Deno compares paths as text, so a flag that names a folder through a link must be asked about in that spelling. */
  #processHolds(name: Access, { named, real }: Root, reach: Reach): boolean {
    if (this.#holdsAllFiles(name)) return true;
    const state = (path: string) => this.#host.held({ name, path });
    const allows = (path: string) => ["granted", "partial"].includes(state(path));
    const forbids = (path: string) => state(path) === "denied" || (reach === "tree" && state(path) === "partial");
    const spellingsUnder = (roots: Root[]) =>
      roots.filter((root) => isWithin(real, root.real)).map((root) => root.named + real.slice(root.real.length));

    if ([real, named, ...spellingsUnder(this.#roots[name])].some(forbids)) return false;
    if (allows(real)) return true;
    // Only the folder that a flag names may be a link. One further down leads out of the grant.
    const flagged = [named, ...this.#roots[name].map((root) => root.named)].flatMap(ancestorsOf)
      .filter((path) => allows(path) && !allows(parentOf(path)))
      .map((path) => ({ named: path, real: realPath(path) }));
    const spellings = spellingsUnder(flagged);
    return spellings.length > 0 && !spellings.some(forbids);
  }

  /** The last part is not followed: one binary may be many programs, told apart by the name of the link. */
  #findProgram(name: string): Root | undefined {
    const keeper = this.#keeper;
    const isPath = POSIX ? name.includes("/") : /[/\\:]/.test(name);
    const file = POSIX || /\.(exe|com)$/i.test(name) ? name : `${name}.exe`;
    // A relative entry of the PATH must not follow a script's `cd`.
    const onPath = () =>
      (keeper.variable("PATH") ?? "").split(POSIX ? ":" : ";").filter(Boolean)
        .map((folder) => keeper.ask("string", "file", "join", keeper.ask("string", "pwd"), literal(folder)));
    const folders = isPath ? [""] : onPath();
    const found = folders.map((folder) => absolute(keeper, joinPath(folder, file))).find((path) =>
      isPath || keeper.ask("boolean", "file", "executable", path) && keeper.ask("boolean", "file", "isfile", path)
    );
    return found === undefined ? undefined : { named: withoutDots(found), real: realPath(found, false) };
  }

  /** Checks a program. Returns the path to run, or `undefined` if it would be allowed but is not on the `PATH`. */
  program(name: string): string | undefined {
    const { run } = this.#granted;
    if (run !== true && run.length === 0) throw notGranted("run", name, "sandbox");
    const named = withoutDots(absolute(this.#keeper, name));
    if (isShare(named) && !this.#mayAskServer(named) && (run === true || !run.includes(name))) {
      throw notGranted("run", name, "sandbox");
    }
    const found = this.#findProgram(name);
    if (run !== true && !(found ? this.#programs.includes(found.real) : run.includes(name))) {
      throw notGranted("run", name, "sandbox");
    }
    if (found === undefined) {
      if (this.#host.held({ name: "run" }) === "prompt") throw notGranted("run", name, "process");
      return undefined;
    }
    const state = (command: string) => this.#host.held({ name: "run", command });
    // The PATH may reach the same file through a linked folder, as with /bin and /usr/bin.
    const onPath = this.#findProgram(tailOf(found.real));
    const spellings = [found.real, ...onPath?.real === found.real ? [onPath.named] : []];
    if (realPath(found.named, false) === found.real) spellings.push(found.named);
    const denied = [...spellings, realPath(found.real)].some((path) => state(path) === "denied");
    if (denied || !spellings.some((path) => state(path) === "granted")) throw notGranted("run", name, "process");
    return found.real;
  }

  /** Checks a host, as `canonicalHost` gives it, and a port. */
  host(host: string, port: number): void {
    const resource = `${host}:${port}`;
    if (this.#granted.net !== true && !this.#hosts.some((matches) => matches(host, port))) {
      throw notGranted("net", resource, "sandbox");
    }
    if (this.#host.held({ name: "net", host: resource }) !== "granted") throw notGranted("net", resource, "process");
  }

  /** Checks that an address which a granted name turned out to have is not denied to the process. */
  address(address: string, port: number): void {
    const resource = `${address}:${port}`;
    if (this.#host.held({ name: "net", host: resource }) === "denied") throw notGranted("net", resource, "process");
  }

  /** Who lacks the grant of an environment variable, if anyone. */
  lackingVariable(name: string): "sandbox" | "process" | undefined {
    const { env } = this.#granted;
    const key = variableKey(name);
    const matches = (entry: string) => entry.endsWith("*") ? key.startsWith(entry.slice(0, -1)) : entry === key;
    if (env !== true && !env.map(variableKey).some(matches)) return "sandbox";
    return /^[^=\0]+$/.test(name) && this.#host.held({ name: "env", variable: name }) === "granted"
      ? undefined
      : "process";
  }
}
