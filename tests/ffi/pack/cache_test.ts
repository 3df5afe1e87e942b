// Each start is a process of its own, with no permission but FFI.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { tclPath, WINDOWS } from "../../support/platform.ts";
import { deno, namesIn, outputOf, run, scratch, smallPack, test, testsNeeding, textFile } from "./support.ts";

const unixTest = testsNeeding("the home folders, modes and limits of Unix");

/** A user with an empty home, and a pack with the entries `more`. */
async function user(more = []) {
  const folder = scratch();
  const { bytes, sha256 } = await smallPack({}, more);
  Deno.writeFileSync(folder.at("pack"), bytes);
  const env = { XDG_CACHE_HOME: "", HOME: folder.at("hôme"), TMPDIR: folder.at("tmp"), DENO_DIR: folder.at("deno") };
  if (WINDOWS) env.LOCALAPPDATA = folder.at("hôme/.cache");
  const command = deno("run", "--allow-ffi", join(import.meta.dirname, "unpack.ts"), folder.at("pack"), sha256);
  const cache = folder.at("hôme/.cache/denotk");
  const start = async (changes = {}, prefix = []) =>
    JSON.parse(await outputOf([...prefix, ...command], { env: { ...env, ...changes } }));
  const fallback = folder.at("tmp", `denotk-${Deno.uid()}`, sha256);
  return { ...folder, sha256, env, command, cache, start, fallback, unpacked: tclPath(join(cache, sha256)) };
}

test("a pack is unpacked once, under its hash", async () => {
  using me = await user();
  assertEquals(await me.start(), { folder: me.unpacked, read: true });
  assertEquals(Deno.readTextFileSync(join(me.unpacked, "lib/tk/tk.tcl")), "lib/tk/tk.tcl");
  assertEquals(await me.start(), { folder: me.unpacked, read: false });
});

unixTest("XDG_CACHE_HOME comes before the home folder", async () => {
  using me = await user();
  assertEquals((await me.start({ XDG_CACHE_HOME: me.at("xdg") })).folder, me.at("xdg/denotk", me.sha256));
});

unixTest("nothing in the cache is open to other users, whatever the umask", async () => {
  using me = await user();
  await me.start({}, ["sh", "-c", 'umask 0; exec "$@"', "sh"]);
  assertEquals(await outputOf(["find", me.cache, "-perm", "/077"]), "");
});

test("first starts at the same time all get the whole pack", async () => {
  using me = await user(Array.from({ length: 500 }, (_, n) => textFile(`many/${n}`, "text")));
  const starts = await Promise.all([1, 2, 3, 4].map(() => me.start()));
  assertEquals(starts.map(({ folder }) => folder), Array(4).fill(me.unpacked));
  assertEquals(namesIn(join(me.unpacked, "many")).length, 500);
  assertEquals(namesIn(me.cache), [me.sha256, `${me.sha256}.index`, `${me.sha256}.used`, "lock"]);
});

unixTest("a start that is killed half-way leaves no pack, and the next one clears up", async () => {
  using me = await user([{ path: "large", bytes: new Uint8Array(20e6) }]);
  // The system kills the process in the middle of the large file.
  const killed = await run(["prlimit", "--fsize=10000000", "--core=0", ...me.command], { env: me.env });
  assertEquals(killed.signal, "SIGXFSZ");
  assertEquals(namesIn(me.cache), [`${me.sha256}.partial`, "lock"]);
  assertEquals(await me.start(), { folder: me.unpacked, read: true });
  assertEquals(Deno.statSync(join(me.unpacked, "large")).size, 20e6);
  assertEquals(namesIn(me.cache), [me.sha256, `${me.sha256}.index`, `${me.sha256}.used`, "lock"]);
});

const DAMAGE = {
  "a deleted file": (folder) => Deno.removeSync(`${folder}/lib/tcl.so`),
  "a deleted folder": (folder) => Deno.removeSync(`${folder}/lib`, { recursive: true }),
  "a file overwritten at the same size": (folder) => Deno.writeTextFileSync(`${folder}/lib/tcl.so`, "0123456789"),
  "a file cut off at the same date": (folder) => {
    const { mtime } = Deno.statSync(`${folder}/lib/tcl.so`);
    Deno.truncateSync(`${folder}/lib/tcl.so`, 3);
    Deno.utimeSync(`${folder}/lib/tcl.so`, mtime, mtime);
  },
  "an emptied index": (folder) => Deno.writeTextFileSync(`${folder}.index`, "[]"),
  "a file in place of the pack's folder": (folder) => {
    Deno.removeSync(folder, { recursive: true });
    Deno.writeTextFileSync(folder, "");
  },
};
const CHANGED_MODES = {
  "an unreadable file": (folder) => Deno.chmodSync(`${folder}/lib/tcl.so`, 0),
  "a folder opened to other users": (folder) => Deno.chmodSync(`${folder}/..`, 0o777),
};
for (const [name, damage] of Object.entries({ ...DAMAGE, ...CHANGED_MODES })) {
  (name in DAMAGE ? test : unixTest)(`a cache with ${name} is repaired`, async () => {
    using me = await user();
    await me.start();
    damage(me.unpacked);
    assertEquals(await me.start(), { folder: me.unpacked, read: true });
    assertEquals(Deno.readTextFileSync(join(me.unpacked, "lib/tcl.so")), "lib/tcl.so");
  });
}

unixTest("with an unwritable home the pack goes to the temporary folder, and is found there again", async () => {
  using me = await user();
  const home = { HOME: "/proc/self" };
  assertEquals(await me.start(home), { folder: me.fallback, read: true });
  assertEquals(await me.start(home), { folder: me.fallback, read: false });
});

for (const [name, options] of [["lets no program run", "noexec"], ["is full", "size=16k"]]) {
  unixTest(`a home that ${name} is passed over`, async () => {
    using me = await user();
    Deno.mkdirSync(me.env.HOME);
    const mount = `mount -t tmpfs -o ${options} tmpfs "$HOME" && exec "$@"`;
    const unshare = ["unshare", "--mount", ...Deno.uid() === 0 ? [] : ["--map-current-user", "--keep-caps"]];
    assertEquals((await me.start({}, [...unshare, "sh", "-c", mount, "sh"])).folder, me.fallback);
  });
}

unixTest("a link in place of the cache folder is not followed", async () => {
  using me = await user();
  Deno.mkdirSync(me.at("hôme/.cache"), { recursive: true });
  Deno.mkdirSync(me.at("elsewhere"));
  Deno.symlinkSync(me.at("elsewhere"), me.cache);
  assertEquals((await me.start()).folder, me.fallback);
  assertEquals(namesIn(me.at("elsewhere")), []);
});

unixTest("a cache that belongs to another user is not used", { ignore: Deno.uid() !== 0 }, async () => {
  using me = await user();
  await me.start();
  Deno.chownSync(me.cache, 65534, null);
  assertEquals(await me.start(), { folder: me.fallback, read: true });
});

test("nothing is written for a pack that is refused", async () => {
  using me = await user([textFile("../../../escaped", "text")]);
  assertStringIncludes((await run(me.command, { env: me.env })).stderr, "leaves its folder");
  assertEquals(namesIn(me.path), ["deno", "pack"]);
});
