/** Matches hosts and ports as `--allow-net` does. */

/** One entry of a `net` grant. `host` is as `canonicalHost` gives it. */
export type NetRule = (host: string, port: number) => boolean;

const IPV4 = /^(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})$/;
const MAPPED_IPV4 = /^\[::ffff:(\w{1,4}):(\w{1,4})\]$/;

/** The one spelling of a name or address, with IPv6 in brackets, or `undefined` if it is neither. */
export function canonicalHost(host: string): string | undefined {
  if (!/^(\[[\da-f:.]+\]|[\da-f:.]+|[\p{L}\p{N}_.-]+)$/iu.test(host)) return undefined;
  const bracketed = host.includes(":") && !host.startsWith("[") ? `[${host}]` : host;
  const name = URL.parse(`http://${bracketed}/`)?.hostname.replace(/\.$/, "");
  const mapped = name?.match(MAPPED_IPV4)?.slice(1).map((group) => parseInt(group, 16));
  return mapped?.flatMap((group) => [group >> 8, group & 0xff]).join(".") ?? (name || undefined);
}

/** An address as a string of binary digits, or `undefined` for a name. */
function bitsOf(host: string): string | undefined {
  const binary = (width: number, numbers: number[]) => numbers.map((n) => n.toString(2).padStart(width, "0")).join("");
  if (!host.startsWith("[")) return IPV4.test(host) ? binary(8, host.split(".").map(Number)) : undefined;
  const [head, tail = []] = host.slice(1, -1).split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...new Array(8 - head.length - tail.length).fill("0"), ...tail];
  return binary(16, groups.map((group) => parseInt(group, 16)));
}

function subnetRule(network: string, length: number): NetRule | undefined {
  const bits = bitsOf(canonicalHost(network) ?? "");
  if (bits === undefined || length > bits.length) return undefined;
  return (host) => {
    const other = bitsOf(host);
    return other?.length === bits.length && other.startsWith(bits.slice(0, length));
  };
}

/** Reads `host`, `host:port`, `:port`, `*.domain` or `address/bits`. Gives `undefined` for anything else. */
export function parseNetRule(entry: string): NetRule | undefined {
  const subnet = /^(.+)\/(\d{1,3})$/.exec(entry);
  if (subnet) return subnetRule(subnet[1], Number(subnet[2]));
  const parts = /^(\*\.)?(\[.+\]|[^:]*)(?::(\d{1,5}))?$/.exec(entry);
  if (parts === null || Number(parts[3]) > 0xffff) return undefined;
  const [, wildcard, name, onlyPort] = parts;
  const names = name === "" && !wildcard ? ["0.0.0.0", "127.0.0.1", "localhost"] : [canonicalHost(name)];
  if (names[0] === undefined) return undefined;
  return (host, port) => {
    if (onlyPort !== undefined && Number(onlyPort) !== port) return false;
    return names.includes(host) || (wildcard !== undefined && host.endsWith(`.${names[0]}`));
  };
}
