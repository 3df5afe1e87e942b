import { assertEquals } from "@std/assert";

const IMPORTS = import.meta.resolve("../../../offline/import_map.json");

async function compilerErrors(fixture) {
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["check", "--no-config", "--quiet", "--import-map", IMPORTS, import.meta.resolve(`./fixtures/${fixture}`)],
    env: { NO_COLOR: "1" },
  }).output();
  return success ? "" : `failed: ${new TextDecoder().decode(stderr)}`;
}

Deno.test("the design's examples compile, and a handler can name its own widget", async () => {
  assertEquals(await compilerErrors("accepted.ts"), "");
});

Deno.test("wrong options, values and event fields do not compile", async () => {
  assertEquals(await compilerErrors("refused.ts"), "");
});

Deno.test("stores, skipped children and the obvious handlers compile", async () => {
  assertEquals(await compilerErrors("state.ts"), "");
});

Deno.test("the compiler blames a wrong child, and no other", async () => {
  const errors = await compilerErrors("wrong_child.ts");
  const blamed = [...errors.matchAll(/^(.*)\r?\n( *)(~+)/gm)].map(([, line, before, marks]) =>
    line.slice(before.length, before.length + marks.length)
  );
  assertEquals(blamed, Array(6).fill("oops"));
});
