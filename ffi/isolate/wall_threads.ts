/**
 * Puts every thread of this process under a Landlock ruleset.
 *
 * A thread can restrict only itself, and Deno has started several before our first line runs. They share our memory, so
 * one that stayed free would be a way round the wall. A signal makes each of them do it. Its handler cannot be
 * JavaScript, which runs on one thread only, so it is these few machine instructions:
 *
 *     cell = info->si_value;  prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);  *cell = landlock_restrict_self(*cell, 0);
 */

import { libc } from "../sys/libc.ts";
import { numbersIn } from "./proc_files.ts";

const X86_64 = [
  [0x4c, 0x8b, 0x4e, 0x18], // mov r9, [rsi + 24]
  [0xb8, 0x9d, 0, 0, 0], // mov eax, 157
  [0xbf, 0x26, 0, 0, 0], // mov edi, 38
  [0xbe, 0x01, 0, 0, 0], // mov esi, 1
  [0x31, 0xd2], // xor edx, edx
  [0x45, 0x31, 0xd2], // xor r10d, r10d
  [0x45, 0x31, 0xc0], // xor r8d, r8d
  [0x0f, 0x05], // syscall
  [0xb8, 0xbe, 0x01, 0, 0], // mov eax, 446
  [0x41, 0x8b, 0x39], // mov edi, [r9]
  [0x31, 0xf6], // xor esi, esi
  [0x0f, 0x05], // syscall
  [0x41, 0x89, 0x01], // mov [r9], eax
  [0xc3], // ret
];

const AARCH64 = [
  0xf9400c29, // ldr x9, [x1, #24]
  0xd28014e8, // mov x8, #167
  0xd28004c0, // mov x0, #38
  0xd2800021, // mov x1, #1
  0xd2800002, // mov x2, #0
  0xd2800003, // mov x3, #0
  0xd2800004, // mov x4, #0
  0xd4000001, // svc #0
  0xd28037c8, // mov x8, #446
  0xb9400120, // ldr w0, [x9]
  0xd2800001, // mov x1, #0
  0xd4000001, // svc #0
  0xb9000120, // str w0, [x9]
  0xd65f03c0, // ret
];

const IS_X86 = Deno.build.arch === "x86_64";
const RT_TGSIGQUEUEINFO = IS_X86 ? 297 : 240;
const TGKILL = IS_X86 ? 234 : 131;
const RESTRICT_SELF = 446;
/** A real-time signal, which neither Deno nor Tcl uses. */
const SIGNAL = 60;
const SI_QUEUE = -1;
const SA_SIGINFO_RESTART = 0x10000004n;
const [PROT_READ_WRITE, PROT_READ_EXEC] = [3, 5];
const MAP_PRIVATE_ANONYMOUS = 0x22;
const PATIENCE_MS = 30_000;

/** What the current system call points to, which must not be collected before it returns. */
const inUse = new Set<ArrayBufferView>();

function addressOfView(view: ArrayBufferView<ArrayBuffer>): bigint {
  return Deno.UnsafePointer.value(Deno.UnsafePointer.of(view));
}

/** Makes a system call that the C library has no function for. Returns -1 if it fails. */
export function systemCall(number: number, ...args: (number | ArrayBufferView<ArrayBuffer>)[]): number {
  const [a = 0n, b = 0n, c = 0n, d = 0n] = args.map((arg) => {
    if (typeof arg === "number") return BigInt(arg);
    inUse.add(arg);
    return addressOfView(arg);
  });
  const result = Number(libc.syscall(BigInt(number), a, b, c, d));
  inUse.clear();
  return result;
}

function installHandler(): void {
  const code = IS_X86 ? Uint8Array.from(X86_64.flat()) : new Uint8Array(Uint32Array.from(AARCH64).buffer);
  const size = BigInt(code.length);
  const at = libc.mmap(0n, size, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS, -1, 0n);
  new Uint8Array(Deno.UnsafePointerView.getArrayBuffer(Deno.UnsafePointer.create(at)!, code.length)).set(code);
  // A `struct sigaction`: the handler, a mask of 128 bytes, and the flags.
  const action = new BigUint64Array(19);
  [action[0], action[17]] = [at, SA_SIGINFO_RESTART];
  if (libc.mprotect(at, size, PROT_READ_EXEC) !== 0 || libc.sigaction(SIGNAL, action, null) !== 0) {
    throw new Error("the handler that confines Deno's threads could not be installed");
  }
}

/** Signals a thread. Returns the cell that holds the ruleset until the thread puts its result there. */
function askThread(thread: number, ruleset: number): Int32Array {
  const cell = new Int32Array(new ArrayBuffer(4)).fill(ruleset);
  const info = new BigUint64Array(16);
  new Int32Array(info.buffer).set([SIGNAL, 0, SI_QUEUE]);
  info[3] = addressOfView(cell);
  systemCall(RT_TGSIGQUEUEINFO, Deno.pid, thread, SIGNAL, info);
  return cell;
}

/** Restricts all threads. It must be called on the main one, which has given up new privileges. */
export function restrictEveryThread(ruleset: number): void {
  installHandler();
  const asked = new Set([Deno.pid]);
  const limit = performance.now() + PATIENCE_MS;
  // A thread may start another before it hears the signal.
  for (let threads; (threads = numbersIn("/proc/self/task").filter((thread) => !asked.has(thread))).length > 0;) {
    for (const [thread, cell] of threads.map((thread) => [thread, askThread(thread, ruleset)] as const)) {
      asked.add(thread);
      while (Atomics.load(cell, 0) > 0 && systemCall(TGKILL, Deno.pid, thread, 0) === 0) {
        if (performance.now() > limit) throw new Error("one of Deno's threads did not confine itself");
        libc.usleep(20);
      }
      if (cell[0] < 0) throw new Error(`Landlock refused one of Deno's threads with error ${-cell[0]}`);
    }
  }
  if (systemCall(RESTRICT_SELF, ruleset, 0) !== 0) throw new Error("Landlock refused to confine the process");
}
