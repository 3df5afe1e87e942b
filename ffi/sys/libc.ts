/** The one table of the C library's functions. It needs no Tcl, and is loaded when a function is first asked for. */

import { bindFunctions } from "./binding.ts";
import { type Bound, type Definition, plain } from "./symbols.ts";

const VOID = "void";
const INT = "i32";
const UINT = "u32";
/** `size_t`, or `unsigned long` */
const SIZE = "usize";
/** `ssize_t` */
const SIGNED_SIZE = "isize";
/** A pointer into native memory, or to a function */
const HANDLE = "usize";
/** A pointer into a typed array, for the length of the call */
const BUFFER = "buffer";
/** A pointer object, for code that runs before Tcl is loaded and reads memory through Deno */
const POINTER = "pointer";

const LIBC_SYMBOLS = {
  // Memory, the environment, the locale and errors.
  calloc: plain(HANDLE, SIZE, SIZE),
  free: plain(VOID, HANDLE),
  mmap: plain(HANDLE, HANDLE, SIZE, INT, INT, INT, SIZE), // address, length, protection, flags, descriptor, offset
  mprotect: plain(INT, HANDLE, SIZE, INT),
  getenv: plain(POINTER, BUFFER),
  setenv: plain(INT, BUFFER, BUFFER, INT), // name, value, overwrite
  putenv: { ...plain(INT, HANDLE), name: Deno.build.os === "windows" ? "_putenv" : "putenv" }, // It keeps the text.
  unsetenv: plain(INT, BUFFER),
  newlocale: plain(HANDLE, INT, BUFFER, HANDLE),
  uselocale: plain(HANDLE, HANDLE),
  __errno_location: plain(POINTER),
  strerror: plain(POINTER, INT),

  // Files and folders.
  open: plain(INT, BUFFER, INT, UINT), // path, flags, mode
  close: plain(INT, INT),
  read: plain(SIGNED_SIZE, INT, BUFFER, SIZE),
  write: plain(SIGNED_SIZE, INT, BUFFER, SIZE),
  pread: plain(SIGNED_SIZE, INT, BUFFER, SIZE, SIZE),
  dup2: plain(INT, INT, INT),
  fcntl: plain(INT, INT, INT, SIZE),
  readlink: plain(SIGNED_SIZE, BUFFER, BUFFER, SIZE),
  ioctl: plain(INT, INT, SIZE),
  flock: plain(INT, INT, INT),
  futimens: plain(INT, INT, BUFFER), // descriptor, struct timespec[2]
  statx: plain(INT, INT, BUFFER, INT, UINT, BUFFER), // folder, path, flags, mask, result
  access: plain(INT, BUFFER, INT),
  chmod: plain(INT, BUFFER, UINT),
  mkdir: plain(INT, BUFFER, UINT),
  rename: plain(INT, BUFFER, BUFFER),
  remove: plain(INT, BUFFER),
  opendir: plain(POINTER, BUFFER),
  readdir: plain(POINTER, POINTER), // The struct dirent holds until the next call.
  closedir: plain(INT, POINTER),

  // Waiting.
  poll: plain(INT, BUFFER, SIZE, INT),
  pollOnAnotherThread: { ...plain(INT, HANDLE, SIZE, INT), name: "poll", nonblocking: true as const },
  eventfd: { ...plain(INT, UINT, INT), optional: true as const },
  eventfd_read: plain(INT, INT, BUFFER),
  eventfd_write: plain(INT, INT, "u64"),
  usleep: plain(INT, UINT),

  // Sockets.
  socketpair: plain(INT, INT, INT, INT, BUFFER),
  send: plain(SIGNED_SIZE, INT, BUFFER, SIZE, INT),
  recv: plain(SIGNED_SIZE, INT, BUFFER, SIZE, INT),
  accept: plain(INT, INT, HANDLE, HANDLE),
  getaddrinfo: plain(INT, BUFFER, HANDLE, BUFFER, BUFFER),
  getnameinfo: plain(INT, HANDLE, INT, BUFFER, INT, HANDLE, INT, INT),
  freeaddrinfo: plain(VOID, HANDLE),
  gai_strerror: plain(HANDLE, INT),

  // Starting a process, and confining one.
  posix_spawn: plain(INT, BUFFER, BUFFER, BUFFER, BUFFER, BUFFER, BUFFER), // pid, path, actions, attributes, argv, envp
  posix_spawn_file_actions_init: plain(INT, BUFFER),
  posix_spawn_file_actions_destroy: plain(INT, BUFFER),
  posix_spawn_file_actions_addopen: plain(INT, BUFFER, INT, BUFFER, INT, UINT),
  posix_spawn_file_actions_adddup2: plain(INT, BUFFER, INT, INT),
  posix_spawn_file_actions_addclose: plain(INT, BUFFER, INT),
  posix_spawn_file_actions_addclosefrom_np: { ...plain(INT, BUFFER, INT), optional: true as const },
  clock_getcpuclockid: plain(INT, INT, BUFFER),
  clock_gettime: plain(INT, INT, BUFFER),
  memfd_create: plain(INT, BUFFER, UINT),
  sysconf: plain(SIGNED_SIZE, INT),
  getppid: plain(INT),
  setsid: plain(INT),
  setrlimit: plain(INT, INT, BUFFER),
  sigaction: plain(INT, INT, BUFFER, BUFFER),
  prctl: plain(INT, INT, SIZE, SIZE, SIZE, SIZE),
  syscall: plain(SIGNED_SIZE, SIZE, SIZE, SIZE, SIZE, SIZE),
  sched_yield: plain(INT),
  _exit: plain(VOID, INT),

  // Processes and threads. Only glibc has the last two.
  exit: plain(VOID, INT),
  pthread_create: { ...plain(INT, BUFFER, HANDLE, POINTER, HANDLE), optional: true as const },
  pthread_join: plain(INT, HANDLE, HANDLE),
  pthread_self: plain(HANDLE),
  _NSGetArgv: plain(POINTER), // Only macOS has it.
  geteuid: plain(UINT),
  kill: plain(INT, INT, INT),
  waitid: plain(INT, INT, INT, BUFFER, INT),
  waitidOnAnotherThread: { ...plain(INT, INT, INT, HANDLE, INT), name: "waitid", nonblocking: true as const },
  gettid: { ...plain(INT), optional: true as const },
  __cxa_atexit: { ...plain(INT, HANDLE, HANDLE, HANDLE), optional: true as const },
  __cxa_thread_atexit_impl: { ...plain(INT, HANDLE, HANDLE, HANDLE), optional: true as const },
} satisfies Record<string, Definition>;

/** The C library's name where it is not that of glibc, which musl answers to as well. */
const OTHER_NAMES: Partial<Record<typeof Deno.build.os, string>> = {
  darwin: "/usr/lib/libSystem.B.dylib",
  freebsd: "libc.so.7",
  netbsd: "libc.so",
  windows: "msvcrt.dll",
};

function loadThenGet(_: object, name: string): unknown {
  // None is compiled at its first use, which could overwrite the `errno` that the caller is about to read.
  const table = Object.entries(LIBC_SYMBOLS).map(([key, row]) => [key, { ...row, optional: true, seldom: true }]);
  bindFunctions(libc, OTHER_NAMES[Deno.build.os] ?? "libc.so.6", Object.fromEntries(table));
  return Reflect.get(Object.setPrototypeOf(libc, null), name);
}

/** The functions. One that this system lacks is `null`, so a caller checks first that it is on a system that has it. */
export const libc: Bound<typeof LIBC_SYMBOLS> = Object.create(new Proxy({}, { get: loadThenGet }));
