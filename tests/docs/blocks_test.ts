// Type-checks and runs the manual's code, and the examples in doc comments. CONTRIBUTING.md has the rules.

import { assert, assertEquals, assertFalse } from "@std/assert";
import { join, toFileUrl } from "@std/path";
import { deno, once, run, sharedScratch, test } from "../ffi/pack/support.ts";
import { projectUrl } from "../support/process.ts";
import { blocksOf, commentsOf, EXAMPLE_SOURCES, PAGES, read } from "./pages.ts";

const TIMEOUT_MS = 60_000;
const scratch = sharedScratch();

const BLOCKS = [...PAGES, ...EXAMPLE_SOURCES].flatMap((page) =>
  blocksOf(page.endsWith(".md") ? read(page) : commentsOf(read(page))).map((block, index, all) => {
    const folder = scratch.at(`${page.replaceAll("/", "-")}-line-${block.line}`);
    return { ...block, page, folder, path: join(folder, block.file ?? "block.ts"), earlier: all.slice(0, index) };
  })
);
const CHECKED = BLOCKS.filter(({ mode }) => mode !== "ignore");

/** The package under its name, and the dependencies that the tests themselves have. */
function importMap() {
  const { name, exports, imports } = JSON.parse(read("deno.json"));
  const offline = Object.entries(JSON.parse(read("tests/offline/import_map.json")).imports)
    .map(([key, target]) => [key, new URL(target, projectUrl("tests/offline/")).href]);
  const own = Object.entries(exports).map(([key, file]) => [name + key.slice(1), projectUrl(file)]);
  const dependencies = Deno.env.get("DENOTK_OFFLINE") === "1" ? offline : Object.entries(imports);
  // A block names no version, and gets the one that is cached for the tests.
  const pinned = dependencies.filter(([key, target]) => target.startsWith(`npm:${key}@`));
  return { imports: Object.fromEntries([...dependencies, ...pinned.map(([key, to]) => [`npm:${key}`, to]), ...own]) };
}

/** Gives each block a folder, with the named blocks before it, and gives the flags that resolve their imports. */
const writeBlocks = once(() => {
  for (const { code, folder, path, earlier } of CHECKED) {
    Deno.mkdirSync(folder, { recursive: true });
    for (const { file, code } of earlier) if (file) Deno.writeTextFileSync(join(folder, file), code);
    Deno.writeTextFileSync(path, `${code}\nReflect.set(globalThis, "blockHasEnded", true);\nexport {};\n`);
  }
  Deno.writeTextFileSync(scratch.at("imports.json"), JSON.stringify(importMap()));
  return ["--quiet", "--no-config", "--import-map", scratch.at("imports.json")];
});

Deno.test("each block is marked in a way that is known", () => {
  const unknown = BLOCKS.filter(({ mode }) => !["", "no-run", "ignore"].includes(mode));
  assertEquals(unknown.map(({ page, line, mode }) => `${page}:${line}: ${mode}`), []);
});

test("the manual's blocks type-check", async () => {
  assert(CHECKED.length > 0);
  const { code, stderr } = await run(deno("check", ...await writeBlocks(), ...CHECKED.map(({ path }) => path)));
  assert(code === 0, stderr.replaceAll(`${toFileUrl(scratch.at("."))}/`, ""));
});

for (const { page, line, code, folder, path } of BLOCKS.filter(({ mode }) => mode === "")) {
  test(`the block at ${page}:${line} runs`, async () => {
    const closer = import.meta.resolve("./close_windows.ts");
    const command = code.includes("Deno.test(") ? ["test", "--no-check"] : ["run", "--preload", closer];
    const controller = new AbortController();
    const timer = setTimeout(() => controller.abort(), TIMEOUT_MS);
    const { code: status, stdout, stderr } = await run(deno(...command, "-A", ...await writeBlocks(), path), {
      cwd: folder,
      signal: controller.signal,
    });
    clearTimeout(timer);
    assertFalse(controller.signal.aborted, `It did not end by itself:\n${stdout}\n${stderr}`);
    assert(status === 0 && !stderr.includes("Error in a Tk handler"), `It ended with ${status}:\n${stdout}\n${stderr}`);
  });
}
