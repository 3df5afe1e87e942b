import { fromFileUrl } from "@std/path";
import { tkTest } from "../support/app.ts";

/** The path of a file of the examples. */
export const examplePath = (name) => fromFileUrl(new URL(`../../examples/${name}`, import.meta.url));

/** The permission flags that an example's first comment states. */
export function statedFlags(name) {
  return /^\/\/ +deno run (.*?) examples\//m.exec(Deno.readTextFileSync(examplePath(name)))[1].split(" ");
}

/** A `tkTest` whose body also gets an empty `folder`. */
export function folderTest(name, body) {
  tkTest(name, async (context) => {
    const folder = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "example é " }));
    try {
      await body({ ...context, folder });
    } finally {
      Deno.removeSync(folder, { recursive: true });
    }
  });
}
