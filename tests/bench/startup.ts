// From the start of a process until its first window is drawn, with warm caches: from a clone, and from the tarball.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { projectUrl } from "../support/process.ts";
import { median, printTable, short, summary, whenDrawn } from "./measure.ts";
import { findPython } from "./python.ts";

const WARM_UP = 3;
const ROUNDS = Number(Deno.env.get("DENOTK_ROUNDS") ?? 41);
const NOBODY = 65534;

const folder = Deno.makeTempDirSync();
const python = findPython().path;

function outputOf(command, ...args) {
  const { success, stderr } = new Deno.Command(command, { args }).outputSync();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
}

const offline = Deno.env.get("DENOTK_OFFLINE") === "1"
  ? ["--import-map", projectUrl("tests/offline/import_map.json")]
  : [];
outputOf(Deno.execPath(), "run", "-A", ...offline, projectUrl("tools/package.ts"), join(folder, "package.tgz"));
outputOf("tar", "-xf", join(folder, "package.tgz"), "-C", folder);

// Xlib keeps no cache of its Compose table for root, so root measures as another user, who must be able to read Deno.
const user = Deno.uid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
if (user.uid) Deno.chownSync(folder, NOBODY, NOBODY);

function start(command, ...args) {
  const env = { HOME: folder, XDG_CACHE_HOME: join(folder, "cache"), DENO_DIR: join(folder, "deno"), LANG: "C.UTF-8" };
  return new Deno.Command(command, { args, env, cwd: folder, stdin: "piped", stdout: "piped", ...user }).spawn();
}

let copies = 0;

/** Starts a program of programs/ that imports the package from `entry`. */
function withDeno(program, entry = "", ...args) {
  const source = Deno.readTextFileSync(new URL(`programs/${program}`, import.meta.url));
  const file = join(folder, `${++copies}_${program}`);
  Deno.writeTextFileSync(file, source.replace("../../../mod.ts", entry));
  return () => start(Deno.execPath(), "run", "--no-config", "--allow-ffi", file, ...args);
}

const [clone, tarball] = [projectUrl("mod.ts"), pathToFileURL(join(folder, "package/mod.js")).href];
const WAYS = {
  "tkinter": () => start(python, new URL("programs/window.py", import.meta.url).pathname),
  "denotk, from the tarball": withDeno("window.ts", tarball),
  "denotk, from the tarball, themed": withDeno("window.ts", tarball, "themed"),
  "denotk, from a clone": withDeno("window.ts", clone),
  "A bare FFI script": withDeno("raw_window.ts"),
  "Deno with no window": withDeno("bare.ts"),
};

const samples = Object.values(WAYS).map(() => ({ times: [], megabytes: [] }));
try {
  for (let round = -WARM_UP; round < ROUNDS; round++) {
    for (const [i, way] of Object.values(WAYS).entries()) {
      const started = performance.now();
      const [ms, status] = await whenDrawn(
        way(),
        ({ pid }) => [performance.now() - started, Deno.readTextFileSync(`/proc/${pid}/status`)],
      );
      if (round < 0) continue;
      samples[i].times.push(ms);
      samples[i].megabytes.push(/VmRSS:\s*(\d+)/.exec(status)[1] / 1024);
    }
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}

printTable(
  `Process start to first window drawn (medians of ${ROUNDS})`,
  ["Program", "ms", "Times as fast as tkinter", "Resident MB"],
  Object.keys(WAYS).map((name, i) => {
    const { times, megabytes } = samples[i];
    const ratio = median(times.map((ms, round) => samples[0].times[round] / ms));
    return [name, summary(times), short(ratio), short(median(megabytes))];
  }),
);
