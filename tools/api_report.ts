/** Writes the report of the public API into tests/structure/api/. Given a folder, it reports on the checkout there. */

import { resolve, toFileUrl } from "@std/path";
import { apiReports } from "./api/report.ts";

const root = Deno.args.length > 0 ? toFileUrl(`${resolve(Deno.args[0])}/`) : new URL("..", import.meta.url);
for (const [name, text] of apiReports(root)) {
  Deno.writeTextFileSync(new URL(`../tests/structure/api/${name}`, import.meta.url), text);
  console.log(`Wrote tests/structure/api/${name}`);
}
