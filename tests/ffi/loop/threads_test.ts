import { assertEquals, assertMatch } from "@std/assert";
import { outputOf, projectUrl } from "../../support/process.ts";
import { lacksOnWindows } from "../../support/platform.ts";

const FLAGS = { flags: ["--allow-ffi", "--allow-read"], timeout: 180_000 };

/** Source that defines `start(body)`, which runs `body` in a Worker and resolves to that and its first message. */
const START = `
  function start(body) {
    const source = 'import * as tk from "${projectUrl("mod.ts")}"; const { Tcl } = tk;' + body;
    const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })), { type: "module" });
    return new Promise((resolve) => worker.onmessage = ({ data }) => resolve({ worker, data }));
  }`;

Deno.test("interpreters in several Workers work at once, each with its own values, callbacks and timers", async () => {
  const output = await outputOf(
    `${START}
    const work = (id) => \`
      let total = 0;
      for (let round = 0; round < 10; round++) {
        using tcl = new Tcl();
        tcl.register("add", (n) => total += n);
        for (let i = 0; i < 2000; i++) tcl.call("add", \${id});
        await tcl.evalAsync("after 1 {set done 1}; vwait done");
      }
      postMessage(total);
      close();\`;
    using own = new Tcl();
    const results = await Promise.all([1, 2, 3, 4].map((id) => start(work(id))));
    console.log(results.map(({ data }) => data).join(), await own.evalAsync("after 1; expr 7"));`,
    FLAGS,
  );
  assertEquals(output, "20000,40000,60000,80000 7\n");
});

Deno.test("several Workers can each have a window", async () => {
  const output = await outputOf(
    `${START}
    const work = (left) => "const left = " + left + ";" + \`
      const label = tk.ttk.label("waiting");
      const win = tk.main([label]);
      // A window that another covers may never be drawn.
      win.geometry("+" + left + "+0");
      await new Promise((resolve) => (label.bind("<Expose>", resolve), win.show()));
      label.text = "drawn";
      postMessage(label.text);
      win.destroy();
      close();\`;
    console.log((await Promise.all([0, 200, 400].map(work).map(start))).map(({ data }) => data).join());`,
    FLAGS,
  );
  assertEquals(output, "drawn,drawn,drawn\n");
});

const WAITS = {
  "on a timer": 'const tcl = new Tcl(); tcl.evalAsync("after 100000"); postMessage(0);',
  "on a pipe": `const tcl = new Tcl(); tcl.evalAsync("fileevent [lindex [chan pipe] 0] readable list; vwait never");
    setTimeout(() => postMessage(0), 20);`,
  "on its window": 'tk.main([tk.label("x")]).show().bind("<Expose>", () => postMessage(0));',
  "in the middle of its callbacks": `const tcl = new Tcl(); tcl.register("tick", () => {});
    setInterval(() => tcl.eval("for {set i 0} {$i < 100000} {incr i} tick")); setTimeout(() => postMessage(0));`,
};

for (const [where, body] of Object.entries(WAITS)) {
  Deno.test(`a Worker that is terminated ${where} does no harm`, async () => {
    const output = await outputOf(
      `${START}
      using own = new Tcl();
      for (let i = 0; i < 3; i++) {
        (await start(${JSON.stringify(body)})).worker.terminate();
        await own.evalAsync("after 30");
      }
      const { worker, data } = await start('postMessage(new Tcl().eval("expr {6 * 7}"))');
      worker.terminate();
      console.log(data, own.eval("expr 7"));`,
      FLAGS,
    );
    assertEquals(output, "42 7\n");
  });
}

Deno.test(
  "a Worker that ends after closing its interpreters leaves no connection behind",
  lacksOnWindows("/proc"),
  async () => {
    const output = await outputOf(
      `${START}
    // X connections and Tcl 9's notifier. Deno keeps a few of its own, and pipes until it collects garbage.
    const count = () => [...Deno.readDirSync("/proc/self/fd")].filter(({ name }) => {
      try { return /^(socket|anon_inode):/.test(Deno.readLinkSync("/proc/self/fd/" + name)); } catch {}
    }).length;
    const before = count();
    for (let i = 0; i < 12; i++) {
      await start('const win = tk.main([]).show(); await tk.interpreter().evalAsync("after 1"); win.destroy(); postMessage(0); close();');
    }
    for (let i = 0; i < 2000 && count() - before >= 8; i++) await new Promise((resolve) => setTimeout(resolve, 5));
    console.log(count() - before < 8);`,
      { ...FLAGS, flags: ["-A"] },
    );
    assertEquals(output, "true\n");
  },
);

/** What `deno test` prints for files with this source. */
async function testFiles(count, source, flags = []) {
  const folder = await Deno.makeTempDir();
  try {
    for (let file = 0; file < count; file++) {
      await Deno.writeTextFile(`${folder}/${file}_test.js`, `import * as tk from "${projectUrl("mod.ts")}"; ${source}`);
    }
    const { stdout } = await new Deno.Command(Deno.execPath(), {
      args: ["test", "--no-config", "--no-check", "--allow-ffi", ...flags, folder],
      env: { NO_COLOR: "1", DENO_JOBS: "3" },
      signal: AbortSignal.timeout(180_000),
    }).output();
    return new TextDecoder().decode(stdout);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

Deno.test("an interpreter that one test file leaves open is not served by the next on its thread", async () => {
  const output = await testFiles(
    6,
    `
    const tcl = new tk.Tcl();
    tcl.setVar("mine", tcl.setVar("env(LATEST)", import.meta.url));
    tcl.eval("proc again {} {if {$::env(LATEST) ne $::mine} {puts stale} else {after 1 again}}; again");
    Deno.test("waits", () => tcl.evalAsync("after 30"));`,
  );
  assertEquals(output.includes("stale"), false);
  assertMatch(output, /ok \| 6 passed \| 0 failed/);
});

Deno.test("test files that use Tcl and Tk pass under deno test --parallel, with the leak checks on", async () => {
  const output = await testFiles(
    6,
    `
    for (let i = 0; i < 3; i++) {
      Deno.test({ name: "window " + i, sanitizeOps: true, sanitizeResources: true }, async () => {
        using win = tk.main([tk.label("x")]).show();
        if (await tk.interpreter().evalAsync("after 20; expr 7") !== 7) throw new Error("wrong result");
      });
    }`,
    ["--parallel"],
  );
  assertMatch(output, /ok \| 18 passed \| 0 failed/);
});

Deno.test("an interpreter that is dropped unclosed does no harm", async () => {
  const output = await outputOf(
    `
    let ticks = 0;
    for (let i = 0; i < 20; i++) {
      const tcl = new Tcl();
      tcl.register("tick", () => void ticks++);
      tcl.eval("after 10 tick; after 100000 tick");
    }
    gc();
    while (ticks < 20) await new Promise((resolve) => setTimeout(() => resolve(gc()), 5));
    console.log(ticks);`,
    { flags: ["--allow-ffi", "--v8-flags=--expose-gc"] },
  );
  assertEquals(output, "20\n");
});
