import { assertEquals } from "@std/assert";
import { projectUrl } from "../support/process.ts";
import { withDesktop } from "./harness.ts";

const NOBODY = 65534;

/**
 * Types a dead key and a letter, and prints the result and what a child process inherits. Xlib keeps no cache for root,
 * so root becomes another user once Deno has loaded the modules.
 */
const PROGRAM = `
  import * as tk from "${projectUrl("mod.ts")}";
  if (Deno.uid() === 0) {
    const id = { parameters: ["u32"], result: "i32" };
    const { setgid, setuid } = Deno.dlopen("libc.so.6", { setgid: id, setuid: id }).symbols;
    setgid(${NOBODY}), setuid(${NOBODY});
  }
  const entry = tk.entry();
  tk.main([entry]).show();
  const tcl = tk.interpreter();
  tcl.setVar("w", entry.path);
  await tcl.evalAsync(\`
    while {[focus] ne $w} {focus -force $w; after 10}
    exec xdotool key dead_acute e
    while {[$w get] eq ""} {after 10}\`);
  console.log(entry.current, tcl.evalAs("string", "exec sh -c {echo \${XCOMPOSECACHE-unset}}"));
  tk.exit();`;

Deno.test("Xlib's Compose table is cached in a private folder, and dead keys work", {
  ignore: Deno.build.os !== "linux",
}, () =>
  withDesktop({ layout: ["de"] }, async (env) => {
    const home = Deno.makeTempDirSync();
    const folder = `${home}/.cache/denotk-compose`;
    const denoCache = Deno.env.get("DENO_DIR") ?? `${Deno.env.get("HOME")}/.cache/deno`;
    async function run(more) {
      const { stdout, stderr } = await new Deno.Command(Deno.execPath(), {
        args: ["eval", "--no-config", PROGRAM],
        env: { ...env, HOME: home, XDG_CACHE_HOME: "", DENO_DIR: denoCache, ...more },
        signal: AbortSignal.timeout(60_000),
      }).output();
      return [
        new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr),
        [...Deno.readDirSync(folder)].length,
      ];
    }
    try {
      if (Deno.uid() === 0) Deno.chownSync(home, NOBODY, NOBODY);
      assertEquals(await run(), ["é unset\n", 1]);
      assertEquals(Deno.statSync(folder).mode & 0o777, 0o700);
      assertEquals(await run(), ["é unset\n", 1], "from the cache");

      for (const { name } of [...Deno.readDirSync(folder)]) Deno.removeSync(`${folder}/${name}`);
      assertEquals(await run({ XCOMPOSECACHE: home }), [`é ${home}\n`, 0], "the user's own setting");
      Deno.chmodSync(folder, 0o777);
      assertEquals(await run(), ["é unset\n", 0], "a folder that others can write to");
    } finally {
      Deno.removeSync(home, { recursive: true });
    }
  }));
