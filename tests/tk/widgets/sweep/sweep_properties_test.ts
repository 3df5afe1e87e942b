// Gives every option, style setting and method its edge values on a widget that is shown, in a child process.
//
// The suite takes a sample. `tools/dev properties` takes every case, and a random sequence of calls for each tenth of
// DENOTK_RUNS. DENOTK_SEED changes the sample and the sequences, DENOTK_SWEEP is a pattern for the names of the cases
// to take, and DENOTK_SWEEP_UNDER is a command to run the child under, such as valgrind.

import { assert, assertEquals } from "@std/assert";
import { fromFileUrl } from "@std/path";
import { projectUrl } from "../../../support/process.ts";

const RUNS = Deno.env.get("DENOTK_RUNS");
const UNDER = Deno.env.get("DENOTK_SWEEP_UNDER")?.split(" ") ?? [];
const PLAN = {
  seed: Number(Deno.env.get("DENOTK_SEED") ?? 1),
  only: Deno.env.get("DENOTK_SWEEP"),
  sequences: Math.ceil(Number(RUNS ?? 20_000) / 10),
  count: RUNS === undefined ? 120 : undefined,
};

const IMPORTS = Deno.env.get("DENOTK_OFFLINE") === "1"
  ? ["--no-config", "--import-map", projectUrl("tests/offline/import_map.json")]
  : ["--config", fromFileUrl(projectUrl("deno.json"))];

/** A step that takes longer than this counts as a hang. */
const STEP_MS = UNDER.length > 0 ? 600_000 : 60_000;

/** Runs cases from the one numbered `first`, until the child ends or hangs. Gives its last line, and how it ended. */
async function runFrom(first, folder) {
  const child = new URL("./child.ts", import.meta.url).href;
  const [command, ...args] = [...UNDER, Deno.execPath(), "run", "-A", "--no-check", "--quiet", ...IMPORTS, child];
  const process = new Deno.Command(command, {
    args: [...args, JSON.stringify({ ...PLAN, first })],
    cwd: folder,
    stdin: "null",
    stdout: "piped",
  }).spawn();
  let [tail, hung, timer] = ["", false, undefined];
  function allowStep() {
    clearTimeout(timer);
    timer = setTimeout(() => (hung = true, process.kill("SIGKILL")), STEP_MS);
  }
  allowStep();
  for await (const text of process.stdout.pipeThrough(new TextDecoderStream())) {
    tail = (tail + text).slice(-10_000);
    allowStep();
  }
  const { code, signal } = await process.status;
  clearTimeout(timer);
  return { line: tail.trimEnd().split("\n").at(-1), ending: hung ? "hung" : signal ?? code };
}

Deno.test("no edge value or order of calls kills or hangs the process", async () => {
  const folder = Deno.makeTempDirSync();
  const failures = [];
  try {
    for (let first = 0;;) {
      const { line, ending } = await runFrom(first, folder);
      if (ending !== 0 || !line.startsWith("end ")) failures.push(`${ending}: ${line}`);
      assert(line !== "end 0", "no case has such a name");
      if (!/^\d/.test(line)) break;
      first = parseInt(line) + 1;
    }
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
  assertEquals(failures, []);
});
