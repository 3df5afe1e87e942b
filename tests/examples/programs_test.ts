// The examples as programs: started with just the flags that they state, and worked from outside.

import { assertEquals } from "@std/assert";
import { compileCommand, deno, outputOf, run, scratch, test, testsNeeding } from "../ffi/pack/support.ts";
import { projectUrl } from "../support/process.ts";
import { until } from "../support/wait.ts";
import { xdotool } from "../support/x11.ts";
import { examplePath, statedFlags } from "./support.ts";

const PROGRAMS = {
  "editor.ts": [["LICENSE"], `{ text: "utf-8    LF" }`],
  "disk_usage.ts": [["examples"], "{ text: /^Done.*files$/ }"],
  "chart.ts": [["--demo", "0"], `{ kind: "canvas" }`, `.findWithtag("series").length === 2`],
  "viewer.ts": [["tests/examples/people.csv"], `{ text: "4 of 4 rows" }`],
  "7guis/cells.ts": [[], `{ kind: "table" }`],
  "draw.ts": [[], `{ text: "Flower" }`],
};

for (const [name, [args, query, check = ""]] of Object.entries(PROGRAMS)) {
  test(`${name} runs with the flags that it states, and ends with its window`, async () => {
    using folder = scratch();
    Deno.writeTextFileSync(
      folder.at("close.js"),
      `import { runningApplication } from "${projectUrl("tk/app/application.ts")}";
      import { closeWindow, find, waitFor } from "${projectUrl("tk/testing.ts")}";
      // The program starts only once nothing of this module keeps the process alive.
      const timer = setInterval(async () => {
        if (runningApplication() === undefined) return;
        clearInterval(timer);
        await waitFor(() => find(".", ${query})${check}, { timeout: 50_000 });
        await closeWindow(".");
      }, 10);
      Deno.unrefTimer(timer);`,
    );
    const flags = ["--quiet", "--no-config", "--no-prompt", "--preload", folder.at("close.js"), ...statedFlags(name)];
    const result = await run(deno("run", ...flags, examplePath(name), ...args), { cwd: examplePath("..") });
    assertEquals(result, { code: 0, signal: null, stdout: "", stderr: "" });
  });
}

testsNeeding("an X server, to find another program's window")(
  "the editor, built into one file, edits and saves with real keys",
  async () => {
    using folder = scratch();
    const [program, file] = [folder.at("editor"), folder.at("built.txt")];
    const flags = ["--offline", "--no-check", ...statedFlags("editor.ts")];
    await outputOf(compileCommand(examplePath("editor.ts"), "-o", program, ...flags));
    Deno.writeFileSync(file, Uint8Array.of(0xe9, 13, 10));
    const running = run([program, file], { env: { XDG_CACHE_HOME: folder.at("cache") } });
    const search = () => xdotool("search", "--onlyvisible", "--name", "^built.txt - Editor$").catch(() => "");
    const window = await until(search, 60_000);
    await xdotool("windowfocus", "--sync", window, "key", "a", "Return", "ctrl+s", "ctrl+q");
    assertEquals(await running, { code: 0, signal: null, stdout: "", stderr: "" });
    assertEquals([...Deno.readFileSync(file)], [0x61, 13, 10, 0xe9, 13, 10]);
  },
);
