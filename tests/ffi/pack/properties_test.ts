// The pack reader on random input. `tools/dev properties` runs many more cases.

import { assert, assertEquals, assertMatch, assertRejects } from "@std/assert";
import { resolve as resolveNative } from "@std/path";
import * as fc from "fast-check";
import { gunzipSync, gzipSync } from "node:zlib";
import { readArchive, writeArchive } from "../../../ffi/pack/archive.ts";
import { openPack, sha256Of } from "../../../ffi/pack/format.ts";
import { tclPath } from "../../support/platform.ts";
import { forAll } from "../../support/properties.ts";
import { smallPack, test, textFile } from "./support.ts";

const BLOCK = 512;
const CHECKSUM = { start: 148, length: 8 };
/** The starts of a header's name, mode, size, type, magic and prefix. */
const FIELD_STARTS = [0, 100, 124, 156, 257, 345];

const open = async (bytes) => openPack(bytes, await sha256Of(bytes), Deno.build.target);

const sample = await smallPack({}, [{ path: "empty" }, textFile(`${"long/".repeat(30)}name`, "text")]);
const sampleTar = gunzipSync(sample.bytes);
const headerStarts = Array.from({ length: sampleTar.length / BLOCK }, (_, n) => n * BLOCK)
  .filter((at) => sampleTar.toString("latin1", at + 257, at + 262) === "ustar");

/** Every reason that the reader gives. Any other message is from an exception that it did not mean. */
const REASON =
  /^Cannot use the runtime pack: (it (is|has|holds|lacks) |its (format version|pack\.json) |the (path|entry) |Windows has no )/;

/** The system's own reading of a path, written as on Linux. */
const resolve = (...parts) => tclPath(resolveNative(...parts)).replace(/^\w:/, "");

/** A pack is refused with a reason, or else all that it names lies inside its folder, and can be written there. */
async function assertRefusedOrSound(bytes) {
  const pack = await open(bytes).catch((error) => assertMatch(error.message, REASON));
  if (!pack) return;
  const { tcl, tk, tclScripts, tkScripts, libraries, packageFolders } = pack.manifest;
  const named = [tcl, tk, tclScripts, tkScripts, ...libraries, ...packageFolders];
  for (const path of [...named, ...pack.entries.map((entry) => entry.path)]) {
    assert(`${resolve("/pack", path)}/`.startsWith("/pack/") && !path.includes("\0"), `${path} is outside`);
  }
  const files = pack.entries.filter((entry) => entry.bytes).map((entry) => resolve("/pack", entry.path));
  for (const file of files) {
    const clashes = ["/pack", ...files].filter((other) => `${other}/`.startsWith(`${file}/`));
    assertEquals(clashes, [file]);
  }
}

function withChecksums(tar) {
  for (const at of headerStarts) {
    const header = tar.subarray(at, at + BLOCK);
    header.fill(" ", CHECKSUM.start, CHECKSUM.start + CHECKSUM.length);
    header.write(`${header.reduce((sum, byte) => sum + byte).toString(8).padStart(7, "0")}\0`, CHECKSUM.start);
  }
  return tar;
}

const trickyPath = fc.string({ unit: fc.constantFrom("/", "..", ".", "lib", "tcl.so", "\0", "\\", "é".repeat(50)) });

test("an archive gives back the entries that it was written from", async () => {
  const unit = fc.constantFrom("a", " ", "é", "😀", "=", "\n", "\ufeff");
  const part = fc.string({ unit, minLength: 1, maxLength: 60, size: "max" });
  const path = fc.array(part, { minLength: 1, maxLength: 12 }).map((parts) => parts.join("/"));
  const bytes = fc.tuple(fc.constantFrom(0, 1, 511, 512, 513), fc.nat(255))
    .map(([size, first]) => Uint8Array.from({ length: size }, (_, n) => first + n));
  const entry = fc.oneof(fc.tuple(path), fc.tuple(path, bytes, fc.boolean()))
    .map(([path, bytes, executable]) => bytes ? { path, bytes, executable } : { path });
  await forAll(fc.array(entry, { maxLength: 5 }), async (entries) => {
    assertEquals(await readArchive(await writeArchive(entries)), entries);
  });
});

test("a pack with any byte changed is refused for its hash", async () => {
  await forAll(fc.tuple(fc.nat(sample.bytes.length - 1), fc.integer({ min: 1, max: 255 })), async ([at, bits]) => {
    const changed = sample.bytes.with(at, sample.bytes[at] ^ bits);
    await assertRejects(() => openPack(changed, sample.sha256, Deno.build.target), Error, "its SHA-256 is");
  });
});

test("random bytes are refused, compressed or not", async () => {
  await forAll(fc.tuple(fc.uint8Array({ maxLength: 2000, size: "max" }), fc.boolean()), async ([bytes, compress]) => {
    const error = await assertRejects(() => open(compress ? gzipSync(bytes) : bytes));
    assertMatch(error.message, REASON);
  });
});

test("a pack with headers overwritten is refused with a reason, or stays in its folder", async () => {
  const text = fc.oneof(
    trickyPath,
    trickyPath.map((path) => `${path.length + 10} path=${path}\n`),
    fc.constantFrom(..."01256xgLK", "-1", "77777777777", "0\0"),
    fc.string({ unit: "binary" }),
  );
  // The block after a header holds the manifest, a long path or a file.
  const edit = fc.tuple(fc.constantFrom(...headerStarts), fc.constantFrom(...FIELD_STARTS, BLOCK), text);
  await forAll(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
    const tar = gunzipSync(sample.bytes);
    for (const [header, field, text] of edits) tar.write(text, header + field);
    await assertRefusedOrSound(gzipSync(withChecksums(tar)));
  });
});

test("a pack with any paths is refused with a reason, or stays in its folder", async () => {
  const entry = fc.oneof(trickyPath.map((path) => ({ path })), trickyPath.map((path) => textFile(path, "")));
  await forAll(fc.array(entry, { maxLength: 3 }), async (entries) => {
    await assertRefusedOrSound((await smallPack({}, entries)).bytes);
  });
});

test("a pack with any value in its manifest is refused with a reason, or stays in its folder", async () => {
  const { manifest } = await open(sample.bytes);
  const value = fc.oneof(fc.jsonValue(), trickyPath, fc.array(trickyPath), fc.constant({ toString: null }));
  await forAll(fc.tuple(fc.constantFrom(...Object.keys(manifest)), value), async ([key, value]) => {
    await assertRefusedOrSound((await smallPack({ [key]: value })).bytes);
  });
});
