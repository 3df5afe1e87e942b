// Programs that are built here for other systems, and run there: under Wine, under qemu, and in a Debian chroot. They are
// built as a user would, in a folder where only our tarballs are installed. `tools/dev targets` sets the systems up.

import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { deno, namesIn, once, outputOf, ROOT, run, sharedScratch } from "../ffi/pack/support.ts";
import { bareMachine } from "./bare_machine.ts";

const CACHE = Deno.env.get("DENOTK_DEV_CACHE");
const test = (name, body) =>
  Deno.test(CACHE ? name : `${name} (skipped: it is run by tools/dev targets)`, { ignore: !CACHE }, body);

const WINDOWS = "x86_64-pc-windows-msvc", ARM64 = "aarch64-unknown-linux-gnu";
const NAME = 'Café "Notes" $1';
const IDENTITY = ["--name", NAME, "--icon", join(ROOT, "tests/tools/fixtures/icon.png"), "--app-version", "1.2.3-beta"];
const shared = sharedScratch();
const dev = (...args) => [join(ROOT, "tools/dev"), ...args];
const denoIn = (folder) =>
  join(CACHE, folder, namesIn(join(CACHE, folder)).findLast((name) => name.startsWith("deno-")));
const onWindows = (path) => `Z:${path.replaceAll("/", "\\")}`;

const project = once(async () => {
  const folder = shared.at("root/project");
  await outputOf(dev("package", shared.at("dist")), { minutes: 20 });
  Deno.mkdirSync(shared.at("root"), { recursive: true });
  await outputOf(["cp", "-R", join(ROOT, "tests/tools/fixtures/app"), folder]);
  Deno.writeTextFileSync(join(folder, "deno.json"), "{}");
  Deno.writeTextFileSync(join(folder, "package.json"), "{}");
  await outputOf(["sed", "-i", 's|"denotk"|"@denotk/tcltk"|', "main.ts", "parts/worker.ts"], { cwd: folder });
  const tarballs = namesIn(shared.at("dist")).map((name) => shared.at("dist", name));
  await outputOf(["npm", "install", "--offline", "--no-audit", ...tarballs], { cwd: folder });
  // This is where npm would put Windows' Deno.
  Deno.mkdirSync(join(folder, "node_modules/@deno"));
  Deno.symlinkSync(denoIn("wine/opt/windows"), join(folder, "node_modules/@deno/win32-x64"));
  return folder;
});

async function build(output, flags, env = {}) {
  const includes = ["--include", "assets", "--include", "parts/worker.ts"];
  const command = [
    "run",
    "-A",
    "npm:@denotk/tcltk/compile",
    "main.ts",
    "--no-check",
    "-o",
    output,
    ...includes,
    ...flags,
  ];
  await outputOf(deno(...command), { cwd: await project(), env, minutes: 20 });
  return output;
}

const windowsProgram = once(() =>
  build(shared.at("mes outils é/café noté.exe"), ["--offline", "--target", WINDOWS, "--allow-run", ...IDENTITY])
);
const underWine = async (...args) => run(dev("start", "--wine", await windowsProgram(), ...args));

test("the packages are the library and a runtime for each system", async () => {
  await project();
  assertEquals(namesIn(shared.at("root/project/node_modules/@denotk")), [
    "runtime-linux-arm64",
    "runtime-linux-x64",
    "runtime-win32-x64",
    "tcltk",
  ]);
});

test("deno run takes the installed runtime where the system has no Tcl, and only there", async () => {
  const folder = await project();
  const inBare = await bareMachine(shared.at("root"));
  Deno.copyFileSync(Deno.execPath(), shared.at("root/bin/deno"));
  const libraryOf = async (command, options) => JSON.parse(await outputOf(command, options)).library;
  const args = ["run", "--allow-ffi", "--no-prompt", "main.ts", "identity"];
  assertEquals(
    await libraryOf(inBare("env", "--chdir=/project", "deno", ...args)),
    "/project/node_modules/@denotk/runtime-linux-x64/pack/lib/tcl8.6",
  );
  assertMatch(await libraryOf(deno(...args), { cwd: folder }), /^\/usr\//);
});

test("deno run takes the installed runtime on a Windows that has no Tcl", async () => {
  const folder = await project();
  Deno.copyFileSync(join(denoIn("wine/opt/windows"), "deno.exe"), shared.at("deno.exe"));
  const command = dev("start", "--wine", shared.at("deno.exe"), "run", "--allow-ffi", "main.ts", "identity");
  assertMatch(JSON.parse(await outputOf(command, { cwd: folder })).library, /runtime-win32-x64\/pack\/lib\/tcl8.6$/);
});

test("a Windows program shows a window with an included image, with no Tcl or Deno installed", async () => {
  const { stdout, stderr } = await underWine("identity");
  assert(stdout.startsWith("{"), stderr);
  const { title, target, library } = JSON.parse(stdout);
  assertEquals([title, target], [NAME, WINDOWS]);
  assertMatch(library, /\/AppData\/Local\/denotk\/\w{64}\/lib\/tcl8.6$/);
});

test("a Windows program gets its arguments, and gives its exit code", async () => {
  const args = ["two words", 'a "quote" \\', "é😀", "", "/S", "/D=x", "long".repeat(1000)];
  assertEquals(JSON.parse((await underWine("args", ...args)).stdout), args);
  assertEquals((await underWine("exit", "7")).code, 7);
});

test("a Windows program's worker finds the runtime", async () => {
  assertEquals((await underWine("worker")).stdout, "1970");
});

test("two first starts of a Windows program at once both read the included file", async () => {
  const { stdout, stderr } = await underWine("twice", onWindows(await windowsProgram()));
  assertEquals(stdout, JSON.stringify([[0, "An included file."], [0, "An included file."]]), stderr);
});

test("Windows reads the name, version and icon of a program of either mode, which has no console", async () => {
  // With Deno in the place of denort the file is complete, though it does not run the program.
  const DENORT_BIN = join(denoIn("wine/opt/windows"), "deno.exe");
  const compiled = `${await build(shared.at("compiled"), ["--target", WINDOWS, ...IDENTITY], { DENORT_BIN })}.exe`;
  const files = [await windowsProgram(), compiled].map(onWindows);
  const read = await outputOf(dev("run", "--wine", "-A", "tests/tools/windows_resources.ts", ...files), { cwd: ROOT });
  const expected = { name: NAME, version: "1.2.3-beta", icons: 1, hasConsole: false };
  assertEquals(JSON.parse(read), [{ ...expected, embedsProgram: false }, { ...expected, embedsProgram: true }]);
  assertStringIncludes(await outputOf(dev("start", "--wine", compiled, "--version")), WINDOWS);
});

test("a program for ARM64 shows a window under qemu, with the Tcl that it brought", async () => {
  const file = await build(shared.at("arm"), ["--offline", "--target", ARM64, "--deno", join(denoIn("arm64"), "deno")]);
  const { target, library } = JSON.parse(
    await outputOf(dev("start", "--arm64", "env", `XDG_CACHE_HOME=${shared.at("cache")}`, file, "identity")),
  );
  assertEquals(target, ARM64);
  assertStringIncludes(library, shared.at("cache/denotk"));
});

test("a Debian package installs, starts with its class and icon, and leaves nothing when it is removed", async () => {
  const file = await build(shared.at("cafe-notes.deb"), ["--offline", "--target", Deno.build.target, ...IDENTITY]);
  await outputOf(["dpkg-deb", "--extract", file, shared.at("deb")]);
  assertEquals(
    await outputOf(["desktop-file-validate", shared.at("deb/usr/share/applications/cafe-notes.desktop")]),
    "",
  );
  assertEquals(
    await outputOf(["dpkg-deb", "--field", file, "Package", "Version"]),
    "Package: cafe-notes\nVersion: 1.2.3~beta",
  );

  // The chroot is seen through an overlay, so that it stays as it is.
  const inChroot = `dpkg --install "$0" >&2; dpkg --verify cafe-notes; cafe-notes identity xprop
    ls /usr/share/icons/hicolor/*/apps/cafe-notes.png | wc -l; dpkg --purge cafe-notes >&2; find /usr /var -name '*cafe-notes*'`;
  const enter = `mkdir "$0"; mount -t tmpfs tmpfs "$0"; cd "$0"; mkdir upper work root
    mount -t overlay overlay -o "lowerdir=$1,upperdir=upper,workdir=work" root; shift; exec "$@"`;
  const root = shared.at("overlay");
  const { code, stdout, stderr } = await run([
    ...Deno.uid() === 0 ? [] : ["sudo", "--preserve-env"],
    ...["unshare", "--mount", "sh", "-ec", enter, root, join(CACHE, "tcl9")],
    ...[join(ROOT, "tools/dev.d/enter_chroot"), join(root, "root"), "0:0", "/", "/tmp/.X11-unix", file, "--"],
    ...["env", "-u", "XDG_CACHE_HOME", "HOME=/root", "LC_ALL=C.UTF-8", "sh", "-ec", inChroot, file],
  ]);
  assertEquals(code, 0, stderr);
  const [shown, ...rest] = stdout.split("\n");
  assertEquals(rest, ["5"]);
  assertEquals(JSON.parse(shown).title, NAME);
  assertMatch(JSON.parse(shown).desktop, /_NET_WM_ICON\(CARDINAL\) = 48\b.*\nWM_CLASS\(STRING\) = "cafe-notes"/);
});
