/** Reads what Linux tells of a process, without Deno's permissions. What cannot be read counts as empty. */

import { libc } from "../sys/libc.ts";
import { cText } from "./linux_process.ts";

const O_CLOEXEC = 0x80000;
/** Where the name is in a `struct dirent`. */
const D_NAME = 19;

/** The text of a file. */
export function readProcFile(path: string): string {
  const fd = libc.open(cText(path), O_CLOEXEC, 0);
  if (fd < 0) return "";
  const [chunk, decoder] = [new Uint8Array(2 ** 14), new TextDecoder()];
  let text = "";
  for (let count; (count = Number(libc.read(fd, chunk, BigInt(chunk.length)))) > 0;) {
    text += decoder.decode(chunk.subarray(0, count), { stream: true });
  }
  libc.close(fd);
  return text;
}

/** Where a link leads. */
export function readProcLink(path: string): string {
  const target = new Uint8Array(4096);
  const length = Number(libc.readlink(cText(path), target, BigInt(target.length)));
  return new TextDecoder().decode(target.subarray(0, Math.max(0, length)));
}

/** The entries of a folder that are numbers, such as descriptors or threads. */
export function numbersIn(path: string): number[] {
  const folder = libc.opendir(cText(path));
  if (folder === null) return [];
  const numbers = [];
  for (let entry; (entry = libc.readdir(folder)) !== null;) {
    numbers.push(Number(Deno.UnsafePointerView.getCString(entry, D_NAME)));
  }
  libc.closedir(folder);
  return numbers.filter(Number.isInteger);
}
