// A loopback HTTP server, with an idle window if the argument says so. It prints its port, and ends with its input.

import * as tk from "../../../mod.ts";

if (Deno.args[0] === "window") tk.main([tk.label("Serving")]).show();
Deno.serve({ hostname: "127.0.0.1", port: 0, onListen: ({ port }) => console.log(`${port}`) }, () => new Response("~"));
await Deno.stdin.read(new Uint8Array(1));
Deno.exit();
