// The handler of URLs is a program of the test's own, which writes its arguments down. Nothing is connected to.

import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { existsSync } from "node:fs";
import * as tk from "../../../mod.ts";
import { scratch } from "../../ffi/pack/support.ts";
import { ONLY_ON_WINDOWS } from "../../support/platform.ts";
import { outputOf } from "../../support/process.ts";
import { until } from "../../support/wait.ts";

const ONLY_ON_LINUX = { ignore: Deno.build.os !== "linux" };
const TRICKY = "https://localhost/a b?q=$(id);&r=%41#'x'", SENT = "https://localhost/a%20b?q=$(id);&r=%41#%27x%27";
const attempt = (url) => `await tk.openUrl(${JSON.stringify(url)}).catch((error) => console.log(error.message));`;

Deno.test("only http, https and mailto are opened", async () => {
  for (const url of ["file:///etc/passwd", "javascript:1", "ms-settings:", "--help", "example.com", "", 7]) {
    await assertRejects(() => tk.openUrl(url), TypeError, "an http:, https: or mailto: URL is needed");
  }
});

Deno.test("xdg-open gives the URL to the user's handler as one argument", ONLY_ON_LINUX, async () => {
  const folder = Deno.makeTempDirSync();
  try {
    Deno.mkdirSync(`${folder}/applications`);
    Deno.writeTextFileSync(`${folder}/handler`, `#!/bin/sh\nprintf '%s\\n' "$@" >>${folder}/seen\n`, { mode: 0o755 });
    Deno.writeTextFileSync(
      `${folder}/applications/own.desktop`,
      `[Desktop Entry]\nType=Application\nName=Own\nExec=${folder}/handler %u\n`,
    );
    const schemes = ["https", "mailto"].map((scheme) => `x-scheme-handler/${scheme}=own.desktop\n`).join("");
    Deno.writeTextFileSync(`${folder}/mimeapps.list`, `[Default Applications]\n${schemes}`);
    const env = { XDG_DATA_HOME: folder, XDG_CONFIG_HOME: folder, XDG_CURRENT_DESKTOP: "X-Generic", BROWSER: "false" };
    assertEquals(await outputOf(attempt(TRICKY) + attempt("mailto:a@localhost"), { env }), "");
    await until(() => existsSync(`${folder}/seen`) && Deno.readTextFileSync(`${folder}/seen`).includes("mailto"));
    assertEquals(Deno.readTextFileSync(`${folder}/seen`), `${SENT}\nmailto:a@localhost\n`);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});

Deno.test("an opener that fails, or the lack of one, is an error", ONLY_ON_LINUX, async () => {
  using folder = scratch();
  const env = { PATH: folder.path };
  assertStringIncludes(await outputOf(attempt(TRICKY), { env }), "neither xdg-open nor gio is installed");
  Deno.writeTextFileSync(folder.at("xdg-open"), "#!/bin/sh\nexit 3\n", { mode: 0o755 });
  assertStringIncludes(
    await outputOf(attempt(TRICKY), { env }),
    "xdg-open found no program for it, or could not start that (status 3)",
  );
});

// It changes the user's mail program, so it runs only in the Windows that each run under Wine has to itself.
const UNDER_WINE = { ignore: ONLY_ON_WINDOWS.ignore || !existsSync("C:/windows/system32/winecfg.exe") };

Deno.test("Windows gives the URL to the program in its registry", UNDER_WINE, async ({ name }) => {
  using folder = scratch();
  using tcl = new tk.Tcl();
  Deno.writeTextFileSync(
    folder.at("handler.js"),
    `Deno.writeTextFileSync(${JSON.stringify(folder.at("seen"))}, Deno.args.join("|"));`,
  );
  const key = "HKEY_CLASSES_ROOT\\mailto\\shell\\open";
  tcl.eval("package require registry");
  tcl.call("registry", "delete", key);
  tcl.call(
    "registry",
    "set",
    `${key}\\command`,
    "",
    `"${Deno.execPath()}" run -A --no-config "${folder.at("handler.js")}" "%1"`,
  );
  await tk.openUrl('mailto:"a b"@localhost?subject=x&body=y');
  const seen = await until(() => existsSync(folder.at("seen")) && Deno.readTextFileSync(folder.at("seen")), 60_000);
  assertEquals(seen, "mailto:%22a%20b%22@localhost?subject=x&body=y", name);
});
