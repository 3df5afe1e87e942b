/** Finds where a path really leads. Results are absolute, with `/` between their parts on every system. */

import { TclError } from "../base/errors.ts";
import { tcl9 } from "../sys/load.ts";
import type { Keeper } from "./keeper.ts";
import { POSIX } from "./symbols.ts";

const MAX_LINKS = 40;
/** `/`, or on Windows a drive or a share. */
const ROOT = POSIX ? /^\// : /^([a-z]:\/|\/\/[^/]+\/[^/]+\/?)/i;

/** Whether `path` is `folder` or lies under it. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(joinPath(folder, ""));
}

/** A name in a folder. */
export function joinPath(folder: string, name: string): string {
  return folder === "" || folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

/** The folder that holds an absolute path. The root is its own. */
export function parentOf(path: string): string {
  const root = ROOT.exec(path)?.[0] ?? "";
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

/** Makes a path absolute as Tcl would, and leaves its links and dots in it. */
export function absolute(keeper: Keeper, path: string): string {
  if (path.includes("\0")) {
    throw new TclError("Cannot use the path: it holds a NUL character", { errorCode: ["POSIX", "EINVAL"] });
  }
  if (!POSIX) return keeper.ask("string", "file", "normalize", path);
  if (path.startsWith("/")) return path;
  if (tcl9 || !path.startsWith("~")) return joinPath(keeper.ask("string", "pwd"), path);
  const [home, ...rest] = path.split("/");
  return [keeper.ask("string", "file", "normalize", home), ...rest].join("/");
}

/** Walks an absolute path. `targetOf` says where a part leads, or gives `""` if it is not to be followed. */
function walk(path: string, targetOf: (path: string, isLast: boolean) => string): string {
  let at = "";
  const ahead: string[] = [];
  const turnTo = (target: string) => {
    const root = ROOT.exec(target)?.[0];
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
    else {
      const reason = "too many levels of symbolic links";
      throw new TclError(`Cannot follow the path: ${reason}`, { errorCode: ["POSIX", "ELOOP", reason] });
    }
  }
  return at;
}

/** An absolute path without its dots, as Deno's permissions see it. */
export function withoutDots(path: string): string {
  return walk(path, () => "");
}

/** Where an absolute path leads, whether or not anything is there. Its last part is followed only if `follow` is set. */
export function realPath(keeper: Keeper, path: string, follow = true): string {
  return walk(path, (part, isLast) => isLast && !follow ? "" : keeper.ask("string", "linkTarget", part));
}
