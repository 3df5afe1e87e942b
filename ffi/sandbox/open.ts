/** Opening a file. The keeper does it, on the path that was checked, and the channel is guarded before a script has it. */

import { TclError } from "../base/errors.ts";
import { native } from "../sys/memory.ts";
import type { Traits } from "./channels.ts";
import { channelOf, dropChannel } from "./driver.ts";
import { respelled, typeOf } from "./files.ts";
import type { Access } from "./grants.ts";
import type { Member } from "./member.ts";
import { pause } from "./readiness.ts";
import { tcl } from "./symbols.ts";

const MODES: Record<string, string[]> = {
  "r": ["RDONLY"],
  "r+": ["RDWR"],
  "w": ["WRONLY", "CREAT", "TRUNC"],
  "w+": ["RDWR", "CREAT", "TRUNC"],
  "a": ["WRONLY", "CREAT", "APPEND"],
  "a+": ["RDWR", "CREAT", "APPEND"],
};
const DIRECTIONS = ["RDONLY", "WRONLY", "RDWR"];
const FLAGS = [...DIRECTIONS, "APPEND", "BINARY", "CREAT", "EXCL", "NOCTTY", "NONBLOCK", "TRUNC"];

/** The access argument of `open`, in either form, as a list of flags. It is `undefined` if it is not a plain one. */
export function accessFlags({ keeper }: Member, access: string): string[] | undefined {
  const mode = access.replace(/(?<=.)b/, "");
  if (Object.hasOwn(MODES, mode)) return mode === access ? MODES[mode] : [...MODES[mode], "BINARY"];
  const flags = keeper.ask("boolean", "string", "is", "list", access) ? keeper.split(access) : [];
  const directions = flags.filter((flag) => DIRECTIONS.includes(flag));
  return directions.length === 1 && flags.every((flag) => FLAGS.includes(flag)) ? flags : undefined;
}

/** Opening a named pipe waits for its other end, which must not outlast the time limit. */
function openFifo({ keeper, budget }: Member, path: string, flags: string[]): string {
  for (;;) {
    try {
      const name = keeper.ask("string", "open", path, [...flags, "NONBLOCK"]);
      keeper.run("fconfigure", name, "-blocking", 1);
      return name;
    } catch (error) {
      if ((error as TclError).errorCode?.[1] !== "ENXIO") throw error;
    }
    pause(1);
    budget.check();
  }
}

/** Moves a channel that has been guarded from the keeper to the script's interpreter. */
export function moveChannel({ keeper, interp }: Member, name: string): string {
  tcl.Tcl_RegisterChannel(interp.handle[0], native(channelOf(keeper.interp, name)));
  dropChannel(keeper.interp, name);
  return name;
}

/** Guards a channel that the keeper has opened, and moves it to the script's interpreter. */
export function handOver(member: Member, name: string, traits?: Traits): string {
  member.channels.guard(channelOf(member.keeper.interp, name), traits);
  return moveChannel(member, name);
}

/** Opens a file for the script, and returns the channel's name. `mode` holds the permissions of a new one, if given. */
export function openGrantedFile(member: Member, path: string, access: string, ...mode: string[]): string {
  const flags = accessFlags(member, access)!;
  const { keeper, grants, channels, budget } = member;
  const accesses: Access[] = [];
  if (flags.some((flag) => ["WRONLY", "RDWR", "APPEND", "CREAT", "TRUNC"].includes(flag))) accesses.push("write");
  if (!flags.includes("WRONLY")) accesses.push("read");
  const real = grants.path(path, accesses);
  channels.checkRoom(`couldn't open "${path}"`);
  try {
    const isFifo = budget.timed && typeOf(member, real) === "fifo";
    return handOver(
      member,
      isFifo ? openFifo(member, real, flags) : keeper.ask("string", "open", real, access, ...mode),
    );
  } catch (error) {
    if (!(error instanceof TclError)) throw error;
    throw new TclError(respelled(error.message, [real, path]), { errorCode: error.errorCode });
  }
}
