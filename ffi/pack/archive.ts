// Gzipped POSIX tar archives of plain files and folders.

/** Bytes that FFI and the web APIs both accept. */
export type Bytes = Uint8Array<ArrayBuffer>;

/** A file in an archive or, with no `bytes`, a folder. */
export interface ArchiveEntry {
  /** Relative, with `/` between its parts. */
  path: string;
  bytes?: Bytes;
  executable?: boolean;
}

/**
 * The date of every file written or unpacked, in seconds since 1970. Being fixed, it makes archives reproducible, and
 * shows which unpacked files have been written to since.
 */
export const FILE_DATE = 946_684_800;

const BLOCK = 512;
const PIECE = 2 ** 21;
const MAX_UNPACKED = 2 ** 30;
/** Where each field of a header starts, and its length. */
const FIELDS = {
  name: [0, 100],
  mode: [100, 8],
  uid: [108, 8],
  gid: [116, 8],
  size: [124, 12],
  date: [136, 12],
  checksum: [148, 8],
  type: [156, 1],
  magic: [257, 8],
  prefix: [345, 155],
} as const;
type Field = keyof typeof FIELDS;
const USTAR = "ustar\x0000";
const TYPE = {
  file: "0",
  folder: "5",
  contiguous: "7",
  pax: "x",
  paxGlobal: "g",
  longName: "L",
  longLink: "K",
  sparse: "S",
};

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const padding = (size: number) => -size & (BLOCK - 1);

function checksum(header: Bytes): number {
  const [start, length] = FIELDS.checksum;
  return header.reduce((sum, byte, at) => sum + (at >= start && at < start + length ? 0x20 : byte), 0);
}

function record(name: string, type: string, mode: number, bytes: Bytes): Bytes[] {
  const header = new Uint8Array(BLOCK);
  const put = (field: Field, value: string | number) => {
    const [start, length] = FIELDS[field];
    const text = typeof value === "number" ? value.toString(8).padStart(length - 1, "0") : value;
    encoder.encodeInto(text, header.subarray(start, start + length));
  };
  const values = { name, mode, uid: 0, gid: 0, size: bytes.length, date: FILE_DATE, type, magic: USTAR };
  for (const [field, value] of Object.entries(values)) put(field as Field, value);
  put("checksum", checksum(header));
  return [header, bytes, new Uint8Array(padding(bytes.length))];
}

/** A pax record for a path too long for the header. It starts with its own length, the digits of that included. */
function longPath(path: string): Bytes[] {
  const rest = encoder.encode(` path=${path}\n`).length;
  if (rest - " path=\n".length <= FIELDS.name[1]) return [];
  const length = rest + `${rest + `${rest}`.length}`.length;
  return record("pax", TYPE.pax, 0o644, encoder.encode(`${length} path=${path}\n`));
}

/** Bytes in pieces, with a turn of the event loop after each, so that a build can show its progress meanwhile. */
async function* inTurns(bytes: Bytes): AsyncGenerator<Bytes> {
  for (let at = 0; at < bytes.length; at += PIECE) {
    if (at > 0) await new Promise((resolve) => setTimeout(resolve));
    yield bytes.subarray(at, at + PIECE);
  }
}

/** The entries as a `.tar.gz`. */
export async function writeArchive(entries: ArchiveEntry[]): Promise<Bytes> {
  const parts = entries.flatMap(({ path, bytes, executable }) => [
    ...longPath(path),
    ...record(path, bytes ? TYPE.file : TYPE.folder, !bytes || executable ? 0o755 : 0o644, bytes ?? new Uint8Array()),
  ]);
  const tar = await new Blob([...parts, new Uint8Array(2 * BLOCK)]).bytes();
  return await new Response(ReadableStream.from(inTurns(tar)).pipeThrough(new CompressionStream("gzip"))).bytes();
}

/** Deno's own `DecompressionStream` refuses what gzip allows: several members, and zeros after the last. */
async function gunzip(bytes: Bytes): Promise<Bytes> {
  // A start that finds its pack in the cache need not load this.
  const { gunzipSync } = await import("node:zlib");
  try {
    const { buffer, byteOffset, length } = gunzipSync(bytes, { maxOutputLength: MAX_UNPACKED });
    return new Uint8Array(buffer as ArrayBuffer, byteOffset, length);
  } catch (cause) {
    const isTooLarge = (cause as { code?: string }).code === "ERR_BUFFER_TOO_LARGE";
    throw new Error(isTooLarge ? "it unpacks to more than 1 GiB" : "it is cut off, damaged or not a .tar.gz file", {
      cause,
    });
  }
}

function text(bytes: Bytes): string {
  const end = bytes.indexOf(0);
  return decoder.decode(end < 0 ? bytes : bytes.subarray(0, end));
}

/** The values of pax records, each of the form `LENGTH key=value\n`. */
function paxValues(records: Bytes): Record<string, string> {
  const values = new Map<string, string>();
  for (let length; (length = parseInt(text(records.subarray(0, 20)))) > 0; records = records.subarray(length)) {
    const [, key, value] = /^\d+ ([^=]+)=(.*)\n$/s.exec(decoder.decode(records.subarray(0, length))) ?? [];
    if (key !== undefined) values.set(key, value);
  }
  return Object.fromEntries(values);
}

/** `path` without `.` parts. Throws if it could name something outside the folder that it is unpacked in. */
export function innerPath(path: string): string {
  const parts = path.split("/");
  if (path.startsWith("/") || parts.includes("..") || path.includes("\0")) {
    throw new Error(`the path ${JSON.stringify(path)} leaves its folder`);
  }
  return parts.filter((part) => part !== "" && part !== ".").join("/");
}

/** The entries of a `.tar.gz`. An error's message is a clause about "it", the archive. */
export async function readArchive(archive: Bytes): Promise<ArchiveEntry[]> {
  const tar = await gunzip(archive);
  const entries: ArchiveEntry[] = [];
  /** What the headers before it have said of the next entry. */
  let next: Record<string, string | undefined> = {};
  for (let at = 0; at + BLOCK <= tar.length;) {
    const header = tar.subarray(at, at += BLOCK);
    if (header.every((byte) => byte === 0)) return entries;
    const get = (field: Field) => text(header.subarray(FIELDS[field][0]).subarray(0, FIELDS[field][1]));
    const type = get("type") || TYPE.file;
    const isEntry = ![TYPE.pax, TYPE.paxGlobal, TYPE.longName, TYPE.longLink].includes(type);
    // No data follows a folder, whatever size it claims.
    const size = type === TYPE.folder ? 0 : isEntry && next.size ? Number(next.size) : parseInt(get("size"), 8);
    if (parseInt(get("checksum"), 8) !== checksum(header) || !Number.isSafeInteger(size) || size < 0) {
      throw new Error("it is damaged or not a .tar.gz file");
    }
    const bytes = tar.subarray(at, at + size);
    at += size + padding(size);

    if (type === TYPE.pax) next = { ...next, ...paxValues(bytes) };
    if (type === TYPE.longName) next.path = text(bytes);
    if (!isEntry) continue;
    // GNU's own format ends its magic with spaces, and has other fields in place of the prefix.
    const prefix = get("magic") === "ustar" && get("prefix") ? `${get("prefix")}/` : "";
    const name = next["GNU.sparse.name"] ?? next.path ?? prefix + get("name");
    const path = innerPath(name);
    if (type === TYPE.sparse || Object.keys(next).some((key) => key.startsWith("GNU.sparse."))) {
      throw new Error(`the entry ${JSON.stringify(path)} is a sparse file; make the archive without tar's --sparse`);
    }
    next = {};
    const isFile = type === TYPE.file || type === TYPE.contiguous;
    // The oldest format marks a folder only by the slash after its name.
    if (type === TYPE.folder || (isFile && size === 0 && name.endsWith("/"))) entries.push({ path });
    else if (isFile) entries.push({ path, bytes, executable: (parseInt(get("mode"), 8) & 0o100) !== 0 });
    else throw new Error(`the entry ${JSON.stringify(path)} is a link or a device, which could leave its folder`);
  }
  throw new Error("it is cut off");
}
