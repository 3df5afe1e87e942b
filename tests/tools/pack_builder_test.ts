import { assertEquals, assertLess, assertMatch, assertStringIncludes } from "@std/assert";
import { dirname } from "@std/path";
import { existsSync } from "node:fs";
import {
  compileCommand,
  deno,
  once,
  outputOf,
  realPack,
  run,
  scratch,
  sharedScratch,
  testsNeeding,
} from "../ffi/pack/support.ts";

const test = testsNeeding("Debian's packages of Tcl");

const shared = sharedScratch();
const plain = once(() => realPack(shared.at("plain.tar.gz")));
const listing = async ({ file }) => (await outputOf(["tar", "-tzf", file])).split("\n");

/** Evaluates `script` in a process that uses `pack`. */
function evalWith({ file, sha256 }, script) {
  const code = `import { downloadRuntime } from "${import.meta.resolve("../../ffi/download.ts")}";
    import { Tcl } from "${import.meta.resolve("../../ffi/tcl.ts")}";
    await downloadRuntime({ url: "file://" + ${JSON.stringify(file)}, sha256: "${sha256}" });
    using tcl = new Tcl();
    console.log(tcl.evalAs("string", ${JSON.stringify(script)}));`;
  const map = { imports: { "@denosaurs/plug": import.meta.resolve("../ffi/pack/plug_stand_in.ts") } };
  Deno.writeTextFileSync(`${file}.json`, JSON.stringify(map));
  const command = deno("run", "-A", "--import-map", `${file}.json`, "-");
  return outputOf(command, { input: code, env: { XDG_CACHE_HOME: dirname(file) } });
}

/** Packs `name` from a package folder made of `files`, which is then removed. `@` in a file is that folder. */
async function packOf(folder, name, files) {
  const installed = folder.at("installed");
  for (const [path, text] of Object.entries(files)) {
    Deno.mkdirSync(dirname(`${installed}/${path}`), { recursive: true });
    Deno.writeTextFileSync(`${installed}/${path}`, text.replaceAll("@", installed));
  }
  const env = { TCLLIBPATH: `{${installed}}`, TCL8_6_TM_PATH: `${installed}/tm`, TCL9_0_TM_PATH: `${installed}/tm` };
  const pack = await realPack(folder.at("pack.tar.gz"), ["--package", name], { env });
  Deno.removeSync(installed, { recursive: true });
  return pack;
}

const indexOf = (name) => `package ifneeded ${name} 1.0 [list source [file join $dir ${name}.tcl]]`;

test("a pack holds the libraries, scripts, encodings and licences", async () => {
  const paths = (await listing(await plain())).join("\n");
  const wanted = [
    /^lib\/libtcl\d\.\d\.so$/m,
    /^lib\/lib(tcl9)?tk\d\.\d\.so$/m,
    /^lib\/libXft\.so/m,
    /^lib\/tk\d\.\d\/ttk\/ttk\.tcl$/m,
    /\/encoding\/koi8-r\.enc$/m,
    /\/msgcat-[\d.]+\.tm$/m,
    /^licences\/tcl\/./m,
    /^licences\/tk\/./m,
    /^licences\/libXft.*\/./m,
  ];
  for (const path of wanted) assertMatch(paths, path);
});

test("a pack leaves out what every desktop has, and the demos", async () => {
  assertEquals(
    (await listing(await plain())).filter((path) => /lib(c|X11|fontconfig|png\d*)\.so|demos/.test(path)),
    [],
  );
});

test("a pack is under 6 MB", async () => {
  assertLess(Deno.statSync((await plain()).file).size, 6e6);
});

test("a pack holds the Tcl that it was built from", async () => {
  const manifest = JSON.parse(await outputOf(["tar", "-xzOf", (await plain()).file, "pack.json"]));
  assertEquals(await evalWith(await plain(), "info patchlevel"), manifest.version);
  assertStringIncludes(manifest.version, Deno.env.get("DENOTK_EXPECT_TCL") ?? ".");
});

test("sha256sum accepts the .sha256 file", async () => {
  assertEquals(
    await outputOf(["sha256sum", "-c", `${(await plain()).file}.sha256`], { cwd: shared.path }),
    "plain.tar.gz: OK",
  );
});

test("the same installation gives the same pack", async () => {
  using folder = scratch();
  assertEquals((await realPack(folder.at("again"))).sha256, (await plain()).sha256);
});

test("a package brings those that it requires, from folders and modules, and no others", async () => {
  using folder = scratch();
  const pack = await packOf(folder, "top", {
    "top/pkgIndex.tcl": indexOf("top"),
    "top/top.tcl":
      "package require middle\ncatch {package require absent}\n# package require other\npackage provide top 1.0",
    "middle/pkgIndex.tcl": indexOf("middle"),
    "middle/middle.tcl": "package require -exact deep::base 2.0; package provide middle 1.0",
    "tm/deep/base-2.0.tm": "proc base {} { return found }",
    "other/pkgIndex.tcl": indexOf("other"),
  });
  assertEquals(await evalWith(pack, "package require top; list [base] [package versions other]"), "found {}");
});

test("a package whose index names a file by its full path gets that file", async () => {
  using folder = scratch();
  const pack = await packOf(folder, "moved", {
    "moved/pkgIndex.tcl": "package ifneeded moved 1.0 {source {@/elsewhere/moved.tcl}}",
    "elsewhere/moved.tcl": "package provide moved 1.0",
  });
  assertEquals(await evalWith(pack, "package require moved"), "1.0");
});

test("a package that cannot be moved is refused, with the file that ties it down", async () => {
  using folder = scratch();
  const outside = Deno.makeTempFileSync({ dir: "/tmp", suffix: ".tcl" });
  try {
    Deno.mkdirSync(folder.at("tied"));
    Deno.writeTextFileSync(folder.at("tied/pkgIndex.tcl"), `package ifneeded tied 1.0 {set a 1; source ${outside}}`);
    const command = compileCommand("--build-pack", "-o", folder.at("pack"), "--package", "tied");
    const { stderr } = await run(command, { env: { TCLLIBPATH: `{${folder.path}}` } });
    assertStringIncludes(stderr, `loads ${outside}, from outside its folder`);
  } finally {
    Deno.removeSync(outside);
  }
});

const noTktable = Deno.env.get("DENOTK_EXPECT_TCL") !== "8.6" || !existsSync("/usr/share/doc/tk-table");
test(
  "a package with a native library loads from the pack (Tktable, which needs 8.6)",
  { ignore: noTktable },
  async () => {
    using folder = scratch();
    const pack = await realPack(folder.at("pack.tar.gz"), ["--package", "Tktable"]);
    const script =
      "package require Tk; package require Tktable; table .t; lsearch -inline -index 1 [info loaded] Tktable";
    assertStringIncludes(await evalWith(pack, script), folder.at("denotk", pack.sha256, "packages"));
  },
);

const noZipfs = Deno.env.get("DENOTK_EXPECT_TCL") !== "9.0";
test("script libraries are taken from zip archives, as Tcl 9 can keep them", { ignore: noZipfs }, async () => {
  using folder = scratch();
  const { tcl, tk, tclScripts, tkScripts } = JSON.parse(
    await outputOf(["tar", "-xzOf", (await plain()).file, "pack.json"]),
  );
  await outputOf(["tar", "-xzf", (await plain()).file], { cwd: folder.path });
  const zip = `file mkdir zipped
    foreach {name library scripts} {tcl ${tcl} ${tclScripts} tk ${tk} ${tkScripts}} {
      file mkdir $name
      file rename $scripts $name/\${name}_library
      close [open $name/\${name}_library/zipped w]
      zipfs mkimg zipped/[file tail $library] $name $name {} $library
    }`;
  Deno.writeTextFileSync(folder.at("zip.tcl"), zip);
  await outputOf(["tclsh9.0", "zip.tcl"], { cwd: folder.path });
  const pack = await realPack(folder.at("pack.tar.gz"), [], {
    env: { DENO_TCL_PATH: folder.at("zipped/libtcl9.0.so") },
  });
  assertEquals((await listing(pack)).filter((path) => path.endsWith("zipped")), [
    `${tclScripts}/zipped`,
    `${tkScripts}/zipped`,
  ]);
  assertEquals(await evalWith(pack, "package require Tk; winfo class [ttk::button .b]"), "TButton");
});
