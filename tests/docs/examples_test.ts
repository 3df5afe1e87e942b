import { assert, assertEquals } from "@std/assert";
import * as main from "../../mod.ts";
import * as testing from "../../tk/testing.ts";
import { Declarations } from "../../tools/api/declarations.ts";

/** Nobody calls these: two are made by functions that have examples, and the third is caught. */
const CLASSES = ["Double", "Vals", "TclError"];

Deno.test("every exported function has an example", () => {
  const modules = { "mod.ts": main, "tk/testing.ts": testing, "ffi/download.ts": { downloadRuntime() {} } };
  const declarations = new Declarations(new URL("../..", import.meta.url), Object.keys(modules));
  const functions = Object.entries(modules).flatMap(([file, values]) =>
    [...declarations.exportsOf(file)].filter(([name]) => typeof values[name] === "function" && !CLASSES.includes(name))
  );
  assert(functions.length > 50);
  const lacking = functions.filter(([, statements]) =>
    !statements.some((each) => each.getFullText().includes("@example"))
  );
  assertEquals(lacking.map(([name]) => name), []);
});
