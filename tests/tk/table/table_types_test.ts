import { assertEquals } from "@std/assert";

Deno.test("a table's columns and handlers are typed by its rows", async () => {
  const args = ["check", "--no-config", "--quiet", import.meta.resolve("./types_fixture.ts")];
  const { code, stderr } = await new Deno.Command(Deno.execPath(), { args, env: { NO_COLOR: "1" } }).output();
  assertEquals([code, new TextDecoder().decode(stderr)], [0, ""]);
});
