// The command line of the compile command.

import { basename, extname, resolve } from "node:path";

/** What `--help` prints. */
export const HELP = `Builds a program into one file that needs neither Deno nor Tcl/Tk where it runs.

Usage: deno run -A tools/compile.ts app.ts [-o FILE] [OPTIONS] [PERMISSION FLAGS]
       deno run -A tools/compile.ts --build-pack -o FILE [--package NAME]

  -o, --output FILE   the file to write (default: the program's name, less its extension)
  --offline           write a self-extracting file around this deno, where deno compile cannot download denort
  --include PATH      bring a file, a folder or a worker's module along (repeatable)
  --package NAME      bring an installed Tcl package along (repeatable)
  --pack FILE         use this runtime pack, and not the installed Tcl/Tk; FILE.sha256 is checked if it exists
  --target TARGET     x86_64-unknown-linux-gnu or aarch64-unknown-linux-gnu; another machine's needs --pack
  --build-pack        write only a runtime pack, and FILE.sha256
  --config FILE, --import-map FILE, --no-check, --unstable-*
                      as for deno compile
  -h, --help          print this

The program gets the permission flags given here (-A, --allow-*, --deny-*, --ignore-*, --no-prompt), and --allow-ffi.`;

/** A parsed command line. Paths are absolute. */
export interface Options {
  /** The main module, or `undefined` where only a pack is to be built. */
  entry?: string;
  output: string;
  offline: boolean;
  includes: string[];
  packages: string[];
  pack?: string;
  target: string;
  /** Flags that decide how modules are resolved and checked. */
  buildFlags: string[];
  /** Flags that the finished program runs with. */
  runFlags: string[];
}

/** A command line that makes no sense. */
export class UsageError extends Error {}

const WITH_VALUE = /^(-o|--output|--include|--package|--pack|--target|--config|--import-map)(?:=(.*))?$/s;
const PERMISSION = /^--((allow|deny)-(read|write|net|env|sys|run|ffi|import)|ignore-(read|env))(=|$)/;
const RUN_SWITCH = /^--(allow-all|no-prompt|unstable-[a-z-]+)$/;
const SHORT: Record<string, string> = { A: "all", R: "read", W: "write", N: "net", E: "env", S: "sys", I: "import" };

/** `-RW=x` as `--allow-read --allow-write=x`. Any other argument stays as it is. */
function spellOut(arg: string): string[] {
  const [, letters, value = ""] = /^-([ARWNESI]+)(=.*)?$/s.exec(arg) ?? [];
  return letters ? [...letters].map((l, at) => `--allow-${SHORT[l]}${at === letters.length - 1 ? value : ""}`) : [arg];
}

/** The flags with plain `--allow-ffi`. Deno refuses any other `--allow-` flag beside `--allow-all`. */
function withFfi(flags: string[]): string[] {
  if (flags.includes("--deny-ffi")) throw new UsageError("Cannot compile with --deny-ffi: Tcl is loaded through FFI");
  const grant = flags.includes("--allow-all") ? "--allow-all" : "--allow-ffi";
  return [grant, ...flags.filter((flag) => !flag.startsWith(grant === "--allow-all" ? "--allow-" : grant))];
}

/** Parses the arguments, and throws a `UsageError` for any that is unknown or contradicts another. */
export function parseOptions(args: string[]): Options {
  const values: Record<string, string[]> = {};
  const switches = new Set<string>();
  const programs = [], runFlags = [];
  for (const rest = [...args]; rest.length > 0;) {
    const arg = rest.shift()!;
    const [, name, attached] = WITH_VALUE.exec(arg) ?? [];
    const flags = spellOut(arg);
    if (name) {
      const value = attached ?? (rest[0]?.startsWith("-") ? "" : rest.shift());
      if (!value) throw new UsageError(`Cannot compile: ${name} needs a value`);
      (values[name === "-o" ? "--output" : name] ??= []).push(value);
    } else if (["--offline", "--build-pack", "--no-check"].includes(arg)) switches.add(arg);
    else if (flags.every((flag) => PERMISSION.test(flag) || RUN_SWITCH.test(flag))) runFlags.push(...flags);
    else if (arg.startsWith("-")) throw new UsageError(`Cannot compile: there is no option ${arg}`);
    else programs.push(arg);
  }

  const last = (name: string) => values[name]?.at(-1);
  const packOnly = switches.has("--build-pack");
  if (packOnly && (programs.length > 0 || !last("--output") || last("--pack") || last("--include"))) {
    throw new UsageError("Cannot build a pack: --build-pack needs -o FILE, and takes no program, --pack or --include");
  }
  if (!packOnly && programs.length !== 1) {
    throw new UsageError(`Cannot compile: one program is needed, not ${programs.join(", ") || "none"}`);
  }
  if (last("--pack") && last("--package")) {
    throw new UsageError("Cannot add --package to a finished --pack: give it to --build-pack");
  }
  const target = last("--target") ?? Deno.build.target;
  if (target !== Deno.build.target && switches.has("--offline")) {
    throw new UsageError(`Cannot compile for ${target} with --offline: it copies this deno, for ${Deno.build.target}`);
  }

  const paths = ["--config", "--import-map"].flatMap((name) => last(name) ? [name, resolve(last(name)!)] : []);
  return {
    entry: packOnly ? undefined : resolve(programs[0]),
    output: resolve(last("--output") ?? basename(programs[0], extname(programs[0]))),
    offline: switches.has("--offline"),
    includes: values["--include"]?.map((path) => resolve(path)) ?? [],
    packages: values["--package"] ?? [],
    pack: last("--pack") && resolve(last("--pack")!),
    target,
    buildFlags: [...paths, switches.has("--no-check") ? "--no-check" : "--check"],
    runFlags: withFfi(runFlags),
  };
}
