import { assertEquals } from "@std/assert";

async function compilerErrors(fixture) {
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["check", "--no-config", "--quiet", import.meta.resolve(`./fixtures/${fixture}`)],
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
