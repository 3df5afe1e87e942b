/** Files through the C library of Linux. */

import { libc } from "../sys/libc.ts";
import type { FileStatus, FileSystem } from "./file_system.ts";

// These are the same on x86-64 and ARM64.
const O_RDONLY = 0, O_WRONLY = 1, O_RDWR = 2, O_CREAT = 0o100, O_EXCL = 0o200, O_CLOEXEC = 0o2000000;
const AT_FDCWD = -100, AT_SYMLINK_NOFOLLOW = 0x100, STATX_BASIC_STATS = 0x7ff;
const S_IFMT = 0o170000, S_IFDIR = 0o040000, S_IFREG = 0o100000;
const LOCKS = { "shared": 1, "exclusive": 2, "if free": 6 };
const X_OK = 1, EINTR = 4, EWOULDBLOCK = 11;
const STATX = { bytes: 256, uid: 20, mode: 28, size: 40, mtime: 112 };
const DIRENT_NAME = 19;

const encoder = new TextEncoder();
const cString = (text: string) => encoder.encode(`${text}\0`);

function variable(name: string): string | undefined {
  const value = libc.getenv(cString(name));
  return value === null ? undefined : Deno.UnsafePointerView.getCString(value);
}

/** The files of Linux. */
export class LinuxFiles implements FileSystem {
  readonly #errno = new Deno.UnsafePointerView(libc.__errno_location()!);
  readonly #status = new DataView(new ArrayBuffer(STATX.bytes));
  readonly #user = libc.geteuid();

  cacheFolders(): string[] {
    const [cache, home, temporary] = ["XDG_CACHE_HOME", "HOME", "TMPDIR"].map(variable);
    const folders = [
      cache && `${cache}/denotk`,
      home && `${home}/.cache/denotk`,
      ...[temporary, "/tmp", "/var/tmp"].map((folder) => folder && `${folder}/denotk-${this.#user}`),
    ];
    return [...new Set(folders.filter((folder): folder is string => folder?.startsWith("/") === true))];
  }

  status(path: string): FileStatus | undefined {
    const out = this.#status;
    if (libc.statx(AT_FDCWD, cString(path), AT_SYMLINK_NOFOLLOW, STATX_BASIC_STATS, out.buffer) !== 0) return;
    const mode = out.getUint16(STATX.mode, true);
    const type = mode & S_IFMT;
    return {
      kind: type === S_IFREG ? "file" : type === S_IFDIR ? "folder" : "other",
      mine: out.getUint32(STATX.uid, true) === this.#user,
      private: (mode & 0o477) === 0o400 && (type !== S_IFDIR || (mode & 0o700) === 0o700),
      size: Number(out.getBigUint64(STATX.size, true)),
      modified: Number(out.getBigInt64(STATX.mtime, true)),
    };
  }

  names(folder: string): string[] {
    const stream = libc.opendir(cString(folder));
    if (stream === null) throw this.#error(folder);
    try {
      const names = [];
      for (let entry; (entry = libc.readdir(stream)) !== null;) {
        names.push(Deno.UnsafePointerView.getCString(entry, DIRENT_NAME));
      }
      return names.filter((name) => name !== "." && name !== "..");
    } finally {
      libc.closedir(stream);
    }
  }

  readFile(path: string): Uint8Array<ArrayBuffer> {
    return this.#withFile(path, O_RDONLY, 0, (fd) => {
      const bytes = new Uint8Array(this.status(path)?.size ?? 0);
      let done = 0;
      while (done < bytes.length) {
        const count = this.#check(libc.read(fd, bytes.subarray(done), BigInt(bytes.length - done)), path);
        if (count === 0) break;
        done += count;
      }
      return bytes.subarray(0, done);
    });
  }

  makeFolder(path: string): void {
    this.#check(libc.mkdir(cString(path), 0o700), path);
  }

  makePrivate(folder: string): void {
    this.#check(libc.chmod(cString(folder), 0o700), folder);
  }

  /** No file may be run on a `noexec` mount, and no library loaded. */
  allowsPrograms(file: string): boolean {
    return libc.chmod(cString(file), 0o700) === 0 && libc.access(cString(file), X_OK) === 0;
  }

  createFile(path: string, bytes: Uint8Array<ArrayBuffer>, executable: boolean, modified: number): void {
    this.#withFile(path, O_WRONLY | O_CREAT | O_EXCL, executable ? 0o700 : 0o600, (fd) => {
      for (let done = 0; done < bytes.length;) {
        done += this.#check(libc.write(fd, bytes.subarray(done), BigInt(bytes.length - done)), path);
      }
      this.#check(libc.futimens(fd, BigInt64Array.of(BigInt(modified), 0n, BigInt(modified), 0n)), path);
    });
  }

  rename(from: string, to: string): void {
    this.#check(libc.rename(cString(from), cString(to)), to);
  }

  removeOne(path: string): void {
    this.#check(libc.remove(cString(path)), path);
  }

  lock(path: string, how: keyof typeof LOCKS): (() => void) | undefined {
    const fd = this.#open(path, O_RDWR | O_CREAT, 0o600);
    while (libc.flock(fd, LOCKS[how]) !== 0) {
      const errno = this.#errno.getInt32();
      if (errno === EINTR) continue;
      const error = this.#error(path);
      libc.close(fd);
      if (errno === EWOULDBLOCK) return undefined;
      throw error;
    }
    if (how === "shared") libc.futimens(fd, null);
    return () => void libc.close(fd);
  }

  #open(path: string, flags: number, mode: number): number {
    return this.#check(libc.open(cString(path), flags | O_CLOEXEC, mode), path);
  }

  #withFile<T>(path: string, flags: number, mode: number, work: (fd: number) => T): T {
    const fd = this.#open(path, flags, mode);
    try {
      return work(fd);
    } finally {
      libc.close(fd);
    }
  }

  #check(result: number | bigint, path: string): number {
    if (result < 0) throw this.#error(path);
    return Number(result);
  }

  #error(path: string): Error {
    return new Error(`${path}: ${Deno.UnsafePointerView.getCString(libc.strerror(this.#errno.getInt32())!)}`);
  }
}
