// `deno run --watch` and its kin, with a program that is saved again and again. DENOTK_SAVES sets how often.

import { assertEquals } from "@std/assert";
import { projectUrl } from "../support/process.ts";
import { until } from "../support/wait.ts";
import { withDesktop } from "./harness.ts";
import { becomes, tool } from "./tools.ts";

const ignore = Deno.build.os !== "linux";

/** A program with a window, a button that says which run it is of, and a script that holds a pipe and a timer. */
const WINDOW = `
  const win = tk.main([tk.button("Press", { width: 30, height: 8, command: () => console.log("pressed", RUN) })], {
    title: "run " + RUN,
  }).show();
  tk.interpreter().register("tick", () => {});
  tk.interpreter().eval("proc again {} {tick; after 20 again}; again; open {|cat} r+");`;

/** What is saved in turn. A run that `fails` must leave no window by the time that the next one shows. */
const PROGRAMS = [
  { source: WINDOW },
  { source: `tk.theme("system"); ${WINDOW} await win.tkwait();` },
  { source: "tk.main([", fails: "error" },
  { source: `${WINDOW} await tk.messageBox({ message: "Open", title: "dialog" });`, also: "dialog" },
  { source: `${WINDOW} setTimeout(() => { throw new Error("failed " + RUN); }, 100);`, fails: "failed" },
  {
    source: `const { ltk } = await import("${
      projectUrl("tk/ltk.ts")
    }"); ltk.wm("title", ".", "run " + RUN); ltk.label();`,
  },
  {
    source: `${WINDOW} tk.interpreter().register("quit", () => Deno.exit()); tk.interpreter().eval("after 100 quit");`,
    fails: "",
    exits: true,
  },
  { source: WINDOW },
];

async function watching(command, env, work) {
  const folder = Deno.makeTempDirSync();
  const save = (run, source) =>
    Deno.writeTextFileSync(
      `${folder}/app.js`,
      `import * as tk from "${projectUrl("mod.ts")}"; const RUN = ${run}; console.log("started", RUN); ${source}`,
    );
  save(0, WINDOW);
  // With a session bus, the theme holds a connection to it.
  Deno.writeTextFileSync(
    `${folder}/bus.conf`,
    `<busconfig><listen>unix:path=${folder}/bus</listen><policy context="default">
      <allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>`,
  );
  const bus = new Deno.Command("dbus-daemon", {
    args: ["--nofork", `--config-file=${folder}/bus.conf`],
    stderr: "null",
  }).spawn();
  const child = new Deno.Command(Deno.env.get("DENOTK_DENO") ?? Deno.execPath(), {
    args: [...command, "--no-config", "--allow-ffi", "--allow-read", `${folder}/app.js`],
    env: { ...env, DBUS_SESSION_BUS_ADDRESS: `unix:path=${folder}/bus` },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  let output = "";
  const collected = [child.stdout, child.stderr].map(async (stream) => {
    for await (const text of stream.pipeThrough(new TextDecoderStream())) output += text;
  });
  try {
    await work({ save, pid: child.pid, output: () => output });
  } catch (cause) {
    throw new Error(`The watcher printed:\n${output}`, { cause });
  } finally {
    for (const each of [child, bus]) {
      try {
        each.kill("SIGKILL");
      } catch { /* It has crashed, which the test has reported. */ }
    }
    await Promise.all([child.status, bus.status, ...collected]);
    Deno.removeSync(folder, { recursive: true });
  }
}

/** The descriptors that Tcl, Tk and this package open. Deno's own files come and go. */
function descriptorsOf(pid) {
  return [...Deno.readDirSync(`/proc/${pid}/fd`)].filter(({ name }) => {
    try {
      return /^(socket:|pipe:|anon_inode:\[eventfd|\/$)/.test(Deno.readLinkSync(`/proc/${pid}/fd/${name}`));
    } catch {
      return false;
    }
  }).length;
}

/** The titles and places of the windows that the window manager lists. One that goes meanwhile has the title "gone". */
async function windowsOf(env) {
  const ids = (await tool("xprop", ["-root", "_NET_CLIENT_LIST"], { env })).match(/0x\w+/g) ?? [];
  return await Promise.all(ids.map(async (id) => {
    const info = await tool("xwininfo", ["-id", id], { env }).catch(() => '"gone"');
    return { title: /"(.*)"/.exec(info)?.[1], at: info.match(/(?<=Absolute upper-left .: +)-?\d+/g) ?? [] };
  }));
}

for (const command of [["run", "--watch"], ["watch"]]) {
  Deno.test(
    `after each save under deno ${command.join(" ")}, one window stands where the last did`,
    { ignore },
    () =>
      withDesktop({}, (env) =>
        watching(command, env, async ({ save, pid, output }) => {
          const windows = () => windowsOf(env);
          const shows = (...titles) => becomes(async () => (await windows()).map(({ title }) => title).sort(), titles);

          await shows("run 0");
          const first = (await windows())[0].at.join();
          await tool("wmctrl", ["-r", "run 0", "-e", "0,100,120,-1,-1"], { env });
          const { at } = await until(async () => (await windows()).find((window) => window.at.join() !== first));
          const press = async (run) => {
            await tool("xdotool", ["mousemove", "180", "200", "click", "1"], { env });
            await until(() => output().includes(`pressed ${run}`));
          };
          await press(0);

          let before;
          const saves = Math.ceil(Number(Deno.env.get("DENOTK_SAVES") ?? 1) / PROGRAMS.length) * PROGRAMS.length;
          for (let run = 1; run <= saves; run++) {
            const { source, fails, also, exits } = PROGRAMS[(run - 1) % PROGRAMS.length];
            // An older Deno ends the watcher too.
            if (exits && Deno.env.has("DENOTK_DENO")) continue;
            const printed = output().length;
            // Deno misses a save that comes just after a start, so it is repeated until it is noticed.
            await until(() => {
              save(run, source);
              return until(() => output().includes("Restarting!", printed), 1000).catch(() => false);
            });
            if (fails !== undefined) {
              await until(() => /Process (failed|finished)|HMR.*(failed|finished)/.test(output().slice(printed)));
              if (fails === "failed") await shows();
              continue;
            }
            await shows(...also ? [also] : [], `run ${run}`);
            await becomes(async () => (await windows()).find(({ title }) => title === `run ${run}`)?.at, at);
            if (source !== WINDOW) continue;
            await press(run);
            before ??= descriptorsOf(pid);
          }
          await until(() => descriptorsOf(pid) <= before).catch(() => assertEquals(descriptorsOf(pid), before));
          const presses = output().match(/pressed \d+/g);
          assertEquals(presses, [...new Set(presses)]);
        })),
  );
}
