// What the launchers of `--offline` share: the program that they unpack, and how they start Deno on it.

import type { ArchiveEntry } from "../../ffi/pack/archive.ts";

/** What a self-extracting file runs. */
export interface Launched {
  entries: ArchiveEntry[];
  /** The paths of the entry to load first, and of the main module. */
  preload: string;
  main: string;
  flags: string[];
  /** A folder among the entries that the program may read, whatever `flags` say. */
  readable?: string;
}

/** Deno's arguments, up to the paths. The program reads no configuration from where it is started. */
export function denoArguments(flags: string[]): string[] {
  return ["run", "--no-config", "--no-lock", "--no-remote", "--no-npm", ...flags];
}

/** Whether the flags let it read every file. Deno then refuses a flag that names some. */
export function mayReadAll(flags: string[]): boolean {
  return flags.includes("--allow-all") || flags.includes("--allow-read");
}
