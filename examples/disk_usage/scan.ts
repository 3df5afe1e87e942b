// Adds up the disk space under a folder, without keeping the event loop waiting.

import { join } from "node:path";

/** A file or folder. A folder's numbers grow while the scan goes on. */
export interface Entry {
  readonly name: string;
  readonly parent?: Entry;
  /** Only a folder has these. */
  children?: Entry[];
  bytes: number;
  files: number;
  /** Why it is not counted in full. */
  note?: string;
}

/** How many files are asked about at once. */
const BATCH = 64;

function reasonOf({ name }: Entry, error: unknown): string {
  // Deno lists such a name with U+FFFD in it, and then cannot find it.
  if (name.includes("\ufffd")) return "Unreadable: its name is not UTF-8";
  const denied = error instanceof Deno.errors.PermissionDenied || error instanceof Deno.errors.NotCapable;
  return `Unreadable: ${denied ? "permission denied" : (error as Error).message.replace(/ \(os error.*/s, "")}`;
}

/** One scan. Like `du -x`, it follows no link, counts hard links once, and stays on one file system. */
export class Scan {
  readonly root: Entry;
  /** How many files and folders could not be read. */
  unreadable = 0;
  /** Resolves when it has finished, or has been cancelled. */
  readonly done: Promise<void>;
  readonly #signal: AbortSignal;
  readonly #linked = new Set<number | null>();
  #device: number | undefined;

  constructor(path: string, signal: AbortSignal) {
    this.root = { name: path, bytes: 0, files: 0 };
    this.#signal = signal;
    this.done = this.#measure(this.root, path).then(() => this.#walk(this.root, path));
  }

  #fail(entry: Entry, error: unknown): void {
    entry.note = reasonOf(entry, error);
    this.unreadable++;
  }

  async #measure(entry: Entry, path: string): Promise<void> {
    try {
      const info = await (entry === this.root ? Deno.stat(path) : Deno.lstat(path));
      this.#device ??= info.dev;
      if (info.isDirectory && info.dev !== this.#device) return void (entry.note = "On another file system");
      if (info.isDirectory) entry.children = [];
      let bytes = info.blocks === null ? info.size : info.blocks * 512;
      if (info.isFile && (info.nlink ?? 1) > 1) {
        if (this.#linked.has(info.ino)) [bytes, entry.note] = [0, "A hard link, counted elsewhere"];
        this.#linked.add(info.ino);
      }
      for (let above: Entry | undefined = entry; above !== undefined; above = above.parent) {
        above.bytes += bytes;
        above.files += info.isDirectory ? 0 : 1;
      }
    } catch (error) {
      this.#fail(entry, error);
    }
  }

  async #walk(folder: Entry, path: string): Promise<void> {
    const { children } = folder;
    if (children === undefined) return;
    let batch: Promise<void>[] = [];
    try {
      for await (const { name } of Deno.readDir(path)) {
        if (this.#signal.aborted) break;
        const entry = { name, parent: folder, bytes: 0, files: 0 };
        children.push(entry);
        if (batch.push(this.#measure(entry, join(path, name))) < BATCH) continue;
        await Promise.all(batch);
        batch = [];
      }
    } catch (error) {
      this.#fail(folder, error);
    }
    await Promise.all(batch);
    for (const child of children.filter((entry) => entry.children)) {
      if (!this.#signal.aborted) await this.#walk(child, join(path, child.name));
    }
  }
}
