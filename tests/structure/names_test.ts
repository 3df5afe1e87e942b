import { assert, assertEquals } from "@std/assert";
import { SOURCES } from "./sources.ts";

Deno.test("no two files export different things under one name", () => {
  const all = SOURCES.entries().flatMap(([path, { exports }]) => exports.map((name) => ({ name, path }))).toArray();
  assert(all.length > 500);
  const shared = Map.groupBy(all, ({ name }) => name).entries().filter(([, places]) => places.length > 1);
  assertEquals(shared.map(([name, places]) => `${name}: ${places.map(({ path }) => path).join(", ")}`).toArray(), []);
});
