// tools/dev and .ci/run, in a copy, on a PATH where scripts stand in for the installers. Nothing is installed.

import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { dirname, join } from "@std/path";
import { deno, outputOf, ROOT, run, scratch, testsNeeding } from "../ffi/pack/support.ts";

const test = testsNeeding("bash");

const UTILITIES = "bash cat chmod cut dirname echo env grep mkdir mktemp mv rm sort tail tee timeout uname xargs".split(
  " ",
);
/** A Deno that only prints its arguments. */
const FAKE_DENO = '[ "$1" = --version ] && echo "deno 2.9.6" || echo "deno $*"';
/** Leaves `FAKE_DENO` where `npm install --prefix FOLDER deno` leaves the binary. */
const FAKE_NPM = `echo "npm $*"; mkdir -p "$3/node_modules/@deno/linux"
  cat >"$3/node_modules/@deno/linux/deno" <<'END'\n#!/bin/sh\n${FAKE_DENO}\nEND`;

/** A machine with the shell's utilities and `scripts`, whose paths start from the checkout. `bin` is its PATH. */
async function machine(scripts) {
  const folder = scratch();
  await outputOf(["cp", "-R", "--parents", ".ci", "tools/dev", "tools/dev.d", folder.path], { cwd: ROOT });
  const link = 'mkdir bin; for name; do ln -s "$(type -P "$name")" bin; done';
  await outputOf(["bash", "-ec", link, "bash", ...UTILITIES], { cwd: folder.path });
  for (const [path, text] of Object.entries(scripts)) {
    Deno.mkdirSync(dirname(folder.at(path)), { recursive: true });
    Deno.writeTextFileSync(folder.at(path), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  }
  const env = { PATH: folder.at("bin"), HOME: folder.path, DISPLAY: ":none" };
  return { ...folder, run: (program, ...args) => run([folder.at(program), ...args], { env, clearEnv: true }) };
}

test("the demo presses the button, saves a screenshot and says where", async () => {
  using folder = scratch();
  const picture = folder.at("hello.png");
  const printed = await outputOf(deno("run", "-A", join(ROOT, "tools/demo.ts"), picture));
  assertStringIncludes(printed, 'The label says "Hello, Deno"');
  assertStringIncludes(printed, picture);
  assertEquals(new TextDecoder().decode(Deno.readFileSync(picture).subarray(1, 4)), "PNG");
});

test("with a display, the demo runs the example with only --allow-ffi", async () => {
  using box = await machine({ "bin/deno": FAKE_DENO, "bin/wish": "" });
  assertEquals((await box.run("tools/dev", "demo")).stdout, `deno run --allow-ffi ${box.at("examples/hello.ts")}`);
});

for (const [what, scripts] of [["no Deno", {}], ["an old Deno", { "bin/deno": "echo deno 2.8.0" }]]) {
  test(`with ${what}, the pinned one is installed from npm, once`, async () => {
    using box = await machine({ ...scripts, "bin/npm": FAKE_NPM, "bin/wish": "" });
    const first = await box.run("tools/dev", "demo");
    assertMatch(first.stderr, /^npm install .* deno@2\.9\.\d+$/m);
    assertMatch(first.stdout, /^deno run /);
    assertEquals(await box.run("tools/dev", "demo"), { ...first, stderr: "" });
  });
}

const CANNOT_INSTALL = {
  "apt-get fails": [
    { "bin/apt-get": "exit 100", "bin/dpkg-query": "case $4 in tk8.6) ;; *) echo installed ;; esac" },
    "Run: sudo apt-get update && sudo apt-get install tk8.6",
  ],
  "the system has dnf": [{ "bin/dnf": "" }, "Run: sudo dnf install tk "],
  "the system has pacman": [{ "bin/pacman": "" }, "Run: sudo pacman -S tk "],
  "npm fails": [{ "bin/deno": "exit 1", "bin/npm": "exit 1" }, "Cannot install Deno: npm failed. Run: "],
};
for (const [name, [scripts, remedy]] of Object.entries(CANNOT_INSTALL)) {
  test(`where ${name}, tools/dev stops and prints the command to run`, async () => {
    using box = await machine({ "bin/deno": FAKE_DENO, ...scripts });
    const { code, stdout, stderr } = await box.run("tools/dev", "demo");
    assertEquals({ code, stdout }, { code: 1, stdout: "" });
    assertStringIncludes(stderr, remedy);
  });
}

test("an unknown command fails with the list of commands", async () => {
  using box = await machine({});
  const { code, stderr } = await box.run("tools/dev", "tset");
  assertEquals(code, 2);
  assertStringIncludes(stderr, "Usage: tools/dev COMMAND");
});

const PASSING = "echo 'ok | 5 passed (2 steps) | 0 failed | 1 ignored (1s)'";
/** What the checks do, what the suite on 9.0 does, and how many tests these pass, fail and skip. */
const CI_RUNS = {
  "all is well": ["true", PASSING, [5, 0, 1]],
  "a check fails": ["false", PASSING, [5, 1, 1]],
  "tests fail on 9.0": ["true", "echo 'FAILED | 2 passed | 3 failed (1s)'; false", [2, 3, 0]],
  "the tests on 9.0 crash": ["true", "exit 139", [0, 1, 0]],
  "no test runs on 9.0": ["true", "echo 'ok | 0 passed | 0 failed (1s)'", [0, 1, 0]],
};
for (const [name, [check, tcl9, [passed, failed, skipped]]] of Object.entries(CI_RUNS)) {
  test(`.ci/run ends with the totals and their status when ${name}`, async () => {
    const dev = `case $* in check) ${check} ;; "test --tcl9") ${tcl9} ;; *) ${PASSING} ;; esac`;
    using box = await machine({ "tools/dev": dev });
    const { code, stdout } = await box.run(".ci/run");
    const others = stdout.match(/^-- tools\/dev (?!check|test --tcl9)/gm).length;
    const totals = `${others * 5 + passed} passed, ${failed} failed, ${others + skipped} skipped`;
    assertEquals([stdout.split("\n").at(-1), code], [totals, failed === 0 ? 0 : 1]);
  });
}
