// The self-extracting file of `--offline` for Linux: a shell script, followed by the archives that it unpacks into the cache.

import { denoArguments, type Launched, mayReadAll } from "./launched.ts";
import { type ArchiveEntry, type Bytes, writeArchive } from "../../ffi/pack/archive.ts";
import { sha256Of } from "../../ffi/pack/format.ts";

/** An empty file in each archive. All have the same date, so a file that is newer than it has been written to. */
const STAMP = ".stamp";

/**
 * A warm start uses only the shell's built-in commands, so it starts no process but Deno. The cache folders are those
 * of ffi/pack/linux_files.ts. Every name has a prefix, since a variable of the user's would be changed for the program too.
 */
const FUNCTIONS = `
# Sets denotk_folder to the first cache folder's entry for which the command succeeds.
denotk_search() {
  for denotk_cache in "\${XDG_CACHE_HOME:+$XDG_CACHE_HOME/denotk}" "\${HOME:+$HOME/.cache/denotk}" \\
    "\${TMPDIR:+$TMPDIR/denotk-}" /tmp/denotk- /var/tmp/denotk-; do
    # Deno takes a comma in a permission's path for a separator.
    case $denotk_cache in *,* | [!/]* | "") continue ;; *-) denotk_cache=$denotk_cache$(id -u) ;; esac
    denotk_folder=$denotk_cache/$denotk_name
    "$@" && return
  done
  return 1
}
denotk_mine() { [ -d "$1" ] && [ ! -L "$1" ] && [ -O "$1" ]; }
denotk_intact() {
  denotk_mine "$denotk_cache" && denotk_mine "$denotk_folder" || return
  # This dates the entry, so that no other program removes it as old before Deno has locked it.
  [ ! -w "$denotk_folder.used" ] || true >"$denotk_folder.used"
  [ -f "$denotk_folder/${STAMP}" ] || return
  for denotk_file; do
    denotk_file=$denotk_folder/$denotk_file
    [ -s "$denotk_file" ] && [ -r "$denotk_file" ] && [ ! "$denotk_file" -nt "$denotk_folder/${STAMP}" ] || return
  done
  [ "$1" != deno ] || [ -x "$denotk_folder/deno" ]
}
denotk_archive() { tail -c "+$denotk_start" <"$0" | head -c "$denotk_length"; }
denotk_unpack() (
  umask 077
  mkdir -p "$denotk_cache" && denotk_mine "$denotk_cache" && chmod 700 "$denotk_cache" || exit
  exec 9>>"$denotk_cache/lock"
  # No file may run on a noexec mount.
  chmod 700 "$denotk_cache/lock" && [ -x "$denotk_cache/lock" ] || exit
  # While the lock is held, anything half unpacked is from a start that died.
  flock 9 && rm -rf "$denotk_folder".partial.*
  denotk_intact "$@" && exit
  partial=$(mktemp -d "$denotk_folder.partial.XXXXXX") || exit
  if denotk_archive | tar -xzof - -C "$partial" && chmod -R go= "$partial" && ! denotk_intact "$@"; then
    rm -rf "$denotk_folder" && mv -T "$partial" "$denotk_folder"
  fi
  rm -rf "$partial"
  denotk_intact "$@"
) </dev/null >/dev/null 2>&1
# Finds or unpacks an archive, given its name in the cache, its first byte, its length and its files.
denotk_need() {
  denotk_name=$1 denotk_start=$2 denotk_length=$3
  shift 3
  denotk_search denotk_intact "$@" || denotk_search denotk_unpack "$@" && return
  if denotk_archive | gzip -t 2>/dev/null || ! command -v gzip >/dev/null; then
    echo "Cannot unpack $0: it needs tar, gzip and a writable folder with free space; set XDG_CACHE_HOME to one" >&2
  else
    echo "Cannot unpack $0: the file is cut off or damaged; get a new copy" >&2
  fi
  exit 126
}
`;

const quote = (word: string) => `'${word.replaceAll("'", "'\\''")}'`;

/** An archive, and the words that tell `denotk_need` of it. */
async function payload(kind: string, entries: ArchiveEntry[]) {
  const bytes = await writeArchive([...entries, { path: STAMP, bytes: new Uint8Array() }]);
  const files = entries.filter((entry) => entry.bytes?.length).map(({ path }) => quote(path)).join(" ");
  const name = `${kind}-${await sha256Of(bytes)}`;
  return { bytes, need: (start: number) => `denotk_need ${name} ${`${start}`.padEnd(12)} ${bytes.length} ${files}` };
}

/** A file that runs `launched` with a copy of `denoBinary`. Programs share that copy in the cache. */
export async function linuxLauncher(
  { entries, preload, main, flags, readable }: Launched,
  denoBinary: Bytes,
): Promise<Bytes> {
  const deno = await payload("deno", [{ path: "deno", bytes: denoBinary, executable: true }]);
  const program = await payload("program", entries);
  const inProgram = (path: string) => `"$denotk_folder"/${quote(path)}`;
  const ownFiles = readable && !mayReadAll(flags) ? `--allow-read=${inProgram(readable)}` : "";
  const script = (start: number) =>
    new TextEncoder().encode(`#!/bin/sh
# A program built with denotk. It unpacks itself into the user's cache, once, and runs from there.${FUNCTIONS}
${deno.need(start)}
denotk_deno=$denotk_folder/deno
${program.need(start + deno.bytes.length)}
# Deno does not start with a home that is no folder, such as a service's /dev/null.
[ -d "$HOME" ] || [ ! -e "$HOME" ] || unset HOME
export DENO_NO_UPDATE_CHECK=1
exec "$denotk_deno" ${denoArguments(flags).map(quote).join(" ")} \\
  ${ownFiles} --preload ${inProgram(preload)} ${inProgram(main)} "$@"
`);
  // The offsets are padded, so the script's length does not depend on them.
  return await new Blob([script(script(0).length + 1), deno.bytes, program.bytes]).bytes();
}
