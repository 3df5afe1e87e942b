/** Gives a script's channels low descriptors on Tcl 8.6, and refuses to wait on one that is too high all the same. */

import { TclError } from "../base/errors.ts";
import { height, pushChars, unwind } from "../obj/ref_stack.ts";
import { c, tcl9 } from "../sys/load.ts";
import { FD_SETSIZE, makeRoom, noRoomFor } from "../sys/low_descriptors.ts";
import { native } from "../sys/memory.ts";
import { defineCommand, Delegation, whileClosing } from "./commands.ts";
import type { RawInterp } from "./raw_interp.ts";

const READABLE = 2, WRITABLE = 4;
/** A pipeline opens three pipes before it closes the child's ends. */
const FOR_A_PIPELINE = 6;

/** The commands that open or wait on a channel, and the kind of check for each. `chan configure` is `fconfigure`. */
const GUARDED = {
  "::open": "open",
  "::tcl::file::tempfile": "open",
  "::tcl::chan::pipe": "pipe",
  "::socket": "socket",
  "::fileevent": "event",
  "::tcl::chan::event": "event",
  "::fcopy": "copy",
  "::tcl::chan::copy": "copy",
  "::fconfigure": "configure",
};

function refusal(action: string): TclError {
  return new TclError(noRoomFor(action), { errorCode: ["POSIX", "EMFILE", "too many open files"] });
}

function checkLow(interp: RawInterp, name = ""): void {
  // Asking a channel that has no descriptor, such as one written in Tcl, would leave an error on it.
  if (!/^(file|sock|std)/.test(name)) return;
  const base = height();
  const channel = c.Tcl_GetChannel(interp.handle[0], native(pushChars(name)), new Int32Array(1));
  unwind(base);
  const handle = new Int32Array(2);
  const isHigh = (side: number) => c.Tcl_GetChannelHandle(channel, side, handle) === 0 && handle[0] >= FD_SETSIZE;
  if (channel !== 0n && [READABLE, WRITABLE].some(isHigh)) throw refusal(`wait on the channel "${name}"`);
}

const abbreviates = (word: string, option: string) => word.length > 1 && option.startsWith(word);

function check(interp: RawInterp, kind: string, args: string[]): void {
  if (kind === "open") makeRoom(args[0]?.startsWith("|") ? FOR_A_PIPELINE : 1);
  else if (kind === "pipe") makeRoom(2);
  else if (kind === "socket") {
    // A name may have an address of each family. These two kinds are waited on from the start.
    const waits = args.some((word) => abbreviates(word, "-server") || abbreviates(word, "-async"));
    if (!makeRoom(2) && waits) throw refusal("open the socket");
  } else if (kind === "event") {
    if (args[2]) checkLow(interp, args[0]);
  } else if (kind === "copy") {
    if (args.slice(2).some((word) => abbreviates(word, "-command"))) {
      args.slice(0, 2).forEach((name) => checkLow(interp, name));
    }
  } else if (
    args.some((word, i) => i % 2 === 1 && abbreviates(word, "-blocking") && /^(0|f|n|of)/i.test(args[i + 1] ?? ""))
  ) {
    // Such a channel writes in the background.
    checkLow(interp, args[0]);
  }
}

/** Guards a full interpreter, where its Tcl needs it. An execution trace would change the commands' own messages. */
export function guardSelect(interp: RawInterp): void {
  if (tcl9 || Deno.build.os === "windows") return;
  for (const [name, kind] of Object.entries(GUARDED)) {
    const real = new Delegation(`::denotk::unguarded${name}`);
    interp.invoke("::rename", [name, real.name], "none");
    defineCommand(interp, name, whileClosing((words) => (check(interp, kind, words.from(0, "string")), real)));
  }
}
