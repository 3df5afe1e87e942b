// Files and the environment through the C library of Linux. A compiled program holds only the permissions that its
// author gave it, and FFI, so unpacking its runtime cannot use Deno's own file functions.

import { libc } from "../sys/libc.ts";

// Before glibc 2.34 these are in a library of their own, which later versions keep as an alias.
const LOADER_SYMBOLS = {
  dlopen: { parameters: ["buffer", "i32"], result: "pointer" },
  dlerror: { parameters: [], result: "pointer" },
} as const;

// These are the same on x86-64 and ARM64.
const O_RDONLY = 0, O_WRONLY = 1, O_RDWR = 2, O_CREAT = 0o100, O_EXCL = 0o200, O_CLOEXEC = 0o2000000;
const AT_FDCWD = -100, AT_SYMLINK_NOFOLLOW = 0x100, STATX_BASIC_STATS = 0x7ff;
const S_IFMT = 0o170000, S_IFDIR = 0o040000, S_IFREG = 0o100000;
const LOCK_EX = 2, X_OK = 1, RTLD_LAZY = 1, EINTR = 4;
const STATX = { bytes: 256, uid: 20, mode: 28, size: 40, mtime: 112 };
const DIRENT_NAME = 19;

/** What is known of a path itself, not of what it links to. */
export interface FileStatus {
  kind: "file" | "folder" | "other";
  /** Whether it belongs to this process's user. */
  mine: boolean;
  mode: number;
  size: number;
  /** In seconds since 1970. */
  modified: number;
}

const encoder = new TextEncoder();
const cString = (text: string) => encoder.encode(`${text}\0`);

/** Files through the C library. A call that fails throws an error with the path and the system's reason. */
export class System {
  #errno = new Deno.UnsafePointerView(libc.__errno_location()!);
  #status = new DataView(new ArrayBuffer(STATX.bytes));

  /** The effective user's id. */
  readonly user: number = libc.geteuid();

  /** An environment variable. */
  variable(name: string): string | undefined {
    const value = libc.getenv(cString(name));
    return value === null ? undefined : Deno.UnsafePointerView.getCString(value);
  }

  /** The status of `path`, or `undefined` if there is none to be had. */
  status(path: string): FileStatus | undefined {
    const out = this.#status;
    if (libc.statx(AT_FDCWD, cString(path), AT_SYMLINK_NOFOLLOW, STATX_BASIC_STATS, out.buffer) !== 0) return;
    const mode = out.getUint16(STATX.mode, true);
    const type = mode & S_IFMT;
    return {
      kind: type === S_IFREG ? "file" : type === S_IFDIR ? "folder" : "other",
      mine: out.getUint32(STATX.uid, true) === this.user,
      mode: mode & 0o777,
      size: Number(out.getBigUint64(STATX.size, true)),
      modified: Number(out.getBigInt64(STATX.mtime, true)),
    };
  }

  /** Whether `path` may be run. No file may on a `noexec` mount, where no library can be loaded either. */
  canRun(path: string): boolean {
    return libc.access(cString(path), X_OK) === 0;
  }

  /** Sets the permission bits of `path`. */
  setMode(path: string, mode: number): void {
    this.#check(libc.chmod(cString(path), mode), path);
  }

  /** Makes the absolute `path` and its missing parents, private to the user. */
  makeFolder(path: string): void {
    if (path === "" || this.status(path)) return;
    this.makeFolder(path.slice(0, path.lastIndexOf("/")));
    if (libc.mkdir(cString(path), 0o700) === 0) return;
    const error = this.#error(path);
    // Another process may have made it meanwhile.
    if (!this.status(path)) throw error;
  }

  /** The whole of a file. */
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

  /** Writes a file that must not exist yet, and dates it `modified`. */
  createFile(path: string, bytes: Uint8Array<ArrayBuffer>, mode: number, modified: number): void {
    this.#withFile(path, O_WRONLY | O_CREAT | O_EXCL, mode, (fd) => {
      for (let done = 0; done < bytes.length;) {
        done += this.#check(libc.write(fd, bytes.subarray(done), BigInt(bytes.length - done)), path);
      }
      this.#check(libc.futimens(fd, BigInt64Array.of(BigInt(modified), 0n, BigInt(modified), 0n)), path);
    });
  }

  /** Gives a file or folder another name, in one step. */
  rename(from: string, to: string): void {
    this.#check(libc.rename(cString(from), cString(to)), to);
  }

  /** Removes `path` with all below it, if it exists. It follows no link. */
  remove(path: string): void {
    const status = this.status(path);
    if (!status) return;
    if (status.kind === "folder") {
      this.setMode(path, 0o700);
      for (const name of this.#names(path)) this.remove(`${path}/${name}`);
    }
    this.#check(libc.remove(cString(path)), path);
  }

  /** Runs `work` while no other process holds the lock file `path`. The system frees the lock of one that dies. */
  withLock<T>(path: string, work: () => T): T {
    return this.#withFile(path, O_RDWR | O_CREAT, 0o700, (fd) => {
      while (libc.flock(fd, LOCK_EX) !== 0) {
        if (this.#errno.getInt32() !== EINTR) throw this.#error(path);
      }
      return work();
    });
  }

  /** Loads a shared library for the life of the process. Gives the reason if that fails. */
  loadForGood(path: string): string | undefined {
    const loader = Deno.dlopen("libdl.so.2", LOADER_SYMBOLS);
    const { dlopen, dlerror } = loader.symbols;
    const reason = dlopen(cString(path), RTLD_LAZY) ? undefined : Deno.UnsafePointerView.getCString(dlerror()!);
    loader.close();
    return reason;
  }

  #names(folder: string): string[] {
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

  #withFile<T>(path: string, flags: number, mode: number, work: (fd: number) => T): T {
    const fd = this.#check(libc.open(cString(path), flags | O_CLOEXEC, mode), path);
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
