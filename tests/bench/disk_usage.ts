// How long the disk-usage example takes over 100,000 files, and the longest that it keeps the event loop waiting.
//
//   tools/dev bench disk_usage

import { diskUsage } from "../../examples/disk_usage.ts";
import * as tk from "../../mod.ts";
import { click, find } from "../../tk/testing.ts";
import { delay, until } from "../support/wait.ts";

const FILES = 100_000;

/** The milliseconds that `work` takes, and the longest gap between the ticks of a 1 ms timer meanwhile. */
async function measure(work) {
  const start = performance.now();
  let [last, longest] = [start, 0];
  const timer = setInterval(() => {
    const now = performance.now();
    [last, longest] = [now, Math.max(longest, now - last)];
  }, 1);
  await work();
  const total = performance.now() - start;
  await delay(20);
  clearInterval(timer);
  return `${Math.round(total)} ms, longest pause ${Math.round(longest)} ms`;
}

for (const folders of [1, 1000]) {
  const root = Deno.makeTempDirSync();
  const folderOf = (i) => folders === 1 ? root : `${root}/${i % folders}`;
  for (let i = 0; i < folders; i++) Deno.mkdirSync(folderOf(i), { recursive: true });
  for (let i = 0; i < FILES; i++) Deno.writeTextFileSync(`${folderOf(i)}/file${i}`, "");
  tk.theme("light");
  using win = diskUsage(root);
  const cancel = find(win, { text: "Cancel" });
  console.log(`${FILES} files in ${folders} folders`);
  console.log("  scan:", await measure(() => until(() => cancel.state === "disabled", 120_000)));
  console.log("  sort by name:", await measure(() => click(find(win, { kind: "ttk.treeview" }), { text: /^Name/ })));
  Deno.removeSync(root, { recursive: true });
}
