// What `tools/dev demo` does where nobody can see a window: it uses examples/hello.ts as a person would, and saves a
// screenshot in the file that its argument names.

import { click, closeWindow, find, screenshot, type, waitFor } from "../tk/testing.ts";

const [picture] = Deno.args;

async function useExample(): Promise<void> {
  const button = await waitFor(() => find(".", { kind: "ttk.button", text: "Greet" }), { timeout: 60_000 });
  await type(find(".", { kind: "ttk.entry" }), "Deno", { replace: true });
  await click(button);
  const label = await waitFor(() => find(".", { kind: "ttk.label", text: /^Hello/ }));
  console.log(`Typed "Deno" and pressed ${button.text}. The label says "${label.text}".`);
  Deno.writeFileSync(picture, await screenshot("."));
  console.log(`Saved a screenshot as ${picture}`);
  await closeWindow(".");
}

// The example's module ends only when its window does.
await Promise.all([import("../examples/hello.ts"), useExample()]);
