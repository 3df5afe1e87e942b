import { assert, assertEquals, assertLess, assertMatch } from "@std/assert";
import { diskUsage } from "../../examples/disk_usage.ts";
import { Scan } from "../../examples/disk_usage/scan.ts";
import { formatBytes } from "../../examples/disk_usage/table.ts";
import { answerDialog, click, closeWindow, find, type, waitFor } from "../../tk/testing.ts";
import { projectUrl } from "../support/process.ts";
import { folderTest, statedFlags } from "./support.ts";
import { needing, WINDOWS } from "../support/platform.ts";

/** Files of so many kilobytes, which no file system can compress. */
function fill(folder, sizes) {
  for (const [name, size] of Object.entries(sizes)) {
    Deno.mkdirSync(`${folder}/${name}`.replace(/\/[^/]*$/, ""), { recursive: true });
    Deno.writeFileSync(`${folder}/${name}`, crypto.getRandomValues(new Uint8Array(size * 1000)));
  }
}

function open(folder) {
  const win = diskUsage(folder);
  const tree = find(win, { kind: "ttk.treeview" });
  const names = (parent = "") => tree.childrenOf(parent).map((id) => tree.item(id).text);
  const status = async (text) =>
    (await waitFor(() => find(win, { kind: "ttk.label", text }), { timeout: 50_000 })).text;
  return { win, tree, names, status };
}

folderTest("the largest comes first, and a heading sorts by its column", async ({ folder }) => {
  fill(folder, { "file10": 30, "file9": 1, "sub/a": 40, "sub/b": 60 });
  const { tree, names, status } = open(folder);
  assertMatch(await status(/^Done/), / in 4 files$/);
  assertEquals(names(), ["sub/", "file10", "file9"]);
  await click(tree, { text: "sub/", count: 2 });
  const [sub] = tree.childrenOf("");
  assertEquals(names(sub), ["b", "a"]);
  await click(tree, { text: /^Name/ });
  assertEquals([names(), names(sub)], [["file9", "file10", "sub/"], ["a", "b"]]);
  await click(tree, { text: /^Name/ });
  assertEquals(names(), ["sub/", "file10", "file9"]);
});

folderTest(needing("du", "the total is that of du, with hard links and a loop of links"), async ({ folder }) => {
  fill(folder, { "a/b/c": 50, "d": 9 });
  Deno.linkSync(`${folder}/d`, `${folder}/a/again`);
  Deno.symlinkSync(folder, `${folder}/a/loop`);
  const scan = new Scan(folder, new AbortController().signal);
  await scan.done;
  const { stdout } = await new Deno.Command("du", { args: ["-sk", folder] }).output();
  assertEquals(Math.ceil(scan.root.bytes / 1024), parseInt(new TextDecoder().decode(stdout)));
});

folderTest(
  needing("names that are bytes", "a name that is not UTF-8 is shown as unreadable, with that reason"),
  async ({ folder }) => {
    await new Deno.Command("sh", { args: ["-c", String.raw`: > "$(printf 'caf\351')"`], cwd: folder }).output();
    const { tree, status } = open(folder);
    assertMatch(await status(/^Done/), /1 unreadable$/);
    assertEquals(tree.set(tree.childrenOf("")[0], "note"), "Unreadable: its name is not UTF-8");
  },
);

folderTest("another folder can be typed or chosen, and a missing one is reported", async ({ folder }) => {
  fill(folder, { "a/one": 1, "b/two": 1 });
  const { win, names, status } = open(`${folder}/a`);
  await type(find(win, { kind: "ttk.entry" }), `${folder}/nothing\n`, { replace: true });
  assertMatch(await status(/^Unreadable/), /^Unreadable: (No such file or directory|.*(cannot find|not found).*)$/);
  assertEquals(names(), []);
  await click(find(win, { text: "Choose…" }));
  await answerDialog("OK", { text: `${folder}/b` });
  await status(/^Done/);
  assertEquals(names(), ["two"]);
});

folderTest("a big folder is scanned while the window answers, and is shown a page at a time", async ({ folder }) => {
  // Files take many times longer to make and to look at on Windows.
  const count = WINDOWS ? 3000 : 20_000;
  for (let i = 0; i < count; i++) Deno.writeTextFileSync(`${folder}/${i}`, "");
  const { win, tree, names, status } = open(folder);
  await click(find(win, { text: "Cancel" }));
  assertLess(Number(/in ([\d,]+) files/.exec(await status(/^Cancelled/))[1].replaceAll(",", "")), count);

  await click(find(win, { text: "Scan" }));
  assert(find(win, { kind: "ttk.progressbar" }).winfo.viewable());
  assertMatch(await status(/^Done/), RegExp(` in ${count / 1000}.000 files$`));
  await click(tree, { text: /^Name/ });
  assertEquals(names().slice(198), ["198", "199", `${(count - 200).toLocaleString()} more…`]);
  await click(tree, { text: /more…$/ });
  assertEquals(names().length, 401);
});

folderTest("closing the window ends the scan", async ({ folder }) => {
  for (let i = 0; i < 5000; i++) Deno.writeTextFileSync(`${folder}/${i}`, "");
  const { lstat } = Deno;
  const asked = [];
  Deno.lstat = (path) => asked[asked.push(lstat(path)) - 1];
  try {
    await closeWindow(diskUsage(folder));
    const atClose = asked.length;
    await Promise.all(asked);
    await new Promise((resolve) => setTimeout(resolve, 100));
    assertEquals(asked.length, atClose);
  } finally {
    Deno.lstat = lstat;
  }
});

folderTest(needing("file modes", "an unreadable folder is shown as such"), async ({ folder }) => {
  fill(folder, { "data/locked/a": 1, "data/open/b": 1 });
  Deno.chmodSync(`${folder}/data/locked`, 0);
  Deno.writeTextFileSync(
    `${folder}/drive.js`,
    `import { diskUsage } from "${projectUrl("examples/disk_usage.ts")}";
    import { find, waitFor } from "${projectUrl("tk/testing.ts")}";
    const win = diskUsage("data");
    const { text } = await waitFor(() => find(win, { text: /^Done/ }), { timeout: 50_000 });
    const tree = find(win, { kind: "ttk.treeview" });
    const notes = tree.childrenOf("").map((id) => [tree.item(id).text, tree.set(id, "note")]).sort();
    console.log(JSON.stringify([text.split(", ")[1], notes]));
    win.destroy();`,
  );
  // Root reads everything, unless it gives up these two capabilities.
  const prefix = Deno.uid() === 0 ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : [];
  const [program, ...args] = [
    ...prefix,
    Deno.execPath(),
    "run",
    "--no-config",
    ...statedFlags("disk_usage.ts"),
    "drive.js",
  ];
  const { stdout } = await new Deno.Command(program, { args, cwd: folder, stderr: "inherit" }).output();
  Deno.chmodSync(`${folder}/data/locked`, 0o700);
  assertEquals(JSON.parse(new TextDecoder().decode(stdout)), [
    "1 unreadable",
    [["locked/", "Unreadable: permission denied"], ["open/", ""]],
  ]);
});

Deno.test("sizes are shown in the unit that suits them", () => {
  assertEquals([0, 999, 1000, 999_999, 1.5e9].map(formatBytes), ["0 B", "999 B", "1.0 kB", "1.0 MB", "1.5 GB"]);
});
