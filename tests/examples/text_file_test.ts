import { assertEquals, assertNotEquals, assertThrows } from "@std/assert";
import { Buffer } from "node:buffer";
import { readTextFile, writeTextFile } from "../../examples/editor/text_file.ts";
import * as tk from "../../mod.ts";
import { folderTest } from "./support.ts";
import { needing } from "../support/platform.ts";

const UTF8 = { encoding: "utf-8", bom: false, newline: "\n" };
const utf16 = (text) => Buffer.from(text, "utf16le");

const FILES = {
  "an empty file": [Buffer.from(""), "", UTF8],
  "UTF-8": [Buffer.from("é 😀\nb"), "é 😀\nb", UTF8],
  "UTF-8 with a mark and CRLF": [Buffer.from("\ufeffé\r\nb\r\n"), "é\nb\n", { ...UTF8, bom: true, newline: "\r\n" }],
  "old Mac line ends": [Buffer.from("a\rb\r"), "a\nb\n", { ...UTF8, newline: "\r" }],
  "mixed line ends": [Buffer.from("a\r\nb\nc\r"), "a\r\nb\nc\r", UTF8],
  "doubled CR": [Buffer.from("a\r\r\nb\r\n"), "a\r\r\nb\r\n", UTF8],
  "UTF-16 LE": [utf16("\ufeff😀\r\n"), "😀\n", { encoding: "utf-16le", bom: true, newline: "\r\n" }],
  "UTF-16 BE": [utf16("\ufeffé\n").swap16(), "é\n", { ...UTF8, encoding: "utf-16be", bom: true }],
  "UTF-16 LE with no mark": [utf16("一 a\n"), "一 a\n", { ...UTF8, encoding: "utf-16le" }],
  "UTF-16 BE with no mark": [utf16("一 a\n").swap16(), "一 a\n", { ...UTF8, encoding: "utf-16be" }],
  "Windows-1252": [Buffer.of(0x80, 0xe9, 10), "€é\n", { ...UTF8, encoding: "cp1252" }],
};

for (const [name, [bytes, text, format]] of Object.entries(FILES)) {
  folderTest(`${name} is read, and comes back from a text widget byte for byte`, ({ folder }) => {
    const path = `${folder}/file`;
    Deno.writeFileSync(path, bytes);
    const file = readTextFile(path);
    assertEquals([file.text, file.format], [text, format]);
    const widget = tk.text(file.text);
    tk.main([widget]);
    writeTextFile(path, widget.current, file.format);
    assertEquals([...Deno.readFileSync(path)], [...bytes]);
  });
}

folderTest("every byte of an unknown code page is kept", ({ folder }) => {
  const bytes = Uint8Array.from({ length: 255 }, (_, i) => i + 1);
  Deno.writeFileSync(`${folder}/file`, bytes);
  const { text, format, guessed } = readTextFile(`${folder}/file`);
  writeTextFile(`${folder}/copy`, text, format);
  assertEquals([guessed, Deno.readFileSync(`${folder}/copy`)], [true, bytes]);
});

folderTest("what is no text is refused", ({ folder }) => {
  for (const bytes of [[0xff, 0xfe, 0, 0, 65, 0, 0, 0], [0xef, 0xbb, 0xbf, 0xff], [0x7f, 0x45, 0, 0, 0, 1]]) {
    Deno.writeFileSync(`${folder}/file`, Uint8Array.from(bytes));
    assertThrows(() => readTextFile(`${folder}/file`), Error, "binary, damaged, or in UTF-32");
  }
  assertThrows(() => readTextFile(folder), Error, "not a plain file");
});

folderTest(
  needing("file modes", "saving renames a new file into place, with the old mode, through a link"),
  ({ folder }) => {
    const [path, link] = [`${folder}/file`, `${folder}/link`];
    Deno.writeTextFileSync(path, "old");
    Deno.chmodSync(path, 0o762);
    Deno.symlinkSync(path, link);
    const before = Deno.statSync(path);
    writeTextFile(link, "new", UTF8);
    const after = Deno.statSync(path);
    assertNotEquals(after.ino, before.ino);
    assertEquals([Deno.readTextFileSync(path), after.mode, Deno.lstatSync(link).isSymlink], ["new", before.mode, true]);
    assertEquals([...Deno.readDirSync(folder)].length, 2);
  },
);

folderTest("a write that fails leaves the old file, and nothing else", ({ folder }) => {
  Deno.writeTextFileSync(`${folder}/file`, "old");
  const { syncSync } = Deno.FsFile.prototype;
  Deno.FsFile.prototype.syncSync = () => {
    throw new Error("No space left on device");
  };
  try {
    assertThrows(() => writeTextFile(`${folder}/file`, "new", UTF8), Error, "No space");
  } finally {
    Deno.FsFile.prototype.syncSync = syncSync;
  }
  assertEquals([Deno.readTextFileSync(`${folder}/file`), [...Deno.readDirSync(folder)].length], ["old", 1]);
});
