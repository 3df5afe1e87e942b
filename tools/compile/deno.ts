// Running this Deno's own subcommands.

import { stripVTControlCharacters } from "node:util";

/** Runs `deno ARGS` in `cwd`. If it fails, throws an error that ends in what it printed. */
export async function runDeno(action: string, args: string[], cwd: string): Promise<void> {
  const env = { NO_COLOR: "1", RUST_BACKTRACE: "0", DENO_NO_UPDATE_CHECK: "1" };
  const { success, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd, env }).output();
  if (success) return;
  const printed = stripVTControlCharacters(new TextDecoder().decode(stderr)).trim();
  throw new Error(`Cannot ${action}: deno ${args[0]} failed\n${printed}`);
}
