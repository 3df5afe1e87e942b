import * as tk from "../../mod.ts";
import { click, find } from "../../tk/testing.ts";

for (let round = 1; round <= 3; round++) {
  Deno.test(`a click, in application ${round}`, async () => {
    let clicks = 0;
    using win = tk.main([tk.button("Press", { command: () => clicks++ })]).show();
    await click(find(win, { text: "Press" }));
    if (clicks !== 1) throw new Error(`The button was pressed ${clicks} times`);
  });
}
