import { assertEquals, assertRejects } from "@std/assert";
import { readArchive, writeArchive } from "../../../ffi/pack/archive.ts";
import { outputOf, scratch, test, testsNeeding, textFile } from "./support.ts";

const tarTest = testsNeeding("GNU tar");

const LONG_PATH = `${"é".repeat(45)}/${"long name ".repeat(9)}/file`;

tarTest("tar unpacks an archive, long paths included", async () => {
  using folder = scratch();
  Deno.writeFileSync(folder.at("a.tar.gz"), await writeArchive([textFile(LONG_PATH, "text")]));
  await outputOf(["tar", "-xzf", "a.tar.gz"], { cwd: folder.path });
  assertEquals(Deno.readTextFileSync(folder.at(LONG_PATH)), "text");
});

for (const format of ["gnu", "ustar", "pax"]) {
  tarTest(`an archive that tar wrote in its ${format} format is read`, async () => {
    using folder = scratch();
    Deno.mkdirSync(folder.at("in", LONG_PATH, ".."), { recursive: true });
    Deno.writeTextFileSync(folder.at("in", LONG_PATH), "text");
    await outputOf(["tar", `--format=${format}`, "-czf", "../a.tar.gz", "."], { cwd: folder.at("in") });
    const files = (await readArchive(Deno.readFileSync(folder.at("a.tar.gz")))).filter((entry) => entry.bytes);
    assertEquals(files, [{ ...textFile(LONG_PATH, "text"), executable: false }]);
  });
}

tarTest("an archive with a symbolic link is refused", async () => {
  using folder = scratch();
  Deno.symlinkSync("..", folder.at("up"));
  await outputOf(["tar", "-czf", "a.tar.gz", "up"], { cwd: folder.path });
  await assertRejects(() => readArchive(Deno.readFileSync(folder.at("a.tar.gz"))), Error, '"up" is a link');
});

test("an archive is refused wherever it is cut off", async () => {
  const bytes = await writeArchive([textFile("a", "text")]);
  for (let length = 0; length < bytes.length; length++) {
    await assertRejects(() => readArchive(bytes.slice(0, length)), Error, "cut off");
  }
});

test("a tar file that was cut off before it was compressed is refused", async () => {
  const tar = await through(await writeArchive([textFile("a", "x".repeat(2000))]), new DecompressionStream("gzip"));
  const cut = await through(tar.slice(0, 1024), new CompressionStream("gzip"));
  await assertRejects(() => readArchive(cut), Error, "cut off");
});

const through = (bytes, stream) => new Response(new Blob([bytes]).stream().pipeThrough(stream)).bytes();
const zipped = (bytes) => through(bytes, new CompressionStream("gzip"));
const tarOf = async (entries) => through(await writeArchive(entries), new DecompressionStream("gzip"));
const pathsIn = async (archive) => (await readArchive(archive)).map(({ path, bytes }) => bytes ? path : `${path}/`);

/** Writes text into the first header of a tar file, and makes its checksum right again. */
function withField(tar, start, text) {
  const put = (at, value) => tar.set(new TextEncoder().encode(value), at);
  put(start, text);
  put(148, " ".repeat(8));
  put(148, `${tar.subarray(0, 512).reduce((sum, byte) => sum + byte, 0).toString(8).padStart(6, "0")}\0`);
  return tar;
}

test("the files after a folder that claims a size are all read", async () => {
  const tar = withField(
    await tarOf([{ path: "lib" }, textFile("lib/a", "a"), textFile("lib/b", "b")]),
    124,
    "00000002000",
  );
  assertEquals(await pathsIn(await zipped(tar)), ["lib/", "lib/a", "lib/b"]);
});

test("a name that ends in a slash is a folder, as in the oldest format", async () => {
  const tar = withField(await tarOf([{ path: "lib/" }, textFile("lib/a", "a")]), 156, "\0");
  assertEquals(await pathsIn(await zipped(tar)), ["lib/", "lib/a"]);
});

test("gzip with zeros after it, or in several members, is read", async () => {
  const tar = await tarOf([textFile("a", "a"), textFile("b", "b")]);
  const joined = (...parts) => new Blob(parts).bytes();
  assertEquals(await pathsIn(await joined(await zipped(tar), new Uint8Array(10240))), ["a", "b"]);
  assertEquals(await pathsIn(await joined(await zipped(tar.slice(0, 700)), await zipped(tar.slice(700)))), ["a", "b"]);
});

for (const flags of ["--format=gnu", ...["0.0", "0.1", "1.0"].map((form) => `--format=pax --sparse-version=${form}`)]) {
  tarTest(`a sparse file from tar ${flags} is refused by name`, async () => {
    using folder = scratch();
    Deno.writeTextFileSync(folder.at("holes"), "start");
    Deno.truncateSync(folder.at("holes"), 2 ** 20);
    await outputOf(["tar", "--sparse", ...flags.split(" "), "-czf", "a.tar.gz", "holes"], { cwd: folder.path });
    await assertRejects(() => readArchive(Deno.readFileSync(folder.at("a.tar.gz"))), Error, '"holes" is a sparse file');
  });
}
