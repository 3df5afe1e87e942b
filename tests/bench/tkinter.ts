// Does each row with denotk, tkinter and a floor in turn, many times, and prints the medians.

import { checkProofs, linesOf, median, printTable, short, startDeno, summary } from "./measure.ts";
import { findPython, startPython } from "./python.ts";
import { tclRows, version } from "./tcl_rows.ts";
import { tkRows } from "./tk_rows.ts";

const WARM_UP = 10;
const ROUNDS = Number(Deno.env.get("DENOTK_ROUNDS") ?? 31);
const PER_MS = { ns: 1e6, µs: 1e3, ms: 1 };

/** A process that does work on request. `run` gives `[milliseconds, proof]`. */
function peerOf(child) {
  const [requests, answers] = [child.stdin.getWriter(), linesOf(child)];
  return {
    async run(name, count) {
      await requests.write(new TextEncoder().encode(`${JSON.stringify([name, count])}\n`));
      return JSON.parse((await answers.next()).value);
    },
    async [Symbol.asyncDispose]() {
      await requests.close();
      await child.status;
    },
  };
}

/** Each way of each row has a new process: what other work leaves in Tcl's allocator would change its speed. */
async function compare({ key, name, count, unit = "ns" }) {
  await using ours = peerOf(startDeno("peer.ts", ["--allow-ffi"], ["ours"]));
  await using python = peerOf(startPython("peer.py"));
  await using floor = peerOf(startDeno("peer.ts", ["--allow-ffi"], ["floor"]));
  const peers = [ours, python, floor];
  checkProofs("the version of Tcl", await Promise.all(peers.map((peer) => peer.run("version", 0))));
  const times = peers.map(() => []);
  for (let round = -WARM_UP; round < ROUNDS; round++) {
    const proofs = [];
    for (const [i, peer] of peers.entries()) {
      const [ms, proof] = await peer.run(key, count);
      proofs.push(proof);
      if (round >= 0) times[i].push(ms / count * PER_MS[unit]);
    }
    checkProofs(name, proofs);
  }
  const [own, tkinter, least] = times.map(median);
  return [name, unit, ...times.map(summary), short(tkinter / own), short(own / least)];
}

const table = [];
for (const row of [...tclRows, ...tkRows]) {
  if (Deno.args.length === 0 || Deno.args.includes(row.key)) table.push(await compare(row));
}
printTable(
  `Against tkinter of Python ${findPython().version}, on Tcl/Tk ${version} (medians of ${ROUNDS})`,
  ["Work", "Unit", "denotk", "tkinter", "Floor", "Times as fast", "Times the floor"],
  table,
);
