/**
 * The kernel's wall around a process on Linux. It holds even if a script gets past our own checks, or takes Tcl over.
 *
 * Landlock bounds files and TCP ports, and keeps the process from signalling or tracing others. It knows nothing of
 * other sockets, so a seccomp filter refuses those. A kernel that lacks a part does without it.
 */

import { libc } from "../sys/libc.ts";
import { cText } from "./linux_process.ts";
import { restrictEveryThread, systemCall } from "./wall_threads.ts";

/** What stays open. Relative paths start from the working folder. */
export interface WallPlan {
  /** The grants. Where one does not exist yet, the nearest folder above it is opened, so that it can be made. */
  readonly read: readonly string[];
  readonly write: readonly string[];
  /** More to read, if it exists. */
  readonly support: readonly string[];
  /** The TCP ports to connect to and listen on, or `true` for all. With none, no socket can be made. */
  readonly ports: true | readonly number[];
}

const [CREATE_RULESET, ADD_RULE] = [444, 445];
const ASK_VERSION = 1;
const Rule = { PATH_BENEATH: 1, NET_PORT: 2 } as const;

/** Landlock's rights on files. */
const [EXECUTE, WRITE_FILE, READ_FILE, READ_DIR] = [1, 2, 4, 8];
const [MAKE_CHAR, MAKE_BLOCK, TRUNCATE, IOCTL_DEV] = [1 << 6, 1 << 11, 1 << 14, 1 << 15];
const READING = READ_FILE | READ_DIR | IOCTL_DEV;
/** Deleting a folder means listing it, so `READ_DIR` is among these. */
const WRITING = ~(EXECUTE | READ_FILE | MAKE_CHAR | MAKE_BLOCK);
/** The rights that mean something on what is not a folder. */
const ON_A_FILE = WRITE_FILE | READ_FILE | TRUNCATE | IOCTL_DEV;
/** How many rights on files each version of Landlock knows. */
const RIGHTS_BY_VERSION = [0, 13, 14, 15, 15, 16];
const [BIND, CONNECT] = [1, 2];
const [FIRST_WITH_PORTS, FIRST_WITH_SCOPES] = [4, 6];
const SIGNALS_AND_ABSTRACT_SOCKETS = 3;
const DNS_PORT = 53;

const O_PATH_CLOEXEC = 0x280000;
const PR_SET_NO_NEW_PRIVS = 38;
const [SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_TSYNC] = [1, 1];
const IO_URING_SETUP = 425;
const X32_CALLS = 0x40000000;
/** `AF_INET`, `AF_INET6`, and `AF_NETLINK`, through which a name look-up learns the machine's addresses. */
const NETWORK_FAMILIES = [2, 10, 16];
const MACHINE = {
  x86_64: { audit: 0xc000003e, seccomp: 317, socket: 41 },
  aarch64: { audit: 0xc00000b7, seccomp: 277, socket: 198 },
}[Deno.build.arch];

function words(...values: number[]): BigUint64Array<ArrayBuffer> {
  const array = new BigUint64Array(new ArrayBuffer(values.length * 8));
  array.set(values.map(BigInt));
  return array;
}

/** The version of Landlock that the kernel has, or 0. */
export function landlockVersion(): number {
  return Math.max(0, systemCall(CREATE_RULESET, 0, 0, ASK_VERSION));
}

/** Returns whether the path exists. */
function allowPath(ruleset: number, path: string, rights: number): boolean {
  const fd = libc.open(cText(path), O_PATH_CLOEXEC, 0);
  if (fd < 0) return false;
  // The kernel refuses the rights of a folder on a file.
  [rights, rights & ON_A_FILE].some((each) => systemCall(ADD_RULE, ruleset, Rule.PATH_BENEATH, words(each, fd)) === 0);
  libc.close(fd);
  return true;
}

function allowNearest(ruleset: number, path: string, rights: number): void {
  const parts = (path.startsWith("/") ? path : `./${path}`).split("/");
  while (parts.length > 0 && !allowPath(ruleset, parts.join("/") || "/", rights)) parts.pop();
}

function raiseLandlock({ read, write, support, ports }: WallPlan, version: number): void {
  const known = 2 ** RIGHTS_BY_VERSION[Math.min(version, RIGHTS_BY_VERSION.length - 1)] - 1;
  const boundsPorts = ports !== true && version >= FIRST_WITH_PORTS;
  const scopes = version >= FIRST_WITH_SCOPES ? SIGNALS_AND_ABSTRACT_SOCKETS : 0;
  // An older kernel accepts the fields that it does not know, as long as they are zero.
  const ruleset = systemCall(CREATE_RULESET, words(known, boundsPorts ? BIND | CONNECT : 0, scopes), 24, 0);
  if (ruleset < 0) throw new Error("the kernel has Landlock, but refused a set of rules");
  for (const path of support) allowPath(ruleset, path, READ_FILE | READ_DIR);
  for (const path of read) allowNearest(ruleset, path, READING & known);
  for (const path of write) allowNearest(ruleset, path, WRITING & known);
  if (boundsPorts && ports.length > 0) {
    for (const port of ports) systemCall(ADD_RULE, ruleset, Rule.NET_PORT, words(BIND | CONNECT, port));
    // Tcl binds a client to a port of the kernel's choice, and a name look-up may fall back on TCP.
    systemCall(ADD_RULE, ruleset, Rule.NET_PORT, words(BIND, 0));
    systemCall(ADD_RULE, ruleset, Rule.NET_PORT, words(CONNECT, DNS_PORT));
  }
  restrictEveryThread(ruleset);
  libc.close(ruleset);
}

/** Refuses sockets of all other families, and the two ways round this filter: io_uring, and another calling convention. */
function allowSocketsOf(families: readonly number[]): void {
  // Each instruction of classic BPF is an operation, how many to skip if its test holds and if not, and an operand.
  const instruction = (operation: number, operand: number, ifSo = 0, ifNot = 0) => [
    operation | ifSo << 16 | ifNot << 24,
    operand,
  ];
  const load = (offset: number) => instruction(0x20, offset);
  const [allow, refuse] = [instruction(0x06, 0x7fff0000), instruction(0x06, 0x00050000 | 13 /* EACCES */)];
  const ifEqual = (value: number, then: number[]) => [...instruction(0x15, value, 0, 1), ...then];
  const unlessEqual = (value: number, then: number[]) => [...instruction(0x15, value, 1, 0), ...then];
  const ifAtLeast = (value: number, then: number[]) => [...instruction(0x35, value, 0, 1), ...then];
  const Field = { CALL: 0, MACHINE: 4, FIRST_ARGUMENT: 16 };
  const program = Uint32Array.from([
    load(Field.MACHINE),
    unlessEqual(MACHINE.audit, refuse),
    load(Field.CALL),
    ifAtLeast(X32_CALLS, refuse),
    ifEqual(IO_URING_SETUP, refuse),
    unlessEqual(MACHINE.socket, allow),
    load(Field.FIRST_ARGUMENT),
    ...families.map((family) => ifEqual(family, allow)),
    refuse,
  ].flat());
  // A `struct sock_fprog`, and the program behind it.
  const filter = new BigUint64Array(new ArrayBuffer(16 + program.byteLength));
  filter.set([BigInt(program.length / 2), Deno.UnsafePointer.value(Deno.UnsafePointer.of(filter)) + 16n]);
  new Uint32Array(filter.buffer, 16).set(program);
  systemCall(MACHINE.seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_TSYNC, filter);
}

/** Confines every thread of this process, for good. */
export function raiseWall(plan: WallPlan): void {
  libc.prctl(PR_SET_NO_NEW_PRIVS, 1n, 0n, 0n, 0n);
  allowSocketsOf(plan.ports === true || plan.ports.length > 0 ? NETWORK_FAMILIES : []);
  const version = landlockVersion();
  if (version > 0) raiseLandlock(plan, version);
}
