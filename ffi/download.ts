/**
 * Fetching Tcl/Tk as a runtime pack, for machines where it is not installed.
 *
 * ```ts no-run
 * import { downloadRuntime } from "@denotk/tcltk/download";
 *
 * const [url, sha256] = Deno.args;
 * await downloadRuntime({ url, sha256 });
 * ```
 *
 * @module
 */

import { useRuntime } from "./sys/load.ts";
import type { Bytes } from "./pack/archive.ts";
import { announceRuntime, openRuntime } from "./pack/load.ts";

/** Where a runtime pack is, and what it must be. */
export interface RuntimeSource {
  /** An `https:`, `http:` or `file:` URL. */
  url: string | URL;
  /** The SHA-256 of the file, in hexadecimal. */
  sha256: string;
}

function isPlainTar(bytes: Bytes): boolean {
  return new TextDecoder().decode(bytes.subarray(257, 262)) === "ustar";
}

/**
 * Some servers send a `.tar.gz` with `Content-Encoding: gzip`, and then `fetch` unzips it, which changes its hash. Deno
 * leaves the bytes alone if the request asks for no encoding, which plug has no way to do.
 */
async function fetchAsSent(url: URL): Promise<Bytes> {
  const response = await fetch(url, { headers: { "accept-encoding": "identity" } });
  const bytes = await response.bytes();
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return bytes;
}

/**
 * plug checks no hash, and would serve a cut-off file from its own cache for ever. So it gets a folder that lasts for
 * one download, and only the pack that passes the checks is kept, unpacked.
 */
async function fetchPack(url: URL): Promise<Bytes> {
  let location: string | undefined;
  try {
    location = await Deno.makeTempDir({ prefix: "denotk-download-" });
    const { download } = await import("@denosaurs/plug");
    const bytes = await Deno.readFile(await download({ url, location, cache: "reloadAll" }));
    return url.protocol !== "file:" && isPlainTar(bytes) ? await fetchAsSent(url) : bytes;
  } catch (cause) {
    const reason = cause instanceof Deno.errors.NotCapable
      ? `the first use needs --allow-net, --allow-read and --allow-write. ${cause.message}`
      : (cause as Error).message;
    throw new Error(`Cannot download the runtime pack from ${url}: ${reason}`, { cause });
  } finally {
    if (location) await Deno.remove(location, { recursive: true });
  }
}

/**
 * Makes the program use the Tcl/Tk of a runtime pack, which is downloaded unless the user's cache holds it. Call it
 * before the first interpreter or widget.
 *
 * A download needs net, read and write permission. Later runs need only `--allow-ffi`, and no network.
 *
 * @example
 * ```ts
 * import { downloadRuntime } from "@denotk/tcltk/download";
 *
 * // Both values are those of a pack that you have built and published.
 * const [url, sha256] = Deno.args;
 * if (url !== undefined) await downloadRuntime({ url, sha256 });
 * ```
 */
export async function downloadRuntime(source: RuntimeSource): Promise<void> {
  const url = URL.parse(source?.url);
  if (!url || !["https:", "http:", "file:"].includes(url.protocol)) {
    throw new TypeError(
      `Cannot download the runtime pack: an https:, http: or file: URL is needed, not ${Deno.inspect(source?.url)}`,
    );
  }
  const runtime = await openRuntime(source.sha256, () => fetchPack(url));
  useRuntime(runtime);
  announceRuntime(runtime);
}
