// Copies the Tcl/Tk under test into the layout of each installer, on a machine that seems to have no other.

import { assertEquals, assertMatch } from "@std/assert";
import { dirname, join } from "@std/path";
import { cpSync } from "node:fs";
import { loadTcl } from "../../../ffi/sys/load.ts";
import { Tcl } from "../../../mod.ts";
import { ONLY_ON_WINDOWS, tclPath } from "../../support/platform.ts";
import { outputOf } from "../../support/process.ts";

const REPORT =
  `try { console.log(tk.interpreter().eval("file dirname $tk_library")); } catch (e) { console.log(e.message); }`;

function test(name, body) {
  Deno.test(name, ONLY_ON_WINDOWS, async () => {
    const root = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "installs é " }));
    using tcl = new Tcl();
    const [bin, lib] = [dirname(loadTcl().path), tcl.evalAs("string", "file dirname [info library]")];
    const install = (dlls, scripts) => {
      Deno.mkdirSync(join(root, dlls), { recursive: true });
      for (const { name } of Deno.readDirSync(bin)) {
        if (/^(tcl|tk|zlib).*\.dll$/.test(name)) Deno.copyFileSync(join(bin, name), join(root, dlls, name));
      }
      // Time zones and translations are most of the files, and Tk starts without them.
      const filter = (path) => !/tzdata|msgs|demos|images/.test(path);
      for (const name of ["tcl8", "tcl8.6", "tk8.6"]) {
        cpSync(join(lib, name), join(root, scripts, name), { recursive: true, filter });
      }
      return `${tclPath(join(root, scripts))}\n`;
    };
    const bare = { PATH: "", LOCALAPPDATA: join(root, "Local") };
    // Windows sets these two afresh for each new process.
    const start = `Deno.env.set("ProgramFiles", ${
      JSON.stringify(join(root, "Programs"))
    }); Deno.env.set("SystemDrive", "Q:");`;
    const found = (env, cwd) =>
      outputOf(start + REPORT, { env: { ...bare, ...env }, cwd, flags: ["--allow-ffi", "--allow-env"] });
    try {
      await body({ root, tcl, install, found });
    } finally {
      Deno.removeSync(root, { recursive: true });
    }
  });
}

test("Magicsplat's installation for one user is found", async ({ install, found }) => {
  const scripts = install("Local/Apps/Tcl86/bin", "Local/Apps/Tcl86/lib");
  assertEquals(await found(), scripts);
});

test("Git for Windows' Tcl is found", async ({ install, found }) => {
  const scripts = install("Programs/Git/mingw64/bin", "Programs/Git/mingw64/lib");
  assertEquals(await found(), scripts);
});

test("Python's Tcl is found through PATH or the registry, with its scripts", async ({ root, tcl, install, found }) => {
  const scripts = install("Python/DLLs", "Python/tcl");
  assertEquals(await found({ PATH: join(root, "Python") }), scripts);
  const key = "HKEY_CURRENT_USER\\Software\\Python\\PythonCore\\3.999";
  tcl.eval("package require registry");
  tcl.call("registry", "set", `${key}\\InstallPath`, "", join(root, "Python"));
  try {
    assertEquals(await found(), scripts);
  } finally {
    tcl.call("registry", "delete", key);
  }
});

test("a DLL in the working folder is not loaded", async ({ root, install, found }) => {
  const planted = install("bin", "lib");
  const printed = await found({ PATH: ".;" }, join(root, "bin"));
  assertEquals(printed === planted, false);
  // Unless the registry names a Tcl, none is found.
  assertMatch(printed, /^Cannot load Tcl: .*\n {2}C:.*\.dll: [^\r\n]+\n.*winget install|^\w:\//);
});
