// Does a row's work for tkinter.ts, as peer.py does: with denotk if the argument is "ours", or as the "floor".

import { linesOf } from "./measure.ts";
import { tclRows, version } from "./tcl_rows.ts";
import { tkRows } from "./tk_rows.ts";

const rows = [{ key: "version", ours: () => [0, version], floor: () => [0, version] }, ...tclRows, ...tkRows];

for await (const request of linesOf({ stdout: Deno.stdin.readable })) {
  const [name, count] = JSON.parse(request);
  const row = rows.find(({ key }) => key === name);
  const answer = row[Deno.args[0]](count);
  row.cleanUp?.();
  console.log(JSON.stringify(answer));
}
