// Runs one program that touches each part of the package on older Denos: `tools/dev older-deno`.

import { assertEquals, assertMatch } from "@std/assert";
import { projectUrl } from "../support/process.ts";

async function run(deno, subcommand, file) {
  // A cache of its own, as each version of Deno clears what another has compiled.
  const cache = Deno.makeTempDirSync();
  const { code, stdout, stderr } = await new Deno.Command(deno, {
    args: [subcommand, "--no-config", "--no-check", "--quiet", "--allow-ffi", projectUrl(`tests/older_deno/${file}`)],
    env: { NO_COLOR: "1", DENO_DIR: cache },
    signal: AbortSignal.timeout(120_000),
  }).output();
  Deno.removeSync(cache, { recursive: true });
  return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

for (const deno of Deno.env.get("DENOTK_OLDER_DENOS").trim().split("\n")) {
  const [version] = /\d+\.\d+\.\d+(?=\/deno$)/.exec(deno);

  Deno.test(`a program with a theme, a dialog, ltk and a sandbox runs on Deno ${version}`, async () => {
    const stdout = `${version}\n42\n20000\nsandboxed\npressed\nok\nltk\n`;
    assertEquals(await run(deno, "run", "program.ts"), { code: 0, stdout, stderr: "" });
  });

  Deno.test(`the testing kit passes the leak checks of Deno ${version}`, async () => {
    const { stdout, stderr } = await run(deno, "test", "kit.ts");
    assertMatch(stdout + stderr, /ok \| 3 passed/);
  });
}

Deno.test("Deno 2.4 is refused by name", async () => {
  const { stderr } = await run(Deno.env.get("DENOTK_REFUSED_DENO"), "run", "program.ts");
  assertMatch(stderr, /Cannot load Tcl: this is Deno 2\.4\.\d+, and 2\.5 or later is needed/);
});
