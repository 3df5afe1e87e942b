// Stands in for the part of `@std/path` that this project uses, on machines that cannot reach JSR.

export { basename, dirname, extname, isAbsolute, join, relative, resolve } from "node:path";
export { fileURLToPath as fromFileUrl } from "node:url";
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";

/** The `file:` URL of an absolute path. */
export function toFileUrl(path: string): URL {
  if (!isAbsolute(path)) throw new TypeError(`Path must be absolute: received "${path}"`);
  return pathToFileURL(path);
}
