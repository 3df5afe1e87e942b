/**
 * Spares the start a third of its time. As Tk connects, Xlib parses its table of dead keys and Compose sequences, half
 * a megabyte, three times over. It keeps the parsed table in a file instead if `XCOMPOSECACHE` names a folder.
 */

import { libc } from "../sys/libc.ts";
import { isMainThread } from "../sys/main_thread.ts";

const AT_FDCWD = -100, AT_SYMLINK_NOFOLLOW = 0x100, STATX_TYPE_MODE_UID = 0xb;
const STATX = { bytes: 256, uid: 20, mode: 28 };
const S_IFMT = 0o170000, S_IFDIR = 0o040000, WRITABLE_BY_OTHERS = 0o022;

const cText = (text: string) => new TextEncoder().encode(`${text}\0`);

function variable(name: string): string | undefined {
  const value = libc.getenv(cText(name));
  return value === null ? undefined : Deno.UnsafePointerView.getCString(value);
}

/** Xlib maps the file and trusts the offsets in it, so nobody else may be able to put one there. */
function isPrivateFolder(path: string): boolean {
  const status = new DataView(new ArrayBuffer(STATX.bytes));
  if (libc.statx?.(AT_FDCWD, cText(path), AT_SYMLINK_NOFOLLOW, STATX_TYPE_MODE_UID, status.buffer) !== 0) return false;
  const mode = status.getUint16(STATX.mode, true);
  return (mode & (S_IFMT | WRITABLE_BY_OTHERS)) === S_IFDIR && status.getUint32(STATX.uid, true) === libc.geteuid();
}

function cacheFolder(): string | undefined {
  const [chosen, home] = [variable("XDG_CACHE_HOME"), variable("HOME")];
  const caches = chosen?.startsWith("/") ? chosen : `${home}/.cache`;
  // Xlib takes what follows an equals sign for a file's name.
  if (!caches.startsWith("/") || home === "" || caches.includes("=")) return undefined;
  const folder = `${caches}/denotk-compose`;
  if (isPrivateFolder(folder)) return folder;
  for (const path of [caches, folder]) libc.mkdir(cText(path), 0o700);
  return isPrivateFolder(folder) ? folder : undefined;
}

/** Runs `connect` with the variable set, so that no other program inherits it. The user's own setting is left alone. */
export function withComposeCache(connect: () => void): void {
  // Xlib keeps no cache for root. Changing the environment is not safe while the main thread may be reading it.
  const applies = Deno.build.os === "linux" && libc.geteuid() !== 0 && isMainThread();
  const folder = applies && variable("XCOMPOSECACHE") === undefined ? cacheFolder() : undefined;
  if (folder === undefined) return connect();
  libc.setenv(cText("XCOMPOSECACHE"), cText(folder), 1);
  try {
    connect();
  } finally {
    libc.unsetenv(cText("XCOMPOSECACHE"));
  }
}
