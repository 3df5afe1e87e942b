// The peer: Python's tkinter, in a process that stays up.

import { linesOf } from "./measure.ts";

/** The system's own Python comes first: it is built with profile-guided optimisation, and needs no version manager. */
export function findPython() {
  for (const python of [Deno.env.get("PYTHON"), "/usr/bin/python3", "python3"].filter(Boolean)) {
    try {
      const { success, stdout } = new Deno.Command(python, {
        args: ["-c", "import sys, tkinter; print(sys.executable, sys.version.split()[0])"],
      }).outputSync();
      const [path, version] = new TextDecoder().decode(stdout).trim().split(" ");
      if (success) return { path, version };
    } catch { /* It is not installed. */ }
  }
  throw new Error("Cannot run the benchmark: no Python with tkinter was found. Install python3-tk, or set PYTHON.");
}

export function startPeer() {
  const args = [new URL("peer.py", import.meta.url).pathname];
  const child = new Deno.Command(findPython().path, { args, stdin: "piped", stdout: "piped" }).spawn();
  const [requests, answers] = [child.stdin.getWriter(), linesOf(child)];
  return {
    /** Gives `[milliseconds, proof]`. */
    async run(name, count) {
      await requests.write(new TextEncoder().encode(`${JSON.stringify([name, count])}\n`));
      return JSON.parse((await answers.next()).value);
    },
    async [Symbol.asyncDispose]() {
      await requests.close();
      await child.status;
    },
  };
}
