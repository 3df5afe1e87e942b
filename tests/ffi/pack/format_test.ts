import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { writeArchive } from "../../../ffi/pack/archive.ts";
import { checkSha256, openPack, sha256Of } from "../../../ffi/pack/format.ts";
import { smallPack, test, textFile } from "./support.ts";

const refusal = ({ bytes, sha256 }, reason) =>
  assertRejects(() => openPack(bytes, sha256, Deno.build.target), Error, `Cannot use the runtime pack: ${reason}`);

test("a valid pack gives its manifest", async () => {
  const { bytes, sha256 } = await smallPack();
  assertEquals((await openPack(bytes, sha256, Deno.build.target)).manifest.tclScripts, "lib/tcl");
});

test("a pack with another hash is refused, and both hashes are named", async () => {
  const { bytes, sha256 } = await smallPack();
  await refusal({ bytes, sha256: "0".repeat(64) }, `its SHA-256 is ${sha256}, not ${"0".repeat(64)}`);
});

test("a cut-off pack is refused even with the hash of what is left", async () => {
  const bytes = (await smallPack()).bytes.slice(0, -20);
  await refusal({ bytes, sha256: await sha256Of(bytes) }, "it is cut off");
});

const BAD_MANIFESTS = {
  "another target": [{ target: "aarch64-apple-darwin" }, "it is for aarch64-apple-darwin, and one for"],
  "another format version": [{ format: 2 }, "its format version is 2, and version 1 is needed"],
  "Tcl 8.5": [{ version: "8.5.19" }, "it holds Tcl 8.5.19"],
  "a library outside the pack": [{ tcl: "../tcl.so" }, 'the path "../tcl.so" leaves its folder'],
  "a package folder outside the pack": [{ packageFolders: ["/usr"] }, 'the path "/usr" leaves its folder'],
  "a library that it lacks": [{ libraries: ["lib/more.so"] }, "it lacks lib/more.so"],
  "an object for its target": [{ target: { toString: null } }, 'its pack.json needs a string for "target"'],
  "no Tk": [{ tk: undefined }, 'its pack.json needs a string for "tk"'],
  "a string for a list": [{ libraries: "a" }, 'its pack.json needs an array of strings for "libraries"'],
};
for (const [name, [changes, reason]] of Object.entries(BAD_MANIFESTS)) {
  test(`a manifest that names ${name} is refused`, async () => {
    await refusal(await smallPack(changes), reason);
  });
}

for (const path of ["../out", "/out", "lib/../../out", `${"a/".repeat(60)}${"../".repeat(61)}out`]) {
  test(`the entry ${path.slice(0, 20)} is refused for leaving the folder`, async () => {
    await refusal(await smallPack({}, [textFile(path, "")]), `the path "${path}" leaves its folder`);
  });
}

test("two entries for one path are refused", async () => {
  await refusal(await smallPack({}, [textFile("./lib/tk.so", "")]), 'it holds "lib/tk.so" twice');
  await refusal(await smallPack({}, [textFile("lib", "")]), 'it holds "lib" as a file and as a folder');
});

test("an archive that is no pack is refused", async () => {
  for (const [path, reason] of [["other", "it has no pack.json"], ["pack.json", "its pack.json is not JSON"]]) {
    const bytes = await writeArchive([textFile(path, "text")]);
    await refusal({ bytes, sha256: await sha256Of(bytes) }, reason);
  }
});

test("a hash is 64 hexadecimal digits, in either case", () => {
  assertEquals(checkSha256("AB".repeat(32)), "ab".repeat(32));
  for (const bad of [undefined, "", "ab", `../${"a".repeat(61)}`]) {
    assertThrows(() => checkSha256(bad), TypeError, "SHA-256");
  }
});

test("a pack with the manifest of format 1, as it was first released, opens", async () => {
  const text = Deno.readTextFileSync(new URL("fixtures/format_1.json", import.meta.url));
  const files = "libtcl8.6.so libtk8.6.so libXss.so.1 libXft.so.2 tcl8.6/init.tcl tk8.6/tk.tcl".split(" ");
  const bytes = await writeArchive([textFile("pack.json", text), ...files.map((name) => textFile(`lib/${name}`, ""))]);
  assertEquals((await openPack(bytes, await sha256Of(bytes), "x86_64-unknown-linux-gnu")).manifest, JSON.parse(text));
});

for (const path of ["..\\up", "C:other", "lib/nul.txt", "lib/tcl.so.", "lib/TCL.so", "lib/tk.so:stream"]) {
  test(`a pack for Windows that holds ${path} is refused`, async () => {
    const target = "x86_64-pc-windows-msvc";
    const { bytes, sha256 } = await smallPack({ target }, [textFile(path, "")]);
    await assertRejects(() => openPack(bytes, sha256, target), Error, JSON.stringify(path));
  });
}
