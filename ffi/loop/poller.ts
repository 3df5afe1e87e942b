/** Waits for descriptors with `poll` on one of Deno's worker threads. That thread never touches Tcl. */

import { isTestFile } from "../sys/host.ts";
import { libc } from "../sys/libc.ts";
import { type Address, address, bytesAt, native } from "../sys/memory.ts";
import { watchedRun } from "../sys/watched_run.ts";
import type { Watch } from "./notifier.ts";

const POLLIN = 1;
const EFD_CLOEXEC_NONBLOCK = 0x80800;
/** Put in `revents` beforehand, to see from this thread that `poll` has returned. */
const NOT_YET = -1;
/** A Worker that is terminated cannot wake its wait, which must then end by itself. */
const LONGEST_MS = 2000;
const FIRST_PAUSE_US = 250;

export interface DenoCore {
  unrefOpPromise?(promise: Promise<unknown>): void;
  eventLoopHasMoreWork?(): boolean;
}

/** Deno has no public way to stop a pending native call from keeping the process alive, nor to tell if it is idle. */
export function denoCore(): DenoCore | undefined {
  const internals = Deno as unknown as { internal: symbol } & Record<symbol, { core?: DenoCore } | undefined>;
  return internals[internals.internal]?.core;
}

const counter = new BigUint64Array(1);

/** One wait at a time, which does not keep the process alive. */
export class Poller {
  readonly #wakeFd: number;
  readonly #onReady: () => void;
  readonly #forgetWakeFd: (() => void) | undefined;
  #watches: readonly Watch[] = [];
  /** The `struct pollfd` array of the wait under way, as `fd`, `events` and `revents` in 16-bit words. */
  #waiting: Int16Array | undefined;
  #lingering: ReturnType<typeof setTimeout> | undefined;
  #woken = false;
  #closed = false;

  private constructor(wakeFd: number, onReady: () => void) {
    this.#wakeFd = wakeFd;
    this.#forgetWakeFd = watchedRun?.closeAtRestart(wakeFd);
    this.#onReady = onReady;
  }

  /** A poller that calls `onReady` when a descriptor is ready, or `undefined` if there cannot be one. */
  static open(onReady: () => void): Poller | undefined {
    if (denoCore()?.unrefOpPromise === undefined) return undefined;
    const wakeFd = libc.eventfd!(0, EFD_CLOEXEC_NONBLOCK);
    return wakeFd < 0 ? undefined : new Poller(wakeFd, onReady);
  }

  /**
   * Waits for these descriptors instead of the earlier ones, until one is ready. A wait under way is always restarted:
   * the same number may be another file by now, and `poll` holds a closed one open.
   */
  watch(watches: readonly Watch[]): void {
    this.#watches = watches;
    if (this.#waiting) this.#wake();
    else this.#start();
  }

  #wake(): void {
    if (!this.#woken) libc.eventfd_write(this.#wakeFd, 1n);
    this.#woken = true;
  }

  #start(): void {
    if (this.#watches.length === 0) return;
    const all = [{ fd: this.#wakeFd, events: POLLIN }, ...this.#watches];
    // Native memory, as the wait may outlive this isolate.
    const at = address(libc.calloc(BigInt(all.length), 8n));
    const { buffer, byteOffset } = bytesAt(at, all.length * 8);
    const fields = this.#waiting = new Int16Array(buffer, byteOffset, all.length * 4);
    all.forEach(({ fd, events }, i) => fields.set([fd, fd >> 16, events, NOT_YET], i * 4));
    const wait = libc.pollOnAnotherThread(native(at), BigInt(all.length), LONGEST_MS);
    denoCore()!.unrefOpPromise!(wait);
    wait.then((count) => this.#finish(at, count > (fields[3] === 0 ? 0 : 1)));
  }

  #finish(at: Address, ready: boolean): void {
    this.#waiting = undefined;
    libc.free(native(at));
    if (this.#closed) return clearTimeout(this.#lingering);
    if (this.#woken) libc.eventfd_read(this.#wakeFd, counter);
    this.#woken = false;
    if (ready) this.#onReady();
    else this.#start();
  }

  /** Ends the wait. The other thread finishes in its own time, unless a user's test could be failed for that. */
  close(): void {
    this.#closed = true;
    if (this.#waiting) this.#wake();
    if (this.#waiting && isTestFile()) this.#outwait(this.#waiting);
    this.#forgetWakeFd?.();
    libc.close(this.#wakeFd);
  }

  /**
   * `deno test` reports a native call that is still pending a few turns of the event loop after a test. On a busy
   * machine the other thread needs longer to hand over its result, so each turn until then is made longer.
   */
  #outwait(fields: Int16Array): void {
    const limit = performance.now() + LONGEST_MS;
    while (fields[3] === NOT_YET && performance.now() < limit) libc.usleep(50);
    const linger = (microseconds: number) => {
      libc.usleep(microseconds);
      if (performance.now() < limit) this.#lingering = setTimeout(linger, 0, microseconds * 4);
    };
    linger(FIRST_PAUSE_US);
  }
}
