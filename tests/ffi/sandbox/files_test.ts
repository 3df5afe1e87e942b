import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { Tcl, TclError } from "../../../mod.ts";
import { lacksOnWindows, WINDOWS } from "../../support/platform.ts";
import { assertOutcomes, assertRefused, folderWith, HELPERS, WITH_LINKS } from "./support.ts";

const FILES = {
  "data/a.txt": "alpha",
  "data/.hidden": "",
  "data/sub/b.txt": "beta",
  "data/sub/c {1}.tcl": "set sourced [info script]; return done; error unreached",
  "data/inside": { link: "sub/b.txt" },
  "data/outside": { link: "../secret/key" },
  "data/door": { link: "$ROOT/secret" },
  "data/loop": { link: "loop" },
  "data-old/a.txt": "sibling",
  "secret/key": "hush",
  "out/old.txt": "old",
  "out/dangling": { link: "../secret/new" },
  "out/door": { link: "../secret" },
  "shortcut": { link: "data" },
};

/** Leaves out on Windows the outcomes of scripts that use one of the links above. */
function portable(expected) {
  const usesLink = ([script]) => /inside|outside|door|loop|dangling|shortcut/.test(script);
  return WINDOWS ? Object.fromEntries(Object.entries(expected).filter((entry) => !usesLink(entry))) : expected;
}

/** Tests the same outcomes with the bound in the sandbox's grant, and with it in the process's flags. */
function grantTest(name, grants, expected, check = () => {}) {
  const flags = Object.entries(grants).map(([kind, paths]) => `--allow-${kind}=${paths}`);
  const ways = { "a list": { permissions: grants, flags: ["-A"] }, "flags": { permissions: "inherit", flags } };
  for (const [way, options] of Object.entries(ways)) {
    Deno.test(`${name}, by ${way}`, grants.read?.[0] === "shortcut" ? WITH_LINKS : {}, async () => {
      using folder = folderWith(FILES);
      await assertOutcomes({ ...options, cwd: folder.path }, { [HELPERS]: "", ...portable(expected) });
      assertEquals([folder.list("secret"), folder.read("secret/key")], [["key"], "hush"]);
      check(folder);
    });
  }
}

const each = (outcome, ...scripts) => Object.fromEntries(scripts.map((script) => [script, outcome]));
const QUERIES =
  "atime attributes executable exists isdirectory isfile mtime normalize owned readable size type writable";

grantTest(
  "read opens open, source, glob and the file queries",
  { read: ["data"] },
  {
    "cat data/a.txt": "alpha",
    "cat data/a.txt {RDONLY BINARY}": "alpha",
    "list [source {data/sub/c {1}.tcl}] $sourced [info script]": "done {data/sub/c {1}.tcl} {}",
    "glob data/*.txt": "data/a.txt",
    "list [file size data/a.txt] [file exists data/none] [file isdirectory data]": "5 0 1",
    "file type data/door": "link",
    "file stat data/inside s; file lstat data/inside l; list $s(size) $l(type)": "4 link",
    "file readlink data/inside": "sub/b.txt",
    "cat data/none": 'error: couldn\'t open "data/none": no such file or directory',
    ...each("no read", "cat secret/key", "source secret/key", "glob secret/*", "glob *", "file stat secret s"),
    ...each("no read", ...QUERIES.split(" ").map((query) => `file ${query} secret/key`), "file exists secret/none"),
  },
);

grantTest(
  "read opens nothing that changes a file",
  { read: ["data"] },
  {
    ...each(
      "no write",
      ...["w", "a", "r+", "rb+", "w+", "a+", "WRONLY", "RDWR", "{RDONLY TRUNC}", "{RDONLY CREAT}"]
        .map((mode) => `open data/a.txt ${mode}`),
    ),
    ...each("no write", "file delete data/a.txt", "file mkdir data/new", "file rename data/a.txt data/b"),
    ...each(
      "no write",
      "file copy data/a.txt data/b",
      "file mtime data/a.txt 0",
      "file attributes data -permissions 0",
    ),
    "open data/a.txt {RDONLY WRONLY}": 'error: illegal access mode "RDONLY WRONLY"',
  },
  (folder) => assertEquals(folder.read("data/a.txt"), "alpha"),
);

grantTest(
  "a path is judged by where it leads",
  { read: ["data"] },
  {
    "cat data/sub/../a.txt": "alpha",
    "cat data/inside": "beta",
    ...each("no read", "cat data/../secret/key", "cat data/none/../../secret/key", "cat data-old/a.txt"),
    ...each("no read", "cat data/outside", "cat data/door/key", "cat data/door/../data-old/a.txt", "glob data/door/*"),
    ...each("no read", "file size data/outside", "cat ~/.profile"),
    "cat data/loop": "error: Cannot follow the path: too many levels of symbolic links",
    "cat data/a.txt\\0": "error: Cannot use the path: it holds a NUL character",
  },
);

grantTest(
  "a grant may name its folder through a link",
  { read: ["shortcut"] },
  { "cat shortcut/a.txt": "alpha", "glob shortcut/sub/*.txt": "shortcut/sub/b.txt", "cat shortcut/outside": "no read" },
);

grantTest(
  "glob lists nothing outside the grant",
  { read: ["data"] },
  {
    "glob data/*/*.txt data/*/key": "data/sub/b.txt",
    "glob -nocomplain data/*/../secret/* data/s*/../../*": "",
    "glob data/{sub,../secret}/*": "no read",
    "glob -directory data ../secret/*": "no read",
    "glob -path data *": "no read",
  },
);

grantTest(
  "write opens creating, changing and deleting",
  { write: ["out"] },
  {
    "put out/new.txt one; put out/new.txt two a": "",
    "file mkdir out/x/y; put out/x/y/z 1; file delete -force out/x out/old.txt": "",
    "file mtime out/new.txt 1000": "1000",
    ...each(
      "no read",
      "cat out/new.txt",
      "open out/new.txt w+",
      "file rename out/new.txt out/b",
      "file copy out/new.txt out/b",
    ),
    ...each("no write", "put new.txt x", "put out/../secret/new x", "put out/dangling x", "put out/door/new x"),
    ...each("no write", "put out-new x", "file mkdir out/door/new", "file delete out/new.txt secret/key"),
    "file delete out/door/key": "no write",
    "file delete -force out/door/ {}": "",
    ...each("no never", "file link out/link ../secret", "file tempfile"),
  },
  (folder) =>
    assertEquals(
      [folder.list("out"), folder.read("out/new.txt")],
      [[...WINDOWS ? [] : ["dangling"], "new.txt"], "onetwo"],
    ),
);

grantTest(
  "copy and rename need read where they read and write where they write",
  { read: ["data", "out"], write: ["out"] },
  {
    "file copy data/a.txt data/sub out; file rename out/a.txt out/sub/moved; cat out/sub/moved": "alpha",
    "file copy -force data/a.txt out/dangling; cat out/dangling": "alpha",
    "file copy data/outside out/link; cat out/link": "no read",
    "file copy secret/key out": "no read",
    ...each(
      "no write",
      "file rename data/a.txt out",
      "file copy data/a.txt out/door",
      "file rename out/old.txt secret",
    ),
  },
);

Deno.test("a grant never exceeds the process's flags", async () => {
  using folder = folderWith(FILES);
  const permissions = { read: ["."], write: true };
  await assertOutcomes(
    { permissions, flags: ["--allow-read=data/sub"], cwd: folder.path },
    { [HELPERS]: "", "cat data/sub/b.txt": "beta", "cat data/a.txt": "no read", "put out/new x": "no write" },
  );
});

Deno.test("--deny flags hold through links, and for whole folders", async () => {
  using folder = folderWith(FILES);
  const flags = ["--allow-read", "--allow-write", "--deny-read=secret/key,data/sub", "--deny-write=out/old.txt"];
  await assertOutcomes(
    { permissions: "inherit", flags, cwd: folder.path },
    portable({
      [HELPERS]: "",
      "cat data/a.txt": "alpha",
      "glob -nocomplain secret/* data/s* data/*/*": "",
      ...each("no read", "cat secret/key", "cat data/outside", "file copy secret copy", "file rename secret moved"),
      ...each("no write", "put out/old.txt x", "file delete -force out", "file copy -force data/a.txt out/old.txt"),
    }),
  );
});

Deno.test("a permission that is revoked is gone at the next use", async () => {
  using folder = folderWith(FILES);
  await assertOutcomes(
    { permissions: { read: ["data"] }, flags: ["--allow-read"], cwd: folder.path },
    { "file size data/a.txt": "5", "revoke read; file size data/a.txt": "no read" },
  );
});

Deno.test("a tilde leads where Tcl takes it", async () => {
  using folder = folderWith(FILES);
  using full = new Tcl();
  const options = {
    permissions: { read: ["data/sub"] },
    flags: ["-A"],
    cwd: folder.path,
    env: { HOME: folder.at("data") },
  };
  const home = full.version.startsWith("8") ? "~" : "[file tildeexpand ~/sub]/..";
  await assertOutcomes(options, {
    [`file size ${home}/sub/b.txt`]: "4",
    [`file size ${home}/a.txt`]: "no read",
    "file dirname ~": ".",
  });
});

Deno.test("the files that expose the process need every permission", lacksOnWindows("/proc"), () => {
  using tcl = new Tcl({ permissions: { read: true, write: true } });
  assertRefused(tcl, "open /proc/self/status", "read");
  assertEquals(tcl.eval("close [open /dev/null w]"), "");
});

Deno.test("a refusal names the path as it was given, and who lacks the grant", () => {
  using folder = folderWith(FILES);
  using tcl = new Tcl({ permissions: { read: [folder.at("data")] } });
  const path = folder.at(WINDOWS ? "data/../secret/key" : "data/outside");
  const error = assertRefused(tcl, `open {${path}}`, "read");
  assertEquals(error.message, `Cannot read "${path}": the sandbox has no read permission for it`);
  assertEquals(tcl.eval(`try {open {${path}}} trap {DENO NOTCAPABLE} {} {string cat trapped}`), "trapped");
});

Deno.test("glob and file give what full Tcl gives", () => {
  using folder = folderWith(FILES);
  using full = new Tcl();
  using tcl = new Tcl({ permissions: { read: [folder.path] } });
  const globs = [
    "$d/*",
    "$d/.h*",
    "$d/*/",
    "$d/{a.txt,sub/{b,x}.*}",
    "[file join $d sub {c \\{1\\}.tcl}]",
    "$d/\\[a-b\\].tx?",
    "$d/none",
    "$d/sub",
    "$d/sub/../*.txt",
    "-types d $d/*",
    "-types {f l} -directory $d *",
    "-types f $d/sub",
    "-tails -directory $d */*.txt",
    "-tails -directory $d/ a*",
    "-join -dir $d sub *",
    "-path $d/a .*",
    "-tails -path $d/su *",
  ];
  const scripts = [
    ...globs.map((words) => `lsort [glob -nocomplain ${words}]`),
    ...["dirname", "tail", "rootname", "extension", "nativename", "split"].map((name) => `file ${name} a/b.c/d.e`),
    ...["normalize", "type", "size", "attributes", "isfile"].map((name) =>
      `file ${name} $d/${WINDOWS ? "a.txt" : "sub/../inside"}`
    ),
    "file exists {}",
    "file normalize $d/door/key",
    "list [catch {file size $d/none} message] $message $errorCode",
  ];
  for (const interpreter of [full, tcl]) interpreter.setVar("d", folder.at("data"));
  for (const script of scripts) assertEquals(tcl.evalAs("string", script), full.evalAs("string", script), script);
});

Deno.test("an error in a sourced file names the file and line", () => {
  using folder = folderWith({ "bad.tcl": "\ufeffset a 1\r\nerror oops {} {MY CODE}\r\n" });
  using tcl = new Tcl({ permissions: { read: [folder.path] } });
  const error = assertThrows(() => tcl.call("source", folder.at("bad.tcl")), TclError, "oops");
  assertStringIncludes(error.errorInfo, `(file "${folder.at("bad.tcl")}" line 2)`);
  assertEquals(error.errorCode, ["MY", "CODE"]);
});

Deno.test("a sourced file runs in its caller's frame, and can be suspended", async () => {
  using folder = folderWith({ "wait.tcl": "set local [later]" });
  using tcl = new Tcl({ permissions: { read: [folder.path] } });
  tcl.register("later", () => Promise.resolve("soon"));
  assertEquals(await tcl.callAsync(["apply", "{path} {source $path; set local}", folder.at("wait.tcl")]), "soon");
});

Deno.test("package require finds pure-Tcl packages and modules in granted folders only", async () => {
  const index = (name, body) => `package ifneeded ${name} 1.0 [list ${body}]`;
  using folder = folderWith({
    "lib/greet/pkgIndex.tcl": index("greet", "source [file join $dir greet.tcl]"),
    "lib/greet/greet.tcl": "package provide greet 1.0; proc greet {} {return hello}",
    "lib/native/pkgIndex.tcl": index("native", "load [file join $dir native.so]"),
    "lib/modules/text/wrap-2.1.tm": "proc wrap {} {return wrapped}",
    "other/far/pkgIndex.tcl": index("far", "package provide far 1.0"),
  });
  await assertOutcomes(
    { permissions: { read: ["lib"] }, flags: ["--allow-read"], cwd: folder.path },
    {
      "list [package require greet] [greet]": "1.0 hello",
      "tcl::tm::path add lib/modules; list [package require text::wrap 2] [wrap]": "2.1 wrapped",
      "package require native": "no never",
      "lappend auto_path other; package require far": "error: can't find package far",
      "package require msgcat": "error: can't find package msgcat",
    },
  );
});

Deno.test("Tcl's own packages load where they may be read", () => {
  using tcl = new Tcl({ permissions: { read: true } });
  assertEquals(tcl.eval("package require msgcat; package require http 2; http::formatQuery a b&c"), "a=b%26c");
});
