import { assert, assertEquals } from "@std/assert";
import { apiReports } from "../../tools/api/report.ts";

Deno.test("the public API is the one in its report", () => {
  const reports = apiReports(new URL("../..", import.meta.url));
  const folder = new URL("./api/", import.meta.url);
  assertEquals(Array.from(Deno.readDirSync(folder), ({ name }) => name).sort(), [...reports.keys()].sort());
  for (const [name, text] of reports) {
    const [kept, now] = [Deno.readTextFileSync(new URL(name, folder)), text].map((each) => each.split(/\r?\n/));
    const at = now.findIndex((line, index) => line !== kept[index]);
    assert(
      at < 0 && kept.length === now.length,
      `The API differs from line ${at + 1} of tests/structure/api/${name}:\n- ${kept[at]}\n+ ${now[at]}\n` +
        `If the change is meant, and breaks no program, run "tools/dev generate" and commit the report.`,
    );
  }
});
