/** A child's own process on Linux: its link, its memory, and giving up all that it does not need. */

import type { Watch } from "../loop/notifier.ts";
import type { HostProcess } from "../sandbox/host_process.ts";
import { libc } from "../sys/libc.ts";
import type { ChildSystem } from "./child_link.ts";
import { ChildFd, cText, Socket } from "./linux_process.ts";
import { numbersIn, readProcFile, readProcLink } from "./proc_files.ts";
import type { Setup } from "./protocol.ts";
import { raiseWall } from "./wall.ts";
import { planWall } from "./wall_plan.ts";

const [F_SETFD, FD_CLOEXEC] = [2, 1n];
const O_RDWR_CLOEXEC = 0x80002;
const O_CLOEXEC = 0x80000;
const POLLIN = 1;
const PR_SET_PDEATHSIG = 1;
const [SIGHUP, SIGINT, SIGQUIT, SIGKILL] = [1, 2, 3, 9];
const SIG_IGN = 1n;
const [RLIMIT_DATA, RLIMIT_CORE] = [2, 4];
const PROT_READ_WRITE = 3;
const MAP_PRIVATE_FIXED_ANONYMOUS = 0x32;
const _SC_PAGESIZE = 30;

/** Deno keeps its caches open for writing, and what is written there is run by later programs. */
function dropDenosFiles(mappings: string): void {
  for (const [, start, end] of mappings.matchAll(/^(\w+)-(\w+) rw-s /gm)) {
    const at = BigInt(`0x${start}`);
    libc.mmap(at, BigInt(`0x${end}`) - at, PROT_READ_WRITE, MAP_PRIVATE_FIXED_ANONYMOUS, -1, 0n);
  }
  const nothing = libc.open(cText("/dev/null"), O_RDWR_CLOEXEC, 0);
  const executable = readProcLink("/proc/self/exe");
  for (const fd of numbersIn("/proc/self/fd")) {
    const path = readProcLink(`/proc/self/fd/${fd}`);
    if (fd <= ChildFd.SCRIPT_STDERR || !path.startsWith("/") || [executable, "/dev/null"].includes(path)) continue;
    // Closing it would let another file take its number, which Deno still takes for its own.
    libc.dup2(nothing, fd);
    libc.fcntl(fd, F_SETFD, FD_CLOEXEC);
  }
  libc.close(nothing);
}

function setLimit(resource: number, bytes: number): void {
  // It fails only where a lower limit is in force already.
  libc.setrlimit(resource, BigUint64Array.of(BigInt(bytes), BigInt(bytes)));
}

/** Takes charge of this process, which `spawnOnLinux` started. */
export class LinuxSystem implements ChildSystem {
  readonly scriptStderr: bigint = BigInt(ChildFd.SCRIPT_STDERR);
  readonly #link = new Socket(ChildFd.LINK);
  readonly #mappings = readProcFile("/proc/self/maps");
  readonly #pageSize = Number(libc.sysconf(_SC_PAGESIZE));
  readonly #statm: number;
  readonly #line = new Uint8Array(new ArrayBuffer(128));

  constructor() {
    for (const fd of [ChildFd.LINK, ChildFd.SCRIPT_STDERR]) libc.fcntl(fd, F_SETFD, FD_CLOEXEC);
    dropDenosFiles(this.#mappings);
    this.#statm = libc.open(cText("/proc/self/statm"), O_CLOEXEC, 0);
  }

  write(bytes: Uint8Array<ArrayBuffer>, length: number): number {
    return this.#link.write(bytes, length, Infinity);
  }

  read(buffer: Uint8Array<ArrayBuffer>, length: number): number {
    return this.#link.read(buffer, length, Infinity);
  }

  waitForHostOr(watches: readonly Watch[]): boolean {
    const fields = Int32Array.of(ChildFd.LINK, POLLIN, ...watches.flatMap(({ fd, events }) => [fd, events]));
    libc.poll(fields, BigInt(watches.length + 1), -1);
    return fields[1] >> 16 !== 0;
  }

  /** The sixth number of `statm` is the pages of data and stack. This runs after each call, so it makes no string. */
  memoryInUse(): number {
    const line = this.#line;
    if (libc.pread(this.#statm, line, 128n, 0n) <= 0n) this.die("limits.memory needs /proc to be mounted");
    let [at, pages] = [0, 0];
    for (let spaces = 0; spaces < 5; at++) if (line[at] === 0x20) spaces++;
    for (; line[at] !== 0x20; at++) pages = pages * 10 + line[at] - 0x30;
    return pages * this.#pageSize;
  }

  confine(setup: Setup, host: HostProcess, headroom: number): void {
    libc.prctl(PR_SET_PDEATHSIG, BigInt(SIGKILL), 0n, 0n, 0n);
    if (libc.getppid() !== setup.hostPid) this.die("the host has gone");
    // A terminal sends these to the whole job, and it is for the host to decide what they mean.
    const ignore = new BigUint64Array(19).fill(SIG_IGN, 0, 1);
    for (const signal of [SIGHUP, SIGINT, SIGQUIT]) libc.sigaction(signal, ignore, null);
    setLimit(RLIMIT_CORE, 0);
    const plan = planWall(setup, host, this.#mappings);
    if (plan !== undefined) {
      // With no terminal of its own, it cannot type into the host's.
      libc.setsid();
      raiseWall(plan);
    }
    if (headroom !== Infinity) setLimit(RLIMIT_DATA, this.memoryInUse() + headroom);
  }

  die(lastWords: string): never {
    const bytes = new TextEncoder().encode(lastWords);
    libc.write(ChildFd.LAST_WORDS, bytes, BigInt(bytes.length));
    return libc._exit(1) as never;
  }
}
