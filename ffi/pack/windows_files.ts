/** Files through Windows' own functions. */

import { seldom } from "../sys/symbols.ts";
import { fromWide, systemLibrary, wide, windowsVariable, writtenText } from "../sys/win32.ts";
import type { FileStatus, FileSystem } from "./file_system.ts";

const HANDLE = "isize", TEXT = "buffer", BOOL = "i32";

const kernel32 = systemLibrary("kernel32.dll", {
  GetFileAttributesExW: seldom(BOOL, TEXT, "i32", "buffer"),
  FindFirstFileW: seldom(HANDLE, TEXT, "buffer"),
  FindNextFileW: seldom(BOOL, HANDLE, "buffer"),
  FindClose: seldom(BOOL, HANDLE),
  CreateDirectoryW: seldom(BOOL, TEXT, "usize"),
  // path, access, sharing, security, what to do if it exists, attributes, template
  CreateFileW: seldom(HANDLE, TEXT, "u32", "u32", "usize", "u32", "u32", "usize"),
  ReadFile: seldom(BOOL, HANDLE, "buffer", "u32", "buffer", "usize"),
  WriteFile: seldom(BOOL, HANDLE, "buffer", "u32", "buffer", "usize"),
  SetFileTime: seldom(BOOL, HANDLE, "buffer", "buffer", "buffer"),
  CloseHandle: seldom(BOOL, HANDLE),
  MoveFileW: seldom(BOOL, TEXT, TEXT),
  DeleteFileW: seldom(BOOL, TEXT),
  RemoveDirectoryW: seldom(BOOL, TEXT),
  Sleep: seldom("void", "u32"),
  GetLastError: seldom("u32"),
  FormatMessageW: seldom("u32", "u32", "usize", "u32", "u32", "buffer", "u32", "usize"),
});

const READ = 0x80000000, WRITE = 0x40000000, SHARE_READ = 1, SHARE_READ_AND_WRITE = 3;
const CREATE_NEW = 1, OPEN_EXISTING = 3, OPEN_ALWAYS = 4;
const DIRECTORY = 0x10, REPARSE_POINT = 0x400;
const ACCESS_DENIED = 5, SHARING_VIOLATION = 32;
const SYSTEM_MESSAGE = 0x1200;
const NO_HANDLE = -1n;
/** Where the fields of WIN32_FILE_ATTRIBUTE_DATA are, which WIN32_FIND_DATAW starts with too. */
const DATA = { bytes: 592, modified: 20, sizeHigh: 28, sizeLow: 32, name: 44 };
/** Windows counts tenths of a microsecond since 1601. */
const TICKS = 10_000_000n, SECONDS_BEFORE_1970 = 11_644_473_600n;
const PAUSE_MS = 20, RENAME_TRIES = 100;

/** A path in the form that may be longer than 260 characters. */
function long(path: string): Uint16Array<ArrayBuffer> {
  const native = path.replaceAll("/", "\\");
  return wide(native.startsWith("\\\\") ? `\\\\?\\UNC${native.slice(1)}` : `\\\\?\\${native}`);
}

function errorAt(path: string, code: number = kernel32.GetLastError()): Error {
  const reason = writtenText((text, length) => kernel32.FormatMessageW(SYSTEM_MESSAGE, 0n, code, 0, text, length, 0n));
  return new Error(`${path}: ${reason.trim() || `error ${code}`}`);
}

function check(succeeded: number, path: string): void {
  if (!succeeded) throw errorAt(path);
}

function setDate(file: bigint, seconds: number): number {
  return kernel32.SetFileTime(file, null, null, BigUint64Array.of((BigInt(seconds) + SECONDS_BEFORE_1970) * TICKS));
}

function withFile<T>(path: string, access: number, disposition: number, work: (file: bigint) => T): T {
  const file = kernel32.CreateFileW(long(path), access, SHARE_READ, 0n, disposition, 0, 0n);
  if (file === NO_HANDLE) throw errorAt(path);
  try {
    return work(file);
  } finally {
    kernel32.CloseHandle(file);
  }
}

/** The files of Windows. The cache lies in the user's profile, which Windows itself closes to other users. */
export class WindowsFiles implements FileSystem {
  constructor() {
    // Binding a function can change the last error, so it is done before there is one to read.
    kernel32.GetLastError();
  }

  cacheFolders(): string[] {
    const folder = windowsVariable("LOCALAPPDATA").replaceAll("\\", "/").replace(/\/$/, "");
    return /^([a-z]:|\/)\//i.test(folder) ? [`${folder}/denotk`] : [];
  }

  status(path: string): FileStatus | undefined {
    const data = new DataView(new ArrayBuffer(DATA.name));
    if (!kernel32.GetFileAttributesExW(long(path), 0, data.buffer)) return undefined;
    const attributes = data.getUint32(0, true);
    return {
      kind: attributes & REPARSE_POINT ? "other" : attributes & DIRECTORY ? "folder" : "file",
      mine: true,
      private: true,
      size: data.getUint32(DATA.sizeHigh, true) * 2 ** 32 + data.getUint32(DATA.sizeLow, true),
      modified: Number(data.getBigUint64(DATA.modified, true) / TICKS - SECONDS_BEFORE_1970),
    };
  }

  names(folder: string): string[] {
    const data = new Uint16Array(DATA.bytes / 2);
    const search = kernel32.FindFirstFileW(long(`${folder}/*`), data);
    if (search === NO_HANDLE) throw errorAt(folder);
    const names = [];
    do names.push(fromWide(data.subarray(DATA.name / 2))); while (kernel32.FindNextFileW(search, data));
    kernel32.FindClose(search);
    return names.filter((name) => name !== "." && name !== "..");
  }

  readFile(path: string): Uint8Array<ArrayBuffer> {
    return withFile(path, READ, OPEN_EXISTING, (file) => {
      const bytes = new Uint8Array(this.status(path)?.size ?? 0);
      const count = new Uint32Array(1);
      if (bytes.length > 0) check(kernel32.ReadFile(file, bytes, bytes.length, count, 0n), path);
      return bytes.subarray(0, count[0]);
    });
  }

  makeFolder(path: string): void {
    check(kernel32.CreateDirectoryW(long(path), 0n), path);
  }

  makePrivate(): void {}

  allowsPrograms(): boolean {
    return true;
  }

  createFile(path: string, bytes: Uint8Array<ArrayBuffer>, _executable: boolean, modified: number): void {
    withFile(path, WRITE, CREATE_NEW, (file) => {
      if (bytes.length > 0) check(kernel32.WriteFile(file, bytes, bytes.length, new Uint32Array(1), 0n), path);
      check(setDate(file, modified), path);
    });
  }

  /** A virus scanner holds new files open for a moment, and until then their folder cannot be renamed. */
  rename(from: string, to: string): void {
    for (let tries = 1; !kernel32.MoveFileW(long(from), long(to)); tries++) {
      const code = kernel32.GetLastError();
      if (tries === RENAME_TRIES || (code !== ACCESS_DENIED && code !== SHARING_VIOLATION)) throw errorAt(to, code);
      kernel32.Sleep(PAUSE_MS);
    }
  }

  removeOne(path: string): void {
    check(kernel32.RemoveDirectoryW(long(path)) || kernel32.DeleteFileW(long(path)), path);
  }

  /** The lock is the open file itself, with what it lets others do. The launcher takes its locks in the same way. */
  lock(path: string, how: "exclusive" | "shared" | "if free"): (() => void) | undefined {
    for (;;) {
      const file = kernel32.CreateFileW(
        long(path),
        WRITE,
        how === "shared" ? SHARE_READ_AND_WRITE : 0,
        0n,
        OPEN_ALWAYS,
        0,
        0n,
      );
      if (file !== NO_HANDLE) {
        if (how === "shared") setDate(file, Math.floor(Date.now() / 1000));
        return () => void kernel32.CloseHandle(file);
      }
      const code = kernel32.GetLastError();
      if (code !== SHARING_VIOLATION) throw errorAt(path, code);
      if (how === "if free") return undefined;
      kernel32.Sleep(PAUSE_MS);
    }
  }
}
