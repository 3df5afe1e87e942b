/** `socket` and `chan pipe`. A name is resolved here, so that the address that is checked is the one that is used. */

import { defineCommand } from "../interp/commands.ts";
import { TclError } from "../base/errors.ts";
import { libc } from "../sys/libc.ts";
import { tcl9 } from "../sys/load.ts";
import { address, native, readInt, readLong } from "../sys/memory.ts";
import { cStringAt } from "../obj/tcl_utf8.ts";
import { channelNameOf, channelOf, dropChannel, WRITABLE } from "./driver.ts";
import { choose } from "./errors.ts";
import { runHandler } from "./events.ts";
import type { GateCall, Gates } from "./gate.ts";
import { canonicalHost } from "./hosts.ts";
import type { Member } from "./member.ts";
import { handOver } from "./open.ts";
import { descriptorOf, type Interest, waitForAny } from "./readiness.ts";
import { POSIX, tcl } from "./symbols.ts";
import { INVALID_HANDLE, kernelCalls, winsock } from "./windows_symbols.ts";

const LINUX = Deno.build.os === "linux";
/** The fields of `struct addrinfo`. */
const AddressInfo = { SOCKET_TYPE: 8, LENGTH: 16, ADDRESS: LINUX ? 24 : 32, NEXT: 40, SIZE: 48 } as const;
const SOCK_STREAM = 1;
const NI_NUMERICHOST = LINUX ? 1 : 2;
/** Keeps a descriptor from the programs that are started later. */
const FIOCLEX = LINUX ? 0x5451n : 0x20006601n;
const WINSOCK_VERSION = 0x202;
const CANNOT_OPEN = "couldn't open socket";
/** Only Tcl 9 takes these. */
const SERVER_OPTIONS = ["-backlog", "-reuseaddr", "-reuseport"];
/** Tcl tells why a connection failed only in words. */
const REASONS: Record<string, string> = {
  "connection refused": "ECONNREFUSED",
  "connection timed out": "ETIMEDOUT",
  "host is unreachable": "EHOSTUNREACH",
  "network is unreachable": "ENETUNREACH",
};

function cannotOpen(reason: string): TclError {
  const errorCode = Object.hasOwn(REASONS, reason) ? ["POSIX", REASONS[reason], reason] : undefined;
  return new TclError(`${CANNOT_OPEN}: ${reason}`, { errorCode });
}

function withoutBrackets(host: string): string {
  return host.replace(/^\[|\]$/g, "");
}

let hasWinsock = false;

function resolve(host: string): string[] {
  if (!POSIX) hasWinsock ||= winsock.WSAStartup(WINSOCK_VERSION, new Uint8Array(512)) === 0;
  const resolver = POSIX ? libc : winsock;
  const hints = new Int32Array(AddressInfo.SIZE / 4);
  hints[AddressInfo.SOCKET_TYPE / 4] = SOCK_STREAM;
  const list = new BigUint64Array(1);
  const status = resolver.getaddrinfo(new TextEncoder().encode(`${withoutBrackets(host)}\0`), 0n, hints, list);
  if (status !== 0) throw cannotOpen(POSIX ? cStringAt(address(libc.gai_strerror(status))) : "no such host is known");
  const found = new Set<string>();
  for (let info = address(list[0]); info !== 0; info = readLong(info + AddressInfo.NEXT)) {
    const text = new Uint8Array(128);
    const [socket, length] = [readLong(info + AddressInfo.ADDRESS), readInt(info + AddressInfo.LENGTH)];
    resolver.getnameinfo(native(socket), length, text, text.length, 0n, 0, NI_NUMERICHOST);
    const numeric = canonicalHost(new TextDecoder().decode(text.subarray(0, text.indexOf(0))));
    if (numeric !== undefined) found.add(numeric);
  }
  resolver.freeaddrinfo(list[0]);
  if (found.size === 0) throw cannotOpen("the host has no usable address");
  return [...found];
}

function portOf(word: string): number {
  if (/^\d{1,5}$/.test(word) && Number(word) <= 0xffff) return Number(word);
  throw new TclError(`Cannot open the socket: the port is "${word}", and a number from 0 to 65535 is needed`);
}

/** Checks a host and port, and returns the host's addresses, IPv4 first. */
function addressesOf({ grants }: Member, name: string, port: number): string[] {
  const host = canonicalHost(name);
  if (host === undefined) throw cannotOpen(`"${name}" is not a host name or an address`);
  grants.host(host, port);
  const addresses = resolve(host);
  for (const each of addresses) grants.address(each, port);
  return addresses.sort((a, b) => Number(a.startsWith("[")) - Number(b.startsWith("["))).map(withoutBrackets);
}

/** Waits for a connection to be made. Returns why it failed, or `""`. */
function connected({ keeper, budget }: Member, name: string): string {
  const channel = channelOf(keeper.interp, name);
  while (keeper.ask("boolean", "fconfigure", name, "-connecting")) {
    waitForAny([{ channel, direction: WRITABLE }], budget.deadline - performance.now());
    budget.check();
  }
  return keeper.ask("string", "fconfigure", name, "-error");
}

function connect(member: Member, host: string, port: number, options: Map<string, string>): string {
  const { keeper } = member;
  const addresses = addressesOf(member, host, port);
  const local: unknown[] = [];
  if (options.has("-myaddr") || options.has("-myport")) {
    const ownPort = portOf(options.get("-myport") ?? "0");
    local.push("-myaddr", addressesOf(member, options.get("-myaddr") ?? "0.0.0.0", ownPort)[0], "-myport", ownPort);
  }
  let failure: unknown;
  for (const each of addresses) {
    let name: string | undefined;
    member.channels.checkRoom(CANNOT_OPEN, 1, true);
    try {
      name = keeper.ask("string", "socket", "-async", ...local, each, port);
      const reason = options.has("-async") && each === addresses.at(-1) ? "" : connected(member, name);
      if (reason !== "") throw cannotOpen(reason);
      return handOver(member, name);
    } catch (error) {
      if (name !== undefined) keeper.run("catch", ["close", name]);
      member.budget.check();
      failure ??= error;
    }
  }
  throw failure;
}

/** What the keeper's server sockets call with a new connection. */
function welcome(member: Member, script: string, name: string): void {
  const { keeper, interp, channels } = member;
  try {
    channels.checkRoom(CANNOT_OPEN);
    interp.checkOpen();
    const [peer, , port] = keeper.ask({ list: "string" }, "fconfigure", name, "-peername");
    handOver(member, name);
    // As in Tcl, a connection whose handler fails is closed.
    if (!runHandler(member, `${script} ${keeper.ask("string", "list", name, peer, port)}`)) dropChannel(interp, name);
  } catch {
    // There is no room for it, or the peer has already gone, or the handler passed a limit.
    dropChannel(keeper.interp, name);
  }
}

/** The next connection of a server, which later programs do not inherit. */
function nextConnection(server: Interest): bigint | undefined {
  if (POSIX) {
    const descriptor = libc.accept(descriptorOf(server), 0n, 0n);
    if (descriptor < 0) return undefined;
    libc.ioctl(descriptor, FIOCLEX);
    return BigInt(descriptor);
  }
  const socket = winsock.accept(native(descriptorOf(server)), 0n, 0n);
  if (socket === INVALID_HANDLE) return undefined;
  kernelCalls.SetHandleInformation(socket, 1, 0);
  return socket;
}

/** Takes a connection without Tcl's event loop. */
function accept(member: Member, script: string, server: Interest): void {
  const { keeper } = member;
  const connection = nextConnection(server);
  if (connection === undefined) return;
  const channel = tcl.Tcl_MakeTcpClientChannel(connection);
  tcl.Tcl_RegisterChannel(native(keeper.interp.address), channel);
  const name = channelNameOf(address(channel));
  keeper.run("fconfigure", name, "-blocking", 1);
  welcome(member, script, name);
}

function listen(member: Member, script: string, port: number, options: Map<string, string>): string {
  const { keeper, interp, channels } = member;
  const [local] = addressesOf(member, options.get("-myaddr") ?? "0.0.0.0", port);
  channels.checkRoom(CANNOT_OPEN, 1, true);
  const command = `welcome-${interp.address}`;
  defineCommand(keeper.interp, command, (words) => welcome(member, words.at(0, "string"), words.at(1, "string")));
  const tuning = [...options].filter(([option]) => SERVER_OPTIONS.includes(option)).flat();
  const name = keeper.ask("string", "socket", "-server", [command, script], "-myaddr", local, ...tuning, port);
  return handOver(member, name, { accept: (server) => accept(member, script, server) });
}

function socket(call: GateCall, member: Member): unknown {
  const words = call.words();
  const options = new Map<string, string>();
  const known = ["-async", "-myaddr", "-myport", "-server", ...tcl9 ? SERVER_OPTIONS : []].sort();
  while (words[0]?.startsWith("-")) {
    const option = choose(words.shift()!, known, true);
    // Tcl words each error. It is never given a port, so it opens nothing.
    if (option !== "-async" && words.length === 0) return call.pass([option]);
    options.set(option, option === "-async" ? "" : words.shift()!);
  }
  const script = options.get("-server");
  const misplaced = script === undefined ? SERVER_OPTIONS : ["-async", "-myport"];
  if (misplaced.some((option) => options.has(option)) || words.length !== (script === undefined ? 2 : 1)) {
    return call.pass([...options].flatMap(([option, value]) => option === "-async" ? [option] : [option, value]));
  }
  if (script === undefined) return connect(member, words[0], portOf(words[1]), options);
  return listen(member, script, portOf(words[0]), options);
}

function pipe(call: GateCall, member: Member): unknown {
  if (call.length > 0) return call.pass();
  member.channels.checkRoom("pipe creation failed", 2);
  return member.keeper.ask({ list: "string" }, "chan", "pipe").map((name) => handOver(member, name));
}

/** The commands that make sockets and pipes. */
export const SOCKET_GATES: Gates = { socket, "tcl::chan::pipe": pipe };
