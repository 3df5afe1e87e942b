// Does each row with denotk, tkinter and a floor in turn, many times, and prints the medians.

import { checkProofs, median, printTable, short, summary } from "./measure.ts";
import { findPython, startPeer } from "./python.ts";
import { tclRows, version } from "./tcl_rows.ts";
import { tkRows } from "./tk_rows.ts";

const WARM_UP = 4;
const ROUNDS = 31;
const PER_MS = { ns: 1e6, µs: 1e3, ms: 1 };

await using peer = startPeer();
const [, peerVersion] = await peer.run("version", 0);
if (peerVersion !== version) throw new Error(`Cannot compare: we have Tcl ${version}, and tkinter has ${peerVersion}`);

async function compare({ key, name, aim, count, unit = "ns", ours, floor, cleanUp }) {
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

const table = [];
for (const row of [...tclRows, ...tkRows]) {
  if (Deno.args.length === 0 || Deno.args.includes(row.key)) table.push(await compare(row));
}
printTable(
  `Against tkinter of Python ${findPython().version}, on Tcl/Tk ${version} (medians of ${ROUNDS})`,
  ["Work", "Unit", "denotk", "tkinter", "Floor", "Times as fast", "Aim", "Times the floor"],
  table,
);
