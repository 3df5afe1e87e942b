/**
 * `interp`, and the command that is named after each child. Tcl's own do the work. A new child is made safe, and then
 * gets what its parent has, before any script runs in it. What would loosen a limit is refused.
 */

import { TclError } from "../base/errors.ts";
import { Status } from "../interp/error_bridge.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { readAs } from "../obj/from_tcl_typed.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { c } from "../sys/load.ts";
import { type Address, address, native } from "../sys/memory.ts";
import { isConsole } from "./console.ts";
import { channelNameOf, channelNames, channelOf } from "./driver.ts";
import { choose, matchOption, neverGranted } from "./errors.ts";
import { type Ending, type GateCall, guardCommand } from "./gate.ts";
import { originalIn } from "./keeper.ts";
import { NEVER_GRANTED } from "./library.ts";
import type { Member } from "./member.ts";
import { tcl } from "./symbols.ts";

/** Each interpreter makes every review of the limits longer, and deleting nested ones takes C stack. */
const MOST_INTERPRETERS = 100;
/** Tcl's default. More levels could overflow the C stack. */
const DEEPEST_RECURSION = 1000;

/** The subcommands that we know. Tcl never sees another, so a later version cannot open anything with a new one. */
const OF_A_CHILD =
  "alias aliases bgerror debug eval expose hide hidden issafe invokehidden limit marktrusted recursionlimit"
    .split(" ");
const OF_INTERP = `alias aliases bgerror cancel children create debug delete eval exists expose hide hidden issafe
  invokehidden limit marktrusted recursionlimit share slaves target transfer`.split(/\s+/);

function isMarkedSafe({ interp }: Member): boolean {
  return tcl.Tcl_IsSafe(interp.handle[0]) !== 0;
}

function childAt({ interp }: Member, path: string): Address {
  return interp.use(() => address(c.Tcl_GetChild(interp.handle[0], native(pushChars(path)))));
}

/** The interpreter at a path from `member`, if there is one. */
function memberAt(member: Member, path: string): Member | undefined {
  const at = childAt(member, path);
  return member.members.values().find((other) => other.interp.address === at);
}

/**
 * Throws unless there is room for more nested calls, and on the stack. Until a new child is adopted it has Tcl's
 * unchecked commands, hidden, so neither adopting it nor deleting it again may fail for want of room.
 */
function reserveRoom(interp: RawInterp, calls = 8): void {
  if (calls === 0) Reflect.apply(Math.max, undefined, new Array(16384).fill(0));
  else interp.use(() => reserveRoom(interp, calls - 1));
}

/** The options and path of `interp create`, read as Tcl reads them. */
function creationOf(call: GateCall): { asSafe: boolean; path: string | undefined } {
  const paths: string[] = [];
  let [asSafe, hasOptions] = [false, true];
  for (const word of call.words().slice(1)) {
    if (!hasOptions || !word.startsWith("-")) paths.push(word);
    else if (choose(word, ["-safe", "--"]) === "-safe") asSafe = true;
    else hasOptions = false;
  }
  if (paths.length > 1) throw call.pass([0, "--", "too", "many"]);
  return { asSafe, path: paths[0] };
}

function commandName(name: string): string {
  return name.includes("::") ? name : `::${name}`;
}

/** The parent and name of the interpreter that a path would make. The parent is missing if Tcl will refuse the path. */
function placeOf(member: Member, path: string): { parent: Member | undefined; name: string } {
  const { keeper } = member;
  const names = keeper.split(path);
  if (names.length < 2 && names[0] !== path) {
    throw new TclError(`Cannot create the interpreter: its path is "${path}", and a plain name is needed`);
  }
  const name = names.pop()!;
  return {
    name,
    parent: memberAt(member, path) ? undefined : memberAt(member, keeper.ask("string", "list", ...names)),
  };
}

function create(call: GateCall, member: Member): string {
  const { asSafe, path } = creationOf(call);
  if (member.members.size >= MOST_INTERPRETERS) {
    throw new TclError(`Cannot create the interpreter: a sandbox may have ${MOST_INTERPRETERS} at a time`, {
      errorCode: ["TCL", "LIMIT", "INTERPRETERS"],
    });
  }
  reserveRoom(member.interp);
  let place = path === undefined ? undefined : placeOf(member, path);
  // Tcl would replace a command of that name while the child is half made, and a trace on it can run a script.
  while (place?.parent && originalIn(place.parent.interp, commandName(place.name))) {
    const { interp } = place.parent;
    const name = commandName(place.name);
    if (interp.use(() => c.Tcl_DeleteCommand(interp.handle[0], native(pushChars(name)))) !== 0) break;
    member.budget.check(1);
    if (originalIn(interp, name)) throw new TclError(`Cannot create the interpreter: "${name}" is still a command`);
    place = placeOf(member, path!);
  }
  call.require(path === undefined ? [0, "-safe"] : [0, "-safe", "--", path]);
  const made = call.result;
  const at = childAt(member, made);
  try {
    const { parent, name } = place ?? { parent: member, name: made };
    const command = originalIn(parent!.interp, commandName(name));
    if (command?.data !== at) throw new TclError(`Cannot create the interpreter: "${name}" cannot name its command`);
    const child = member.adopt(parent!, name, asSafe || isMarkedSafe(member) || isMarkedSafe(parent!));
    child.interp.onClose(guardCommand(parent!, command, (call) => onChild(call, parent!, child)));
  } catch (error) {
    c.Tcl_DeleteInterp(native(at));
    throw error;
  }
  return made;
}

/** Each interpreter has a `stdout` and `stderr` of its own, and Tcl aborts when it gets a second of one name. */
function passChannel(call: GateCall, member: Member): unknown {
  const [from, to] = [1, 3].map((i) => memberAt(member, call.word(i)));
  if (call.length !== 4 || !from || !to) return call.pass();
  const channel = channelOf(from.interp, call.word(2));
  return isConsole(channel) && channelNames(to.interp).includes(channelNameOf(channel)) ? "" : call.pass();
}

/** `expose` and `invokehidden`, which reach only what a script hid, and the gates of a `-safe` child. */
function reachHidden(call: GateCall, canContinue: boolean): Ending {
  const words = call.words();
  const absent = words.find((word) => NEVER_GRANTED.includes(word));
  if (absent === undefined && canContinue) return call.continueWith(words.map((_, i) => i));
  const ending = call.pass();
  const isMissing = ending.status === Status.ERROR && /^\w+ hidden command /.test(call.result);
  if (isMissing && call.result.endsWith(`"${absent}"`)) throw neverGranted(absent!);
  return ending;
}

/** Runs a subcommand whose words from `first` on are about the interpreter `target`. */
function runOn(call: GateCall, member: Member, target: Member, option: string, first: number): unknown {
  switch (option) {
    case "limit":
      throw neverGranted("interp limit");
    case "marktrusted":
      if (target === member && !isMarkedSafe(member)) throw neverGranted("interp marktrusted");
      return call.pass();
    case "recursionlimit": {
      const levels = call.length === first + 1
        ? readAs(member.interp.address, call.object(first), "bigint") as bigint
        : 0n;
      // Tcl 8.6 takes the low 32 bits of a number.
      if (levels > DEEPEST_RECURSION || levels < -(2 ** 31)) throw neverGranted("interp recursionlimit");
      return call.pass();
    }
    case "issafe":
      return call.length > first || member.fullGrants.holdsEverything() ? call.pass() : true;
    case "expose":
    case "invokehidden":
      // Only in its own interpreter can a hidden command yield.
      return reachHidden(call, target === member);
    default:
      return call.pass();
  }
}

/** Has Tcl word the error for a missing or unknown subcommand. */
function badOption(call: GateCall, known: string[]): Ending {
  const word = call.word(0);
  if (call.length === 0 || word === "" || known.some((option) => option.startsWith(word))) return call.pass();
  const ending = call.pass(["?"]);
  call.result = call.result.replace("?", () => word);
  return ending;
}

function onChild(call: GateCall, member: Member, child: Member): unknown {
  const option = matchOption(call.word(0), OF_A_CHILD);
  return option === undefined ? badOption(call, OF_A_CHILD) : runOn(call, member, child, option, 1);
}

/** The command. */
export function interpCommand(call: GateCall, member: Member): unknown {
  const option = matchOption(call.word(0), OF_INTERP);
  if (option === undefined) return badOption(call, OF_INTERP);
  if (option === "create") return create(call, member);
  if (option === "share" || option === "transfer") return passChannel(call, member);
  if (!/^(limit|marktrusted|recursionlimit|issafe|expose|invokehidden)$/.test(option)) return call.pass();
  const target = memberAt(member, call.word(1));
  // Every interpreter that a path leads to is a member, so without one Tcl fails too.
  return target === undefined ? call.pass() : runOn(call, member, target, option, 2);
}
