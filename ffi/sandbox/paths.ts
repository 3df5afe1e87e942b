/** Finds where a path really leads. Results are absolute, with `/` between their parts on every system. */

import { TclError } from "../base/errors.ts";
import { tcl9 } from "../sys/load.ts";
import { newString, release, retain, textOf } from "../obj/tcl_obj.ts";
import { libc } from "../sys/libc.ts";
import { address, native } from "../sys/memory.ts";
import { posixError } from "./errors.ts";
import type { Keeper } from "./keeper.ts";
import { POSIX, tcl } from "./symbols.ts";
import { absoluteOnWindows, realOnWindows } from "./windows_paths.ts";

const MAX_LINKS = 40;
/** `/`, or on Windows a drive or a share. */
const ROOT = POSIX ? /^\// : /^([A-Z]:\/|\/\/[^/]+\/[^/]+\/?)/;
const ARCHIVES = "//zipfs:/";
/** More than any system takes. Following a path costs the square of its length. */
const LONGEST_PATH = POSIX ? 4096 : 32767;

/** Whether a path is in one of the archives that Tcl 9 has mounted, such as that of its own library. */
export function isInArchive(path: string): boolean {
  return tcl9 && path.startsWith(ARCHIVES);
}

function rootOf(path: string): string | undefined {
  return isInArchive(path) ? ARCHIVES : ROOT.exec(path)?.[0];
}

/** Windows has told us the case of each name that exists. Only ASCII is folded, where it agrees with JavaScript. */
function folded(path: string): string {
  return POSIX ? path : path.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

/** Whether `path` is `folder` or lies under it. */
export function isWithin(path: string, folder: string): boolean {
  if (!folded(path).startsWith(folded(folder))) return false;
  return path.length === folder.length || path[folder.length] === "/" || folder.endsWith("/");
}

/** A name in a folder. */
export function joinPath(folder: string, name: string): string {
  return folder === "" || folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

/** The folder that holds an absolute path. The root is its own. */
export function parentOf(path: string): string {
  const root = rootOf(path) ?? "";
  return path.slice(0, Math.max(path.lastIndexOf("/"), root.length));
}

/** The last part of a path. */
export function tailOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** A path in which Tcl 8.6 will not take a leading tilde for a home folder. */
export function literal(path: string): string {
  return !tcl9 && path.startsWith("~") ? `./${path}` : path;
}

/** The folder that `~` or `~user` stands for in Tcl 8.6. */
function homeFolder(keeper: Keeper, name: string): string {
  if (name !== "~" || !keeper.changedVariables.has("HOME")) return keeper.ask("string", "file", "nativename", name);
  const folder = keeper.changedVariables.get("HOME");
  if (folder !== undefined) return folder;
  throw new TclError("couldn't find HOME environment variable to expand path");
}

/** Makes a path absolute as Tcl would, and leaves its links and dots in it. */
export function absolute(keeper: Keeper, path: string): string {
  if (!tcl9 && path.startsWith("~")) {
    const [home] = path.split(POSIX ? "/" : /[/\\]/, 1);
    path = homeFolder(keeper, home) + path.slice(home.length);
  }
  if (path.includes("\0")) {
    throw new TclError("Cannot use the path: it holds a NUL character", { errorCode: ["POSIX", "EINVAL"] });
  }
  if (path.length > LONGEST_PATH) throw posixError("Cannot use the path", "ENAMETOOLONG", "file name too long");
  if (isInArchive(path)) return path;
  if (!POSIX) return absoluteOnWindows(path, () => keeper.workingFolder);
  return path.startsWith("/") ? path : joinPath(keeper.workingFolder, path);
}

/** Walks a path from `at`. `targetOf` says where a part leads, or gives `""` if it is not to be followed. */
function walk(path: string, targetOf: (path: string, isLast: boolean) => string, at = ""): string {
  const ahead: string[] = [];
  const turnTo = (target: string) => {
    const root = rootOf(target);
    at = root ?? at;
    ahead.unshift(...target.slice(root?.length).split("/").filter(Boolean));
  };
  turnTo(path);
  for (let links = 0; ahead.length > 0;) {
    const name = ahead.shift()!;
    if (name === "..") at = parentOf(at);
    if (name === "." || name === "..") continue;
    const target = targetOf(joinPath(at, name), ahead.length === 0);
    if (target === "") at = joinPath(at, name);
    else if (++links <= MAX_LINKS) turnTo(target);
    else throw posixError("Cannot follow the path", "ELOOP", "too many levels of symbolic links");
  }
  return at;
}

/** An absolute path without its dots, as Deno's permissions see it. */
export function withoutDots(path: string): string {
  return POSIX && !/\/(\.{0,2})(\/|$)/.test(path) ? path : walk(path, () => "");
}

/** Real folders whose own paths are taken never to change. */
let fixedFolders: string[] = [];

/**
 * Stops looking for links on the way to these folders, if there are none now. They hold code that full Tcl runs
 * unchecked, so whoever could put a link there would have no need of one.
 */
export function trustFolders(folders: readonly string[]): void {
  fixedFolders = folders.filter((folder) => realPath(folder) === folder).sort((a, b) => b.length - a.length);
}

const asciiPath = new Uint8Array(new ArrayBuffer(4096));
const oneByte = new Uint8Array(new ArrayBuffer(1));
/** The links that have been read, while nothing can change them. */
let knownLinks: Map<string, string> | undefined;

/** Runs `work`, which must change no file and run no script, and reads each link only once meanwhile. */
export function whileFilesStay<T>(work: () => T): T {
  knownLinks = new Map();
  try {
    return work();
  } finally {
    knownLinks = undefined;
  }
}

/** Puts a path in `asciiPath` if it is in ASCII, which has the same bytes whatever encoding Tcl uses for names. */
function storeAscii(path: string): boolean {
  for (let i = 0; i < path.length; i++) {
    const code = path.charCodeAt(i);
    if (code > 126 || i === asciiPath.length - 1) return false;
    asciiPath[i] = code;
  }
  asciiPath[path.length] = 0;
  return true;
}

/** A quick way to learn that there is something at a real path. If it says no, there may still be. */
export function hasEntry(real: string): boolean {
  return POSIX && !isInArchive(real) && storeAscii(real) && libc.access(asciiPath, 0) === 0;
}

/** What a link holds, or `""` for anything else. Tcl reads it, so that the name has the bytes that Tcl will use. */
function linkTarget(path: string): string {
  // Most paths are no links, and the C library tells that sooner.
  if (storeAscii(path) && libc.readlink(asciiPath, oneByte, 1n) < 0) return "";
  const name = retain(newString(path));
  const target = address(tcl.Tcl_FSLink(native(name), 0n, 0));
  release(name);
  if (target === 0) return "";
  const text = textOf(target);
  release(target);
  // No link leads into an archive.
  return text.replace(/^\/+/, "/");
}

/** Where an absolute path leads, whether or not anything is there. Its last part is followed only if `follow` is set. */
export function realPath(path: string, follow = true): string {
  if (isInArchive(path)) return withoutDots(path);
  if (!POSIX) path = withoutDots(path);
  const start = fixedFolders.find((folder) => path.startsWith(folder) && path[folder.length] === "/") ?? "";
  if (!POSIX) return realOnWindows(path, follow, start);
  const targetOf = (part: string, isLast: boolean) => {
    if (isLast && !follow) return "";
    const target = knownLinks?.get(part) ?? linkTarget(part);
    knownLinks?.set(part, target);
    return target;
  };
  return walk(start ? `.${path.slice(start.length)}` : path, targetOf, start);
}
