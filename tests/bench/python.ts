// The peer: Python's tkinter.

let python;

/** The system's own Python comes first: it is built with profile-guided optimisation, and needs no version manager. */
export function findPython() {
  for (const command of [Deno.env.get("PYTHON"), "/usr/bin/python3", "python3"].filter(Boolean)) {
    try {
      const { success, stdout } = new Deno.Command(command, {
        args: ["-c", "import sys, tkinter; print(sys.executable, sys.version.split()[0])"],
      }).outputSync();
      const [path, version] = new TextDecoder().decode(stdout).trim().split(" ");
      if (success) return { path, version };
    } catch { /* It is not installed. */ }
  }
  throw new Error("Cannot run the benchmark: no Python with tkinter was found. Install python3-tk, or set PYTHON.");
}

/** Starts a Python program beside this file. */
export function startPython(file) {
  python ??= findPython();
  const args = [new URL(file, import.meta.url).pathname];
  return new Deno.Command(python.path, { args, stdin: "piped", stdout: "piped" }).spawn();
}
