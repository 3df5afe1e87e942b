/**
 * What the cache needs of the system. A built program holds only the permissions that its author gave it, and FFI, so
 * unpacking its runtime cannot use Deno's own file functions.
 */

/** What is known of a path itself, not of what it links to. */
export interface FileStatus {
  kind: "file" | "folder" | "other";
  /** Whether it belongs to this process's user. */
  mine: boolean;
  /** Whether its owner can use it, and no other user. */
  private: boolean;
  size: number;
  /** In seconds since 1970. */
  modified: number;
}

/** Files, by absolute paths with forward slashes. A call that fails throws an error with the path and the reason. */
export interface FileSystem {
  /** The places for the cache, best first. The launchers in tools/compile/ try the same. */
  cacheFolders(): string[];
  /** The status of `path`, or `undefined` if there is none to be had. */
  status(path: string): FileStatus | undefined;
  /** The names in a folder. */
  names(folder: string): string[];
  /** The whole of a file. */
  readFile(path: string): Uint8Array<ArrayBuffer>;
  /** Makes a folder whose parent exists, private to the user. */
  makeFolder(path: string): void;
  /** Closes a folder to other users. */
  makePrivate(folder: string): void;
  /** Whether libraries can be loaded from the file system that holds `file`, a file of ours. */
  allowsPrograms(file: string): boolean;
  /** Writes a file that must not exist yet, and dates it `modified`. */
  createFile(path: string, bytes: Uint8Array<ArrayBuffer>, executable: boolean, modified: number): void;
  /** Gives a file or folder another name, in one step. */
  rename(from: string, to: string): void;
  /** Removes a file, a link or an empty folder. */
  removeOne(path: string): void;
  /**
   * Locks a file, which is made if need be, and returns the function that unlocks it. The system frees the locks of a
   * process that dies.
   *
   * - `"exclusive"` waits until nobody else has a lock.
   * - `"shared"` waits until nobody has an exclusive one, and then dates the file now.
   * - `"if free"` is exclusive too, but gives `undefined` where it would have to wait.
   */
  lock(path: string, how: "exclusive" | "shared" | "if free"): (() => void) | undefined;
}

/** Makes a folder and its missing parents. */
export function makeFolders(files: FileSystem, path: string): void {
  if (!path.includes("/") || files.status(path)) return;
  makeFolders(files, path.slice(0, path.lastIndexOf("/")));
  try {
    files.makeFolder(path);
  } catch (error) {
    // Another process may have made it meanwhile.
    if (!files.status(path)) throw error;
  }
}

/** Removes `path` with all below it, if it exists. It follows no link. */
export function removeTree(files: FileSystem, path: string): void {
  const status = files.status(path);
  if (!status) return;
  if (status.kind === "folder") {
    // That also opens it to its owner, if it was not.
    files.makePrivate(path);
    for (const name of files.names(path)) removeTree(files, `${path}/${name}`);
  }
  files.removeOne(path);
}
