// The command line of the compile command.

import { basename, extname, resolve } from "node:path";

/** What `--help` prints. */
export const HELP = `Builds a program into one file that needs neither Deno nor Tcl/Tk where it runs.

Usage: deno run -A tools/compile.ts app.ts [-o FILE] [OPTIONS] [PERMISSION FLAGS]
       deno run -A tools/compile.ts --build-pack -o FILE [--package NAME]

  -o, --output FILE   the file to write (default: the program's name); a name that ends in .deb makes a Debian package
  --name NAME         what the application is called in menus, title bars and Explorer
  --icon FILE         its icon: a square PNG, best 256 pixels wide
  --app-version V     its version, such as 1.2.0
  --include PATH      bring a file, a folder or a worker's module along (repeatable)
  --package NAME      bring an installed Tcl package along (repeatable)
  --target TARGET     x86_64-unknown-linux-gnu, aarch64-unknown-linux-gnu or x86_64-pc-windows-msvc; Tcl/Tk then comes
                      from the npm package @denotk/runtime-OS-ARCH, or from --pack
  --pack FILE         use this runtime pack, and not the installed Tcl/Tk; FILE.sha256 is checked if it exists
  --offline           write a self-extracting file around deno, where deno compile cannot download denort
  --deno FILE         the target's deno, for --offline (default: this one, or the target's npm package @deno/OS-ARCH)
  --build-pack        write only a runtime pack, and FILE.sha256
  --config FILE, --import-map FILE, --no-check, --unstable-*
                      as for deno compile
  -h, --help          print this

The program gets the permission flags given here (-A, --allow-*, --deny-*, --ignore-*, --no-prompt), and --allow-ffi.`;

/** A parsed command line. Paths are absolute. */
export interface BuildOptions {
  /** The main module, or `undefined` where only a pack is to be built. */
  entry?: string;
  output: string;
  offline: boolean;
  includes: string[];
  packages: string[];
  pack?: string;
  target: string;
  /** Whether `--target` was given. */
  namesTarget: boolean;
  /** The Deno to bring along, if one was named. */
  deno?: string;
  name?: string;
  icon?: string;
  appVersion?: string;
  /** Flags that decide how modules are resolved and checked. */
  buildFlags: string[];
  /** Flags that the finished program runs with. */
  runFlags: string[];
}

/** A command line that makes no sense. */
export class UsageError extends Error {}

const WITH_VALUE =
  /^(-o|--output|--include|--package|--pack|--target|--config|--import-map|--deno|--name|--icon|--app-version)(?:=(.*))?$/s;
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

function checkIdentity(name: string | undefined, version: string | undefined): void {
  if (name !== undefined && !/^(?=.*\S)\P{Cc}{1,200}$/u.test(name)) {
    throw new UsageError("Cannot use --name: it must be one line, of at most 200 characters");
  }
  if (version === undefined) return;
  const [, numbers] = /^(\d+(?:\.\d+){0,3})(?:[-+~][a-z\d.+~-]{1,50})?$/i.exec(version) ?? [];
  // Windows keeps each number in 16 bits.
  if (numbers?.split(".").every((number) => Number(number) < 2 ** 16)) return;
  throw new UsageError(
    `Cannot use the version "${version}": it must be one to four numbers below 65536, as in 1.2.0 or 1.2.0-beta`,
  );
}

/** Windows runs only a file whose name ends in `.exe`. */
function programPath(output: string, target: string): string {
  if (!target.includes("windows") || /\.exe$/i.test(output)) return resolve(output);
  if (output.endsWith(".deb")) {
    throw new UsageError(`Cannot write ${output} for Windows: a .deb is a package for Linux`);
  }
  return resolve(`${output}.exe`);
}

/** Parses the arguments, and throws a `UsageError` for any that is unknown or contradicts another. */
export function parseOptions(args: string[]): BuildOptions {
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
  if (last("--deno") && !switches.has("--offline")) {
    throw new UsageError("Cannot use --deno without --offline: deno compile brings a runtime of its own");
  }
  checkIdentity(last("--name"), last("--app-version"));

  const output = last("--output") ?? basename(programs[0], extname(programs[0]));
  const paths = ["--config", "--import-map"].flatMap((name) => last(name) ? [name, resolve(last(name)!)] : []);
  return {
    entry: packOnly ? undefined : resolve(programs[0]),
    output: packOnly ? resolve(output) : programPath(output, target),
    offline: switches.has("--offline"),
    includes: values["--include"]?.map((path) => resolve(path)) ?? [],
    packages: values["--package"] ?? [],
    pack: last("--pack") && resolve(last("--pack")!),
    target,
    namesTarget: "--target" in values,
    deno: last("--deno") && resolve(last("--deno")!),
    name: last("--name")?.trim(),
    icon: last("--icon") && resolve(last("--icon")!),
    appVersion: last("--app-version"),
    buildFlags: [...paths, switches.has("--no-check") ? "--no-check" : "--check"],
    runFlags: withFfi(runFlags),
  };
}
