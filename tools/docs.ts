/** Writes the widgets' pages and pictures into docs/widgets/, and the reference of the API into dist/reference/. */

import { fromFileUrl } from "@std/path";
import { widgetPages } from "./docs/widget_pages.ts";
import { widgetPictures } from "./docs/widget_pictures.ts";

const ROOT = new URL("..", import.meta.url);
const IMAGES = new URL("docs/widgets/images/", ROOT);
const { name, exports } = JSON.parse(Deno.readTextFileSync(new URL("deno.json", ROOT)));

Deno.mkdirSync(IMAGES, { recursive: true });
for await (const [file, png] of widgetPictures()) Deno.writeFileSync(new URL(file, IMAGES), png);
for (const [path, text] of widgetPages()) Deno.writeTextFileSync(new URL(path, ROOT), text);
console.log("Wrote docs/widgets/");

const standIns = Deno.env.get("DENOTK_OFFLINE") === "1" ? ["--import-map", "tests/offline/import_map.json"] : [];
Deno.mkdirSync(new URL("dist/", ROOT), { recursive: true });
const { code } = await new Deno.Command(Deno.execPath(), {
  args: ["doc", "--html", `--name=${name}`, "--output=dist/reference", ...standIns, ...Object.values<string>(exports)],
  cwd: fromFileUrl(ROOT),
}).spawn().status;
Deno.exit(code);
