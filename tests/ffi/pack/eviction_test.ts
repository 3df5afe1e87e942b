import { assertEquals } from "@std/assert";
import { existsSync } from "node:fs";
import { WINDOWS } from "../../support/platform.ts";
import { deno, namesIn, outputOf, scratch, smallPack, start } from "./support.ts";

const PROGRAM = `
import { openRuntime, readPackFile } from "${import.meta.resolve("../../../ffi/pack/load.ts")}";
await openRuntime(Deno.args[1], () => readPackFile(Deno.args[0]));
console.log("open");
await Deno.stdin.read(new Uint8Array(1));`;

/** A user with an empty cache, and one pack for each of the versions. */
async function user(...versions) {
  const folder = scratch();
  Deno.writeTextFileSync(folder.at("program.ts"), PROGRAM);
  const options = { env: { [WINDOWS ? "LOCALAPPDATA" : "XDG_CACHE_HOME"]: folder.path } };
  if (!WINDOWS) options.env.DENO_DIR = folder.at("deno");
  const packs = [];
  for (const version of versions) {
    const { bytes, sha256 } = await smallPack({ version });
    Deno.writeFileSync(folder.at(version), bytes);
    const command = deno("run", "--allow-ffi", folder.at("program.ts"), folder.at(version), sha256);
    packs.push({
      sha256,
      run: () => outputOf(command, options),
      start: () => start(command, { ...options, stdin: "piped", stderr: "inherit" }),
      isCached: () => existsSync(folder.at("denotk", sha256, "pack.json")),
    });
  }
  function wait(days) {
    const then = new Date(Date.now() - days * 86_400_000);
    for (const name of namesIn(folder.at("denotk")).filter((name) => /used$|swept/.test(name))) {
      Deno.utimeSync(folder.at("denotk", name), then, then);
    }
  }
  return { ...folder, packs, wait };
}

Deno.test("a pack that nobody has used for a month goes whole, and comes back when it is wanted", async () => {
  using me = await user("8.6.1", "8.6.2");
  const [old, fresh] = me.packs;
  await old.run();
  me.wait(29);
  await fresh.run();
  assertEquals(old.isCached(), true);
  me.wait(31);
  await fresh.run();
  assertEquals(namesIn(me.at("denotk")).filter((name) => name.startsWith(old.sha256)), []);
  assertEquals(fresh.isCached(), true);
  await old.run();
  assertEquals(old.isCached(), true);
});

Deno.test("a pack stays while a program runs on it, however long ago that started", async () => {
  using me = await user("8.6.1", "8.6.2");
  const [busy, other] = me.packs;
  const running = busy.start();
  const output = running.stdout.getReader();
  await output.read();
  me.wait(400);
  await other.run();
  assertEquals(busy.isCached(), true);
  await running.stdin.close();
  await running.status;
  await output.cancel();
  me.wait(400);
  await other.run();
  assertEquals(busy.isCached(), false);
});

Deno.test("a pack whose use is not recorded stays", async () => {
  using me = await user("8.6.1", "8.6.2");
  const [unrecorded, other] = me.packs;
  await unrecorded.run();
  Deno.removeSync(me.at("denotk", `${unrecorded.sha256}.used`));
  me.wait(400);
  await other.run();
  assertEquals(unrecorded.isCached(), true);
});
