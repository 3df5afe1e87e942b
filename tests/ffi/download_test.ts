import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { readdirSync } from "node:fs";
import { join } from "@std/path";
import { downloadRuntime } from "../../ffi/download.ts";
import { tclPath } from "../support/platform.ts";
import { deno, namesIn, once, outputOf, realPack, run, scratch, sharedScratch, test } from "./pack/support.ts";

const shared = sharedScratch();
const pack = once(() => realPack(shared.at("pack.tar.gz")));
const FIRST_USE = ["--allow-ffi", "--allow-net=127.0.0.1", "--allow-read", "--allow-write"];

Deno.writeTextFileSync(
  shared.at("stand_in.json"),
  JSON.stringify({ imports: { "@denosaurs/plug": import.meta.resolve("./pack/plug_stand_in.ts") } }),
);

/** A loopback server whose answer can be changed, and a user with an empty cache who downloads from it. */
async function setUp(flags) {
  const { file, sha256 } = await pack();
  const bytes = Deno.readFileSync(file);
  const folder = scratch();
  Deno.mkdirSync(folder.at("tmp"));
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, () => (site.requests++, site.answer()));
  const url = `http://127.0.0.1:${server.addr.port}/pack.tar.gz`;
  const site = {
    bytes,
    url,
    requests: 0,
    answer: () => new Response(bytes),
    scripts: tclPath(folder.at("denotk", sha256, "lib/tcl")),
    leftovers: () =>
      readdirSync(folder.path, { recursive: true, withFileTypes: true }).filter((each) => each.isFile()).map((
        { name },
      ) => name).join(),
    temporary: () => namesIn(folder.at("tmp")),
    start: (permissions = FIRST_USE, ...args) =>
      run(deno("run", ...flags, ...permissions, join(import.meta.dirname, "pack/download.ts"), url, sha256, ...args), {
        env: {
          XDG_CACHE_HOME: folder.path,
          LOCALAPPDATA: folder.path,
          TMPDIR: folder.at("tmp"),
          TMP: folder.at("tmp"),
          DENO_DIR: denoDir,
        },
      }),
    stop: () => server.shutdown(),
    async [Symbol.asyncDispose]() {
      await server.shutdown();
      folder[Symbol.dispose]();
    },
  };
  return site;
}
const { denoDir } = JSON.parse(await outputOf(deno("info", "--json")));

const offline = Deno.env.get("DENOTK_OFFLINE") === "1";
const DOWNLOADERS = [
  { name: "a stand-in for plug", flags: ["--import-map", shared.at("stand_in.json")], ignore: false },
  { name: offline ? "plug (skipped: JSR cannot be reached)" : "plug", flags: [], ignore: offline },
];

for (const { name, flags, ignore } of DOWNLOADERS) {
  test(`with ${name}, a downloaded pack is the Tcl in use`, { ignore }, async () => {
    await using site = await setUp(flags);
    const { stdout, stderr } = await site.start();
    assertStringIncludes(stdout, site.scripts, stderr);
    assertEquals(site.temporary(), []);
  });

  test(
    `with ${name}, a pack that is sent with Content-Encoding: gzip is taken as it was sent`,
    { ignore },
    async () => {
      await using site = await setUp(flags);
      site.answer = () => new Response(site.bytes, { headers: { "content-encoding": "gzip" } });
      const { stdout, stderr } = await site.start();
      assertStringIncludes(stdout, site.scripts, stderr);
    },
  );

  test(`with ${name}, a second run needs no server and no permission but FFI`, { ignore }, async () => {
    await using site = await setUp(flags);
    await site.start();
    await site.stop();
    assertStringIncludes((await site.start(["--allow-ffi"])).stdout, site.scripts);
    assertEquals(site.requests, 1);
  });

  const BAD_ANSWERS = {
    "another file": [() => new Response("<html>"), "its SHA-256 is"],
    "half the file": [(bytes) => new Response(bytes.slice(0, bytes.length / 2)), "cut off"],
    "a 404": [() => new Response(null, { status: 404 }), "Cannot download the runtime pack from http://127.0.0.1:"],
  };
  for (const [what, [answer, reason]] of Object.entries(BAD_ANSWERS)) {
    test(`with ${name}, ${what} is refused and not kept, and the next run recovers`, { ignore }, async () => {
      await using site = await setUp(flags);
      site.answer = () => answer(site.bytes);
      assertStringIncludes((await site.start()).stderr, reason);
      assertEquals(await site.leftovers(), "");
      site.answer = () => new Response(site.bytes);
      assertStringIncludes((await site.start()).stdout, site.scripts);
    });
  }

  test(`with ${name}, a server that is down is named`, { ignore }, async () => {
    await using site = await setUp(flags);
    await site.stop();
    assertStringIncludes((await site.start()).stderr, `Cannot download the runtime pack from ${site.url}`);
  });

  test(`with ${name}, a first use without permissions names them`, { ignore }, async () => {
    await using site = await setUp(flags);
    assertStringIncludes(
      (await site.start(["--allow-ffi"])).stderr,
      "needs --allow-net, --allow-read and --allow-write",
    );
    assertStringIncludes((await site.start([])).stderr, "--allow-ffi");
  });

  test(`with ${name}, a download after the first interpreter says that it is too late`, { ignore }, async () => {
    await using site = await setUp(flags);
    assertStringIncludes((await site.start(FIRST_USE, "late")).stderr, "before the first use of Tcl");
  });
}

test("downloadRuntime requires a hash", async () => {
  await assertRejects(() => downloadRuntime({ url: "file:///pack.tar.gz" }), TypeError, "its SHA-256 is needed");
});

test("downloadRuntime requires a URL", async () => {
  for (const source of [undefined, { url: "pack.tar.gz", sha256: "0".repeat(64) }]) {
    await assertRejects(() => downloadRuntime(source), TypeError, "URL is needed");
  }
});
