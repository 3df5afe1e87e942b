import { assertEquals } from "@std/assert";
import { outputOf, projectUrl } from "../../support/process.ts";

const FLAGS = ["--allow-ffi", "--v8-flags=--allow-natives-syntax,--expose-gc"];

const USUAL = {
  "throw a non-Error": "7",
  "return a symbol": "fine",
  "update": "fine",
  "remove itself": "fine",
  "destroy its widget": "fine",
  "close the interpreter": "fine",
  "collect garbage": "fine",
  "deoptimise": "fine",
  "recurse through Tcl": "RangeError",
  "fill the stack": "stack full",
};

const DIFFERENCES = {
  command: { "return a symbol": "TypeError" },
  trace: {},
  binding: {},
  timer: {},
  idle: {},
  validation: {},
  async: { "return a symbol": "TypeError", "close the interpreter": "closed" },
};

for (const [kind, differences] of Object.entries(DIFFERENCES)) {
  Deno.test(`whatever a callback does, it gives a result or an ordinary error: ${kind}`, async () => {
    const source = `import { run } from "${projectUrl("tests/tk/reentry/matrix.ts")}"; await run("${kind}");`;
    const output = await outputOf(source, { flags: FLAGS, timeout: 120_000 });
    assertEquals(JSON.parse(output), { outcomes: { ...USUAL, ...differences }, left: 0, answer: 42 });
  });
}
