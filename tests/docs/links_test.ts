import { assertEquals } from "@std/assert";
import { dirname, join } from "@std/path";
import { existsSync } from "node:fs";
import { anchorsOf, blocksOf, linksOf, PAGES, read, ROOT, WIDGET_PAGES } from "./pages.ts";

function resolves(page, link) {
  const [file, anchor] = decodeURI(link).split("#");
  const target = file === "" ? page : join(dirname(page), file);
  if (!existsSync(join(ROOT, target))) return false;
  return anchor === undefined || !target.endsWith(".md") || anchorsOf(read(target)).includes(anchor);
}

for (const page of [...PAGES, ...WIDGET_PAGES]) {
  Deno.test(`the links of ${page} resolve`, () => {
    assertEquals(linksOf(read(page)).filter((link) => !resolves(page, link)), []);
  });
}

Deno.test("the README links to every page", () => {
  const linked = linksOf(read("README.md")).map((link) => link.split("#")[0]);
  assertEquals(PAGES.filter((page) => page !== "README.md" && !linked.includes(page)), []);
});

Deno.test("a page's blocks, links and headings are all found, and nothing in code is taken for one", () => {
  const page = [
    "# The `a.b()` call",
    "[one](a.md#x) ![two](b.png) `[code](no)` [web](https://example.com)",
    "```sh\n# comment [c](no)\n```",
    "- item\n  ```ts no-run\n  // app.ts\n  f();\n  ```",
    "## The a.b() call",
  ].join("\n");
  assertEquals(blocksOf(page), [{ line: 7, code: "// app.ts\nf();\n", mode: "no-run", file: "app.ts" }]);
  assertEquals(linksOf(page), ["a.md#x", "b.png"]);
  assertEquals(anchorsOf(page), ["the-ab-call", "the-ab-call-1"]);
});
