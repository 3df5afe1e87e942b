import { assertEquals, assertRejects } from "@std/assert";
import { readArchive, writeArchive } from "../../../ffi/pack/archive.ts";
import { outputOf, scratch, test, textFile } from "./support.ts";

const LONG_PATH = `${"é".repeat(45)}/${"long name ".repeat(9)}/file`;

test("tar unpacks an archive, long paths included", async () => {
  using folder = scratch();
  Deno.writeFileSync(folder.at("a.tar.gz"), await writeArchive([textFile(LONG_PATH, "text")]));
  await outputOf(["tar", "-xzf", "a.tar.gz"], { cwd: folder.path });
  assertEquals(Deno.readTextFileSync(folder.at(LONG_PATH)), "text");
});

for (const format of ["gnu", "ustar", "pax"]) {
  test(`an archive that tar wrote in its ${format} format is read`, async () => {
    using folder = scratch();
    Deno.mkdirSync(folder.at("in", LONG_PATH, ".."), { recursive: true });
    Deno.writeTextFileSync(folder.at("in", LONG_PATH), "text");
    await outputOf(["tar", `--format=${format}`, "-czf", "../a.tar.gz", "."], { cwd: folder.at("in") });
    const files = (await readArchive(Deno.readFileSync(folder.at("a.tar.gz")))).filter((entry) => entry.bytes);
    assertEquals(files, [{ ...textFile(LONG_PATH, "text"), executable: false }]);
  });
}

test("an archive with a symbolic link is refused", async () => {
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
  const through = (bytes, stream) => new Response(new Blob([bytes]).stream().pipeThrough(stream)).bytes();
  const tar = await through(await writeArchive([textFile("a", "x".repeat(2000))]), new DecompressionStream("gzip"));
  const cut = await through(tar.slice(0, 1024), new CompressionStream("gzip"));
  await assertRejects(() => readArchive(cut), Error, "cut off");
});
