/** Takes the pictures of the widgets' pages, by running the programs in examples/widgets/. */

import * as tk from "../../mod.ts";
import { application } from "../../tk/app/application.ts";
import { screenshot } from "../../tk/testing.ts";

const PROGRAMS = new URL("../../examples/widgets/", import.meta.url);

/** Runs each program, and gives its newest window in both themes, as a file name and a PNG. It needs a display. */
export async function* widgetPictures(): AsyncGenerator<[name: string, png: Uint8Array]> {
  for (const file of Array.from(Deno.readDirSync(PROGRAMS), ({ name }) => name).sort()) {
    await import(new URL(file, PROGRAMS).href);
    const app = application();
    try {
      const shown = [...app.toplevels].findLast((path) => app.ask("string", "::wm", "state", path) === "normal")!;
      // The pointer rests in the middle of the screen, and must not light anything up.
      app.run("::wm", "geometry", shown, "+0+0");
      for (const look of ["light", "dark"] as const) {
        tk.theme(look);
        yield [file.replace(/\.ts$/, `-${look}.png`), await screenshot(shown)];
      }
    } finally {
      app.run("::destroy", ".");
    }
  }
}
