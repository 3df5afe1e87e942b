/** The program that a child runs. It makes one sandbox, has the system confine it, and serves its host. */

import { LocalEngine } from "../engine/local_engine.ts";
import { startTcl } from "../interp/startup.ts";
import { startLoop } from "../loop/event_loop.ts";
import { createSandbox } from "../sandbox/sandbox.ts";
import { loadInto } from "../sys/dlopen.ts";
import { loadTcl } from "../sys/load.ts";
import { type Bound, seldom } from "../sys/symbols.ts";
import { type ChildSystem, HostLink } from "./child_link.ts";
import { MemoryMeter } from "./child_memory.ts";
import { LinuxSystem } from "./child_on_linux.ts";
import { WindowsSystem } from "./child_on_windows.ts";
import { RequestServer } from "./child_requests.ts";
import { Turns } from "./child_turns.ts";
import type { Setup } from "./protocol.ts";

const CHANNEL_SYMBOLS = {
  Tcl_MakeFileChannel: seldom("usize", "usize", "i32"),
  Tcl_SetStdChannel: seldom("void", "usize", "i32"),
  Tcl_RegisterChannel: seldom("void", "usize", "usize"),
};
const [WRITABLE, STDERR] = [4, 8];

/** The process's own standard error is for its last words. What scripts write there must reach the host's. */
function redirectStderr(handle: bigint): void {
  const tcl = {} as Bound<typeof CHANNEL_SYMBOLS>;
  loadInto(tcl, loadTcl().path, CHANNEL_SYMBOLS);
  const channel = tcl.Tcl_MakeFileChannel(handle, WRITABLE);
  tcl.Tcl_SetStdChannel(channel, STDERR);
  if (channel !== 0n) tcl.Tcl_RegisterChannel(0n, channel);
}

const system: ChildSystem = Deno.build.os === "windows" ? new WindowsSystem() : new LinuxSystem();
const link = new HostLink(system);
const setup: Setup = JSON.parse(link.receive()[1] as string);
const { time, commands, memory } = setup.limits;
const limits = { time: time ?? Infinity, commands: commands ?? Infinity, memory: memory ?? Infinity };

loadTcl(setup.runtime);
startTcl();
redirectStderr(system.scriptStderr);
const sandbox = createSandbox({ granted: setup.granted, limits, isolate: false }, link.hostProcess);
// The thread's loop would run scripts while the host is not waiting, so it is stopped. Turns do its work.
startLoop()();

const turns = new Turns(link, system, sandbox.interp, limits.time);
const meter = new MemoryMeter(system, limits.memory);
const server = new RequestServer(link, new LocalEngine(sandbox.interp, sandbox), meter, turns);
system.confine?.(setup, link.hostProcess, meter.headroom);
link.send(["value", meter.headroom]);
server.serve().catch((error) => system.die(String(error)));
