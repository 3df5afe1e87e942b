/** A child process on Linux, and the socket that leads to it. */

import { denoCore, Poller } from "../loop/poller.ts";
import { isWorker } from "../sys/host.ts";
import { libc } from "../sys/libc.ts";
import { watchedRun } from "../sys/watched_run.ts";
import type { ChildProcess } from "./conversation.ts";
import type { Program } from "./launch.ts";

/**
 * The descriptors that a child starts with, beside an empty standard input and the host's standard output. Its own
 * standard error leads to the host, which learns from it why the child died.
 */
export const ChildFd = { LAST_WORDS: 2, LINK: 3, SCRIPT_STDERR: 4, NODE_CHANNEL: 5, ENTRY: 6 } as const;

const AF_UNIX = 1;
const SOCK_STREAM_CLOEXEC = 0x80001;
const MSG_DONTWAIT_NOSIGNAL = 0x4040;
const [POLLIN, POLLOUT] = [1, 4];
const [P_PID, WNOHANG, WEXITED, WNOWAIT] = [1, 1, 4, 0x1000000];
const CLD_EXITED = 1;
const SIGKILL = 9;
const F_GETFD = 1;
const SPINS = 60;
const LONGEST_BACK_OFF = 255;
const LONGEST_MS = 2 ** 31 - 1;

/** Text as C takes it. It is off V8's heap, so its address holds for as long as the array is kept. */
export function cText(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new TextEncoder().encode(`${text}\0`);
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** One end of a socket pair. Its methods wait up to `ms`, and give 0 if that ran out, or -1 if the other end is shut. */
export class Socket {
  readonly fd: number;
  /** A `struct pollfd`, with `events` and `revents` as the halves of its second element. */
  readonly #poll = new Int32Array(new ArrayBuffer(8));
  #readsUntilSpin = 0;
  #backOff = 0;

  constructor(fd: number) {
    this.fd = this.#poll[0] = fd;
  }

  /** Waits for `events`, and returns what came instead or as well. */
  wait(events: number, ms: number): number {
    this.#poll[1] = events;
    libc.poll(this.#poll, 1n, ms === Infinity ? -1 : Math.min(Math.ceil(ms), LONGEST_MS));
    return this.#poll[1] >> 16;
  }

  write(bytes: Uint8Array<ArrayBuffer>, length: number, ms: number): number {
    const count = Number(libc.send(this.fd, bytes, BigInt(length), MSG_DONTWAIT_NOSIGNAL));
    return count > 0 ? count : this.wait(POLLOUT, ms) & ~POLLOUT ? -1 : 0;
  }

  /**
   * Sleeping and being woken takes several times as long as a small call, so the answer is first awaited awake. That is
   * wasted if the other side is slow or has no core of its own, and so is tried ever more seldom while it fails.
   */
  #arrivesSoon(): boolean {
    if (this.#readsUntilSpin-- > 0) return false;
    for (let i = 0; i < SPINS; i++) {
      if (this.wait(POLLIN, 0) === 0) continue;
      // What was there at once says nothing either way.
      if (i > 0) this.#backOff >>= 1;
      this.#readsUntilSpin = 0;
      return true;
    }
    this.#readsUntilSpin = this.#backOff = Math.min(this.#backOff * 2 + 1, LONGEST_BACK_OFF);
    return false;
  }

  read(buffer: Uint8Array<ArrayBuffer>, length: number, ms: number): number {
    if (!this.#arrivesSoon() && this.wait(POLLIN, ms) === 0) return 0;
    return Number(libc.recv(this.fd, buffer, BigInt(length), MSG_DONTWAIT_NOSIGNAL)) || -1;
  }
}

/** The children of this thread that can wake it. One thread of Deno's waits for them all. */
const watched = new Map<Socket, () => void>();
let poller: Poller | undefined;

function watchAll(): void {
  if (watched.size > 0) return poller?.watch([...watched.keys()].map(({ fd }) => ({ fd, events: POLLIN })));
  poller?.close();
  poller = undefined;
}

function onAnyReadable(): void {
  for (const [socket, onReadable] of watched) if (socket.wait(POLLIN, 0) !== 0) onReadable();
  watchAll();
}

/** Deno has 32 threads for a Worker's slow calls, and its own need some. */
let reapersLeft = 16;

/**
 * A Worker that is terminated runs no more JavaScript. Its child dies with its thread, and would stay a zombie, but for
 * a call that is already waiting on another thread.
 */
function reapAfterWorker(pid: number): void {
  if (!isWorker() || reapersLeft === 0 || !denoCore()?.unrefOpPromise) return;
  reapersLeft--;
  const wait = libc.waitidOnAnotherThread(P_PID, pid, 0n, WEXITED);
  denoCore()!.unrefOpPromise!(wait);
  wait.then(() => reapersLeft++);
}

/** Kills and reaps a child, and says how it ended. If something else has reaped it, its number may be a stranger's. */
function reap(pid: number): string {
  const info = new Int32Array(32);
  const isOurs = () => libc.waitid(P_PID, pid, info, WEXITED | WNOHANG | WNOWAIT) === 0;
  if (isOurs()) libc.kill(pid, SIGKILL);
  while (libc.waitid(P_PID, pid, info, WEXITED) !== 0) if (!isOurs()) return "";
  return `${info[2] === CLD_EXITED ? "exit status" : "signal"} ${info[6]}`;
}

// Under `--watch` the thread lives on, so each run ends the children that the one before it left.
for (const [pid, run] of watchedRun?.takeNotes("child ") ?? []) {
  // A second copy of this package finds those of its own run.
  if (run === `${performance.timeOrigin}`) watchedRun!.note(`child ${pid}`, run);
  else reap(Number(pid));
}

class LinuxChild extends Socket implements ChildProcess {
  readonly #pid: number;
  readonly #lastWords: Socket;
  /** Each cancels something that the next run would do under `--watch`. */
  readonly #restartChores: ((() => void) | undefined)[];

  constructor(pid: number, link: number, lastWords: number) {
    super(link);
    this.#pid = pid;
    this.#lastWords = new Socket(lastWords);
    reapAfterWorker(pid);
    watchedRun?.note(`child ${pid}`, `${performance.timeOrigin}`);
    this.#restartChores = [link, lastWords].map((fd) => watchedRun?.closeAtRestart(fd));
  }

  cpuTime(): number {
    const [clock, time] = [new Int32Array(1), new BigInt64Array(2)];
    if (libc.clock_getcpuclockid(this.#pid, clock) === 0) libc.clock_gettime(clock[0], time);
    return Number(time[0]) * 1e3 + Number(time[1]) / 1e6;
  }

  watch(onReadable: () => void): boolean {
    poller ??= Poller.open(onAnyReadable);
    if (poller === undefined) return false;
    watched.set(this, onReadable);
    watchAll();
    return true;
  }

  end(): string {
    const ending = reap(this.#pid);
    const words = new Uint8Array(4096);
    const count = Math.max(0, this.#lastWords.read(words, words.length, 0));
    if (watched.delete(this)) watchAll();
    watchedRun?.note(`child ${this.#pid}`);
    for (const cancel of this.#restartChores) cancel?.();
    libc.close(this.fd);
    libc.close(this.#lastWords.fd);
    return `${new TextDecoder().decode(words.subarray(0, count))}\n${ending}`;
  }
}

function cannotStart(reason: string): Error {
  return new Error(`Cannot start an isolated sandbox: ${reason}`);
}

/** Adds both ends to `opened`. */
function socketPair(opened: Set<number>): [ours: number, theirs: number] {
  const ends = new Int32Array(2);
  if (libc.socketpair(AF_UNIX, SOCK_STREAM_CLOEXEC, 0, ends) !== 0) throw cannotStart("too many files are open");
  opened.add(ends[0]).add(ends[1]);
  return [ends[0], ends[1]];
}

/** A descriptor from which `text` can be read, as often as its path is opened. */
function fileHolding(text: string, opened: Set<number>): number {
  const fd = libc.memfd_create(cText("entry"), 1);
  if (fd < 0) throw cannotStart("too many files are open");
  opened.add(fd);
  const bytes = new TextEncoder().encode(text);
  libc.write(fd, bytes, BigInt(bytes.length));
  return fd;
}

/** Starts a program whose descriptor `i` is `descriptors[i]` of this process, and which has no other. */
function spawn(args: readonly string[], env: Program["env"], descriptors: readonly number[]): number {
  const actions = new Uint8Array(new ArrayBuffer(256));
  libc.posix_spawn_file_actions_init(actions);
  // From the highest down, so that our standard error is copied before it is replaced.
  for (let fd = descriptors.length - 1; fd > 1; fd--) {
    libc.posix_spawn_file_actions_adddup2(actions, descriptors[fd], fd);
  }
  libc.posix_spawn_file_actions_addopen(actions, 0, cText("/dev/null"), 0, 0);
  if (libc.posix_spawn_file_actions_addclosefrom_np) {
    libc.posix_spawn_file_actions_addclosefrom_np(actions, descriptors.length);
  } else {
    for (let fd = descriptors.length; fd < 1024; fd++) {
      if (libc.fcntl(fd, F_GETFD, 0n) === 0) libc.posix_spawn_file_actions_addclose(actions, fd);
    }
  }
  const lists = [args, [...env].map((entry) => entry.join("="))].map((list) => list.map(cText));
  const [argv, envp] = lists.map((list) =>
    BigUint64Array.of(...list.map((text) => Deno.UnsafePointer.value(Deno.UnsafePointer.of(text))), 0n)
  );
  const pid = new Int32Array(1);
  const error = libc.posix_spawn(pid, lists[0][0], actions, null, argv, envp);
  libc.posix_spawn_file_actions_destroy(actions);
  if (error === 0) return pid[0];
  const reason = Deno.UnsafePointerView.getCString(libc.strerror(error)!);
  // Naming the lists here keeps them alive during the call.
  throw cannotStart(`${new TextDecoder().decode(lists[0][0].subarray(0, -1))} does not run (${reason})`);
}

/** Starts a child. */
export function spawnOnLinux({ args, env, entry }: Program): ChildProcess {
  const opened = new Set<number>();
  try {
    const [link, childLink] = socketPair(opened);
    const [lastWords, childLastWords] = socketPair(opened);
    const descriptors = [0, 1, childLastWords, childLink, 2];
    if (entry !== undefined) {
      // This is how `fork` of node:child_process starts a compiled program on another module. It needs a channel.
      descriptors.push(childLastWords);
      if ("url" in entry) descriptors.push(fileHolding(`import ${JSON.stringify(entry.url)};`, opened));
      env = new Map(env).set("NODE_CHANNEL_FD", `${ChildFd.NODE_CHANNEL}`)
        .set("DENO_INTERNAL_CHILD_ENTRYPOINT", "path" in entry ? entry.path : `/proc/self/fd/${ChildFd.ENTRY}`);
    }
    const child = new LinuxChild(spawn(args, env, descriptors), link, lastWords);
    opened.delete(link);
    opened.delete(lastWords);
    return child;
  } finally {
    for (const fd of opened) libc.close(fd);
  }
}
