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
const TYPE = { file: "0", folder: "5", pax: "x", paxGlobal: "g", gnuLongName: "L" };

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

/** The entries as a `.tar.gz`. */
export function writeArchive(entries: ArchiveEntry[]): Promise<Bytes> {
  const parts = entries.flatMap(({ path, bytes, executable }) => [
    ...longPath(path),
    ...record(path, bytes ? TYPE.file : TYPE.folder, !bytes || executable ? 0o755 : 0o644, bytes ?? new Uint8Array()),
  ]);
  const tar = new Blob([...parts, new Uint8Array(2 * BLOCK)]);
  return new Response(tar.stream().pipeThrough(new CompressionStream("gzip"))).bytes();
}

async function gunzip(bytes: Bytes): Promise<Bytes> {
  const chunks = [];
  let size = 0;
  try {
    for await (const chunk of new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))) {
      chunks.push(chunk);
      if ((size += chunk.length) > MAX_UNPACKED) break;
    }
  } catch (cause) {
    throw new Error("it is cut off, damaged or not a .tar.gz file", { cause });
  }
  if (size > MAX_UNPACKED) throw new Error("it unpacks to more than 1 GiB");
  return await new Blob(chunks).bytes();
}

function text(bytes: Bytes): string {
  const end = bytes.indexOf(0);
  return decoder.decode(end < 0 ? bytes : bytes.subarray(0, end));
}

/** The path among pax records, each of the form `LENGTH key=value\n`. */
function paxPath(records: Bytes): string | undefined {
  for (let length; (length = parseInt(text(records.subarray(0, 20)))) > 0; records = records.subarray(length)) {
    const path = /^\d+ path=(.*)\n$/s.exec(decoder.decode(records.subarray(0, length)));
    if (path) return path[1];
  }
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
  let nextPath: string | undefined;
  for (let at = 0; at + BLOCK <= tar.length;) {
    const header = tar.subarray(at, at += BLOCK);
    if (header.every((byte) => byte === 0)) return entries;
    const get = (field: Field) => text(header.subarray(FIELDS[field][0]).subarray(0, FIELDS[field][1]));
    const size = parseInt(get("size"), 8);
    if (parseInt(get("checksum"), 8) !== checksum(header) || !(size >= 0)) {
      throw new Error("it is damaged or not a .tar.gz file");
    }
    const bytes = tar.subarray(at, at + size);
    at += size + padding(size);

    const type = get("type") || TYPE.file;
    if (type === TYPE.pax) nextPath = paxPath(bytes);
    else if (type === TYPE.gnuLongName) nextPath = text(bytes);
    else if (type !== TYPE.paxGlobal) {
      // GNU's own format ends its magic with spaces, and has other fields in place of the prefix.
      const prefix = get("magic") === "ustar" && get("prefix") ? `${get("prefix")}/` : "";
      const path = innerPath(nextPath ?? prefix + get("name"));
      nextPath = undefined;
      if (type === TYPE.file) entries.push({ path, bytes, executable: (parseInt(get("mode"), 8) & 0o100) !== 0 });
      else if (type === TYPE.folder) entries.push({ path });
      else throw new Error(`the entry ${JSON.stringify(path)} is a link or a device, which could leave its folder`);
    }
  }
  throw new Error("it is cut off");
}
