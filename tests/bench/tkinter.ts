// Does each row with denotk, tkinter and a floor in turn, many times, and prints the medians.

import { checkProofs, linesOf, median, printTable, short, startDeno, summary } from "./measure.ts";
import { findPython, startPeer } from "./python.ts";
import { tclRows, version } from "./tcl_rows.ts";
import { tkRows } from "./tk_rows.ts";

const WARM_UP = 4;
const ROUNDS = 31;
const PER_MS = { ns: 1e6, µs: 1e3, ms: 1 };

async function compare({ key, name, aim, count, unit = "ns", ours, floor, cleanUp }) {
  await using peer = startPeer();
  const [, peerVersion] = await peer.run("version", 0);
  if (peerVersion !== version) {
    throw new Error(`Cannot compare: we have Tcl ${version}, and tkinter has ${peerVersion}`);
  }
  const ways = [() => ours(count), () => peer.run(key, count), () => floor(count)];
  const times = ways.map(() => []);
  for (let round = -WARM_UP; round < ROUNDS; round++) {
    const proofs = [];
    for (const [i, way] of ways.entries()) {
      const [ms, proof] = await way();
      cleanUp?.();
      proofs.push(proof);
      if (round >= 0) times[i].push(ms / count * PER_MS[unit]);
    }
    checkProofs(name, proofs);
  }
  const [own, tkinter, least] = times.map(median);
  const missed = tkinter / own < aim ? ", missed" : "";
  return [name, unit, ...times.map(summary), short(tkinter / own), aim + missed, short(own / least)];
}

/** Each row has processes of its own: what one leaves in Tcl's allocator would change the speed of the next. */
async function inNewProcess(key) {
  const child = startDeno("tkinter.ts", ["-A"], [key]);
  const [line] = await Array.fromAsync(linesOf(child));
  await child.stdin.close();
  if (!(await child.status).success) throw new Error(`The row "${key}" failed`);
  return JSON.parse(line);
}

const rows = [...tclRows, ...tkRows];
if (Deno.args.length > 0) {
  console.log(JSON.stringify(await compare(rows.find(({ key }) => key === Deno.args[0]))));
} else {
  const table = [];
  for (const { key } of rows) table.push(await inNewProcess(key));
  printTable(
    `Against tkinter of Python ${findPython().version}, on Tcl/Tk ${version} (medians of ${ROUNDS})`,
    ["Work", "Unit", "denotk", "tkinter", "Floor", "Times as fast", "Aim", "Times the floor"],
    table,
  );
}
