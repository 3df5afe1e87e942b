/**
 * Paths on Windows, where one file has many spellings. Each is brought to one: a drive or share, `/` between the parts,
 * and each name as its folder lists it. Whatever is not a plain file becomes a path under `//./`, a system file.
 */

import { fromWide, wide } from "../sys/win32.ts";
import { INVALID_HANDLE, kernelCalls } from "./windows_symbols.ts";

/** These names mean a device in any folder, and with any extension. */
const DEVICE = /^(CON|CONIN\$|CONOUT\$|PRN|AUX|NUL|(?:COM|LPT)[\d\u00b9\u00b2\u00b3]) *(?:[.:]|$)/i;
const DRIVE_OR_SHARE = /^([a-z]:|\/\/[^/]+\/[^/]+)(.*)$/is;
/** Stands for a path that cannot be followed to a file that Tcl can name, such as a link that leads nowhere. */
const NOWHERE = "//./nowhere";

const SHARE_ALL = 7;
const OPEN_EXISTING = 3;
/** FILE_FLAG_BACKUP_SEMANTICS, without which a folder cannot be opened. */
const FOLDERS_TOO = 0x2000000;
const REPARSE_POINT = 0x400;
/** `WIN32_FIND_DATAW`, in units of 16 bits. */
const FindData = { ATTRIBUTES: 0, NAME: 22, SIZE: 296 } as const;

/**
 * A name as Windows will take it. It drops final dots and spaces. Tcl moves the characters that no name may hold to a
 * private range, and doing so here too means that a colon never names a stream.
 */
function plainName(name: string): string {
  if (name === "..") return name;
  const isForbidden = (unit: string) => unit < " " || '"*:<>?|'.includes(unit);
  const units = name.split("");
  while (units.at(-1) === "." || units.at(-1) === " ") units.pop();
  return units.map((unit) => isForbidden(unit) ? String.fromCharCode(unit.charCodeAt(0) | 0xf000) : unit).join("");
}

/** Makes a path absolute, in its plainest spelling. Its links and `..` stay in it. */
export function absoluteOnWindows(given: string, workingFolder: () => string): string {
  let path = given.replaceAll("\\", "/").replace(/^\/\/[?.]\/(?:(?=[a-z]:\/)|(UNC\/))/i, (_, unc) => unc ? "//" : "");
  if (/^\/\/[?.](\/|$)/.test(path)) return `//./${path.slice(4).split("/").filter((name) => name !== "..").join("/")}`;
  if (!/^[a-z]:\//i.test(path) && !/^\/\/[^/]+\/[^/]/.test(path)) {
    const folder = workingFolder();
    const [, volume] = DRIVE_OR_SHARE.exec(folder)!;
    const [, drive = volume, rest] = /^([a-z]:)?(.*)$/is.exec(path)!;
    path = `${rest.startsWith("/") || drive.toUpperCase() !== volume.toUpperCase() ? drive : folder}/${rest}`;
  }
  const [, volume, rest] = DRIVE_OR_SHARE.exec(path)!;
  const names = rest.split("/");
  const device = names.map((name) => DEVICE.exec(name)?.[1]).find(Boolean);
  if (device !== undefined) return `//./${device.toUpperCase()}`;
  return `${volume.length === 2 ? volume.toUpperCase() : volume}/${names.map(plainName).filter(Boolean).join("/")}`;
}

/** The form of a path that Windows takes as it is, at any length. */
function verbatim(path: string): Uint16Array<ArrayBuffer> {
  return wide((path.startsWith("//") ? `//?/UNC${path.slice(1)}` : `//?/${path}`).replaceAll("/", "\\"));
}

const finalUnits = new Uint16Array(32768);

/** Where the file at a path is, past every link, junction and substituted drive. `undefined` if it cannot be opened. */
function finalPath(path: string): string | undefined {
  const handle = kernelCalls.CreateFileW(verbatim(path), 0, SHARE_ALL, 0n, OPEN_EXISTING, FOLDERS_TOO, 0n);
  if (handle === INVALID_HANDLE) return undefined;
  const length = kernelCalls.GetFinalPathNameByHandleW(handle, finalUnits, finalUnits.length, 0);
  kernelCalls.CloseHandle(handle);
  if (length === 0 || length >= finalUnits.length) return undefined;
  const final = fromWide(finalUnits).replaceAll("\\", "/").replace(/^\/\/\?\/(UNC\/)?/, (_, unc) => unc ? "//" : "");
  return DRIVE_OR_SHARE.test(final) ? final : NOWHERE;
}

/** The entry at a path as its folder lists it, which gives the long name for a short one, and the true case. */
function entryAt(path: string): { name: string; isLink: boolean } | undefined {
  const data = new Uint16Array(FindData.SIZE);
  const search = kernelCalls.FindFirstFileW(verbatim(path), data);
  if (search === INVALID_HANDLE) return undefined;
  kernelCalls.FindClose(search);
  return { name: fromWide(data.subarray(FindData.NAME)), isLink: (data[FindData.ATTRIBUTES] & REPARSE_POINT) !== 0 };
}

/**
 * Where an absolute path without dots leads. Its last part is followed only if `follow` is set. `start` is a first part
 * of it that is known to be real, or `""`.
 */
export function realOnWindows(path: string, follow: boolean, start: string): string {
  if (path.startsWith("//./")) return path;
  const [, volume] = DRIVE_OR_SHARE.exec(path)!;
  const names = path.slice((start || volume).length).split("/").filter(Boolean);
  let at = start || (finalPath(`${volume}/`) ?? `${volume}/`);
  for (const [i, name] of names.entries()) {
    const folder = at.replace(/\/$/, "");
    const entry = entryAt(`${folder}/${name}`);
    at = `${folder}/${entry?.name ?? name}`;
    // A folder that may not be listed hides what its entries are, so those are followed too.
    if (entry?.isLink !== false && (follow || i < names.length - 1)) at = finalPath(at) ?? (entry ? NOWHERE : at);
    if (at === NOWHERE) return at;
  }
  // A name that only a verbatim path can reach, such as one that ends in a dot, would mean another file to Tcl.
  return absoluteOnWindows(at, () => at) === at ? at : NOWHERE;
}
