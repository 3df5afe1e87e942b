/** `socket` and `chan pipe`. A name is resolved here, so that the address that is checked is the one that is used. */

import { defineCommand, type Words } from "../interp/commands.ts";
import { TclError } from "../base/errors.ts";
import { libc } from "../sys/libc.ts";
import { address, native, readInt, readLong } from "../sys/memory.ts";
import { cStringAt } from "../obj/tcl_utf8.ts";
import { channelOf } from "./channels.ts";
import { descriptorOf, type Interest, nameOf, waitForAny, WRITABLE } from "./driver.ts";
import { argumentsOf, refusal, takeOptions, wrongArguments } from "./errors.ts";
import { runHandler } from "./events.ts";
import { handOver } from "./files.ts";
import { canonicalHost } from "./hosts.ts";
import type { Commands, Member } from "./member.ts";
import { POSIX, tcl } from "./symbols.ts";

const LINUX = Deno.build.os === "linux";
/** The fields of `struct addrinfo`. */
const AddressInfo = { SOCKET_TYPE: 8, LENGTH: 16, ADDRESS: LINUX ? 24 : 32, NEXT: 40, SIZE: 48 } as const;
const SOCK_STREAM = 1;
const NI_NUMERICHOST = LINUX ? 1 : 2;
/** Keeps a descriptor from the programs that are started later. */
const FIOCLEX = LINUX ? 0x5451n : 0x20006601n;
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
  return new TclError(`couldn't open socket: ${reason}`, { errorCode });
}

function withoutBrackets(host: string): string {
  return host.replace(/^\[|\]$/g, "");
}

function resolve(host: string): string[] {
  const hints = new Int32Array(AddressInfo.SIZE / 4);
  hints[AddressInfo.SOCKET_TYPE / 4] = SOCK_STREAM;
  const list = new BigUint64Array(1);
  const status = libc.getaddrinfo(new TextEncoder().encode(`${withoutBrackets(host)}\0`), 0n, hints, list);
  if (status !== 0) throw cannotOpen(cStringAt(address(libc.gai_strerror(status))));
  const found = new Set<string>();
  for (let info = address(list[0]); info !== 0; info = readLong(info + AddressInfo.NEXT)) {
    const text = new Uint8Array(128);
    const [socket, length] = [readLong(info + AddressInfo.ADDRESS), readInt(info + AddressInfo.LENGTH)];
    libc.getnameinfo(native(socket), length, text, text.length, 0n, 0, NI_NUMERICHOST);
    const numeric = canonicalHost(new TextDecoder().decode(text.subarray(0, text.indexOf(0))));
    if (numeric !== undefined) found.add(numeric);
  }
  libc.freeaddrinfo(list[0]);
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
  if (!POSIX) throw refusal(`Cannot reach "${name}": a sandbox has no sockets on Windows`, "net", name);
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
  const { keeper, interp } = member;
  try {
    const [peer, , port] = keeper.ask({ list: "string" }, "fconfigure", name, "-peername");
    handOver(member, name);
    if (runHandler(member, script, [name, peer, port]) || interp.closed) return;
    // As in Tcl, a connection whose handler fails is closed.
    const channel = channelOf(interp, name);
    interp.use(() => tcl.Tcl_UnregisterChannel(native(interp.address), native(channel)));
  } catch {
    // The peer has already gone, or the handler closed the connection or passed a limit.
    if (!keeper.interp.closed) keeper.run("catch", ["close", name]);
  }
}

/** Takes a connection without Tcl's event loop. */
function accept(member: Member, script: string, server: Interest): void {
  const { keeper } = member;
  const descriptor = libc.accept(descriptorOf(server), 0n, 0n);
  if (descriptor < 0) return;
  libc.ioctl(descriptor, FIOCLEX);
  const channel = tcl.Tcl_MakeTcpClientChannel(native(descriptor));
  tcl.Tcl_RegisterChannel(native(keeper.interp.address), channel);
  const name = nameOf(address(channel));
  keeper.run("fconfigure", name, "-blocking", 1);
  welcome(member, script, name);
}

function listen(member: Member, script: string, port: number, options: Map<string, string>): string {
  const { keeper, id } = member;
  const [local] = addressesOf(member, options.get("-myaddr") ?? "0.0.0.0", port);
  const command = `welcome-${id}`;
  defineCommand(keeper.interp, command, (words) => welcome(member, words.at(0, "string"), words.at(1, "string")));
  const tuning = [...options].filter(([option]) => SERVER_OPTIONS.includes(option)).flat();
  const name = keeper.ask("string", "socket", "-server", [command, script], "-myaddr", local, ...tuning, port);
  return handOver(member, name, { accept: (server) => accept(member, script, server) });
}

function socket(member: Member, words: Words): string {
  const args = words.from(0, "string");
  const options = takeOptions(args, ["-async"], ["-myaddr", "-myport", "-server", ...SERVER_OPTIONS]);
  const script = options.get("-server");
  if (script === undefined && args.length === 2) return connect(member, args[0], portOf(args[1]), options);
  if (script !== undefined && args.length === 1) return listen(member, script, portOf(args[0]), options);
  throw wrongArguments(
    'socket ?-myaddr addr? ?-myport myport? ?-async? host port" or "socket -server command ?-myaddr addr? port',
  );
}

function pipe(member: Member, words: Words): string[] {
  argumentsOf(words, 0, 0, "chan pipe");
  if (!POSIX) throw refusal('Cannot use "chan pipe": a sandbox has no pipes on Windows', "never", "chan pipe");
  return member.keeper.ask({ list: "string" }, "chan", "pipe").map((name) => handOver(member, name));
}

/** The commands that make sockets and pipes. */
export const SOCKET_COMMANDS: Commands = { socket, "tcl::chan::pipe": pipe };
