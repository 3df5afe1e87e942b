// Reading and extending Windows' executables and DLLs, which are in the PE format.

import type { Bytes } from "../../ffi/pack/archive.ts";

const SECTION_HEADER = 40;
/** Where fields are in the optional header. Those of its table of directories depend on its kind. */
const OPTIONAL = { sectionAlignment: 32, fileAlignment: 36, imageSize: 56, checksum: 64 };
const IMPORTS = 1, RESOURCES = 2, SIGNATURE = 4;
const HIGH_BIT = 2 ** 31;
const READABLE_DATA = 0x40000040;

const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

/** A resource: the address and size of bytes that are in the file already, or new bytes. */
type Resource = { address: number; size: number } | Bytes;

/** Resources by type, then by name, then by language. A key is a number, or a name in UTF-16 with its length first. */
type ResourceTree = Map<number | Bytes, ResourceTree | Resource>;

/** A PE file in memory. An address in it counts from where it would be loaded, and not from the start of the file. */
export class WindowsExecutable {
  readonly #bytes: Bytes;
  readonly #view: DataView;
  readonly #header: number;
  readonly #optional: number;
  /** Where each section's header is. */
  readonly #sections: number[];

  /** Throws a `RangeError` or a `TypeError` if the bytes are no such file. */
  constructor(bytes: Bytes) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#header = this.#u32(60);
    if (this.#u16(0) !== 0x5a4d || this.#u32(this.#header) !== 0x4550) {
      throw new TypeError("it is not a Windows program");
    }
    this.#optional = this.#header + 24;
    const first = this.#optional + this.#u16(this.#header + 20);
    this.#sections = Array.from({ length: this.#u16(this.#header + 6) }, (_, index) => first + index * SECTION_HEADER);
  }

  #u16(at: number): number {
    return this.#view.getUint16(at, true);
  }

  #u32(at: number): number {
    return this.#view.getUint32(at, true);
  }

  /** Where the address and size of one of the directories are. */
  #directory(index: number): number {
    return this.#optional + (this.#u16(this.#optional) === 0x20b ? 112 : 96) + 8 * index;
  }

  #offsetOf(address: number): number {
    const section = this.#sections.findLast((at) => this.#u32(at + 12) <= address)!;
    return this.#u32(section + 20) + address - this.#u32(section + 12);
  }

  /** Whether it is for x86-64. */
  get isX64(): boolean {
    return this.#u16(this.#header + 4) === 0x8664;
  }

  /** The names of the DLLs that it needs. */
  imports(): string[] {
    const address = this.#u32(this.#directory(IMPORTS));
    const names = [];
    for (let row = address && this.#offsetOf(address); row !== 0 && this.#u32(row + 12) !== 0; row += 20) {
      const start = this.#offsetOf(this.#u32(row + 12));
      names.push(new TextDecoder().decode(this.#bytes.subarray(start, this.#bytes.indexOf(0, start))));
    }
    return names;
  }

  #readTree(root: number, at: number): ResourceTree {
    const tree: ResourceTree = new Map();
    const end = at + 16 + 8 * (this.#u16(at + 12) + this.#u16(at + 14));
    for (let row = at + 16; row < end; row += 8) {
      const [key, target] = [this.#u32(row), this.#u32(row + 4)];
      const name = root + key - HIGH_BIT;
      tree.set(
        key < HIGH_BIT ? key : this.#bytes.subarray(name, name + 2 + 2 * this.#u16(name)),
        target < HIGH_BIT
          ? { address: this.#u32(root + target), size: this.#u32(root + target + 4) }
          : this.#readTree(root, root + target - HIGH_BIT),
      );
    }
    return tree;
  }

  /**
   * The parts of a copy that has `bytes` as its only resource of a type. The resources that it has stay where they are,
   * however large, and a new section holds a new table of them all. A signature would no longer hold, and is dropped.
   */
  withResource(type: number, language: number, bytes: Bytes): Bytes[] {
    const old = this.#u32(this.#directory(RESOURCES));
    const tree: ResourceTree = old === 0 ? new Map() : this.#readTree(this.#offsetOf(old), this.#offsetOf(old));
    tree.set(type, new Map([[1, new Map([[language, bytes]])]]));

    const last = this.#sections.at(-1)!;
    const header = last + SECTION_HEADER;
    const firstData = Math.min(...this.#sections.map((at) => this.#u32(at + 20) || Infinity));
    if (header + SECTION_HEADER > firstData) throw new Error("Cannot add resources: the program's header is full");
    const [inMemory, inFile] = [OPTIONAL.sectionAlignment, OPTIONAL.fileAlignment].map((at) =>
      this.#u32(this.#optional + at)
    );
    const address = roundUp(this.#u32(last + 12) + Math.max(this.#u32(last + 8), this.#u32(last + 16)), inMemory);
    const end = Math.max(...this.#sections.map((at) => this.#u32(at + 20) + this.#u32(at + 16)));
    const table = writeTree(tree, address);
    const section = new Uint8Array(roundUp(table.length, inFile));
    section.set(table);

    const headers = this.#bytes.slice(0, firstData);
    const view = new DataView(headers.buffer);
    const put = (at: number, ...values: number[]) =>
      values.forEach((value, i) => view.setUint32(at + 4 * i, value, true));
    headers.set(new TextEncoder().encode(".rsrc2\0\0"), header);
    put(header + 8, table.length, address, section.length, roundUp(end, inFile), 0, 0, 0, READABLE_DATA);
    view.setUint16(this.#header + 6, this.#sections.length + 1, true);
    put(this.#optional + OPTIONAL.imageSize, roundUp(address + table.length, inMemory));
    put(this.#optional + OPTIONAL.checksum, 0);
    put(this.#directory(RESOURCES), address, table.length);
    put(this.#directory(SIGNATURE), 0, 0);
    const gap = new Uint8Array(roundUp(end, inFile) - end);
    // What follows the sections, such as a launcher's archive, is kept up to the signature.
    const tail = this.#bytes.subarray(end, this.#u32(this.#directory(SIGNATURE)) || undefined);
    return [headers, this.#bytes.subarray(firstData, end), gap, section, tail];
  }
}

/** A table of resources, for a section at `address`. Windows searches it by halving, so the keys must be in order. */
function writeTree(root: ResourceTree, address: number): Bytes {
  const out: number[] = [];
  const words = (...values: number[]) => new Uint8Array(Uint32Array.from(values).buffer);

  function append(bytes: Uint8Array): number {
    while (out.length % 8 !== 0) out.push(0);
    return out.push(...bytes) - bytes.length;
  }

  function write(node: ResourceTree | Resource): number {
    if (node instanceof Uint8Array) return write({ address: address + append(node), size: node.length });
    if (!(node instanceof Map)) return append(words(node.address, node.size, 0, 0));
    const names = [...node.keys()].filter((key) => typeof key !== "number");
    const numbers = [...node.keys()].filter((key) => typeof key === "number").sort((a, b) => a - b);
    const at = append(words(0, 0, 0, names.length | numbers.length << 16, ...new Array(2 * node.size).fill(0)));
    for (const [index, key] of [...names, ...numbers].entries()) {
      const row = words(typeof key === "number" ? key : HIGH_BIT + append(key), write(node.get(key)!));
      out.splice(at + 16 + 8 * index, 8, ...row);
    }
    return HIGH_BIT + at;
  }

  write(root);
  return Uint8Array.from(out);
}
