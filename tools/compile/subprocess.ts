// Running the programs that a build needs.

import { stripVTControlCharacters } from "node:util";

/** Runs a program in `cwd`. If it fails, throws an error that ends in what it printed. */
export async function runProgram(action: string, program: string, args: string[], cwd: string): Promise<void> {
  const env = { NO_COLOR: "1", RUST_BACKTRACE: "0", DENO_NO_UPDATE_CHECK: "1", LC_ALL: "C.UTF-8" };
  const { success, stderr } = await new Deno.Command(program, { args, cwd, env }).output();
  if (success) return;
  const printed = stripVTControlCharacters(new TextDecoder().decode(stderr)).trim();
  throw new Error(`Cannot ${action}: ${program === Deno.execPath() ? `deno ${args[0]}` : program} failed\n${printed}`);
}

/** Runs one of this Deno's own subcommands. */
export function runDeno(action: string, args: string[], cwd: string): Promise<void> {
  return runProgram(action, Deno.execPath(), args, cwd);
}
