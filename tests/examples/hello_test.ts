// Drives the example from outside, as a user would. It runs in its own process, with only --allow-ffi.

import { assertEquals, assertMatch } from "@std/assert";
import { projectUrl } from "../support/process.ts";
import { until } from "../support/wait.ts";
import { xdotool } from "../support/x11.ts";
import { askToClose } from "../tk/widgets/window_manager.ts";

/** Starts the example. `seen()` is the observer's latest report, and `ended` what the process ended with, once it has. */
function startHello() {
  const flags = ["--no-config", "--no-prompt", "--allow-ffi", "--preload", import.meta.resolve("./hello_observer.ts")];
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", ...flags, projectUrl("examples/hello.ts")],
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  let printed = "";
  const collect = async () => {
    for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) printed += text;
  };
  const hello = {
    ended: undefined,
    seen: () => JSON.parse(printed.split("\n").at(-2) ?? "null"),
    async [Symbol.asyncDispose]() {
      if (hello.ended === undefined) child.kill("SIGKILL");
      await finished;
    },
  };
  const finished = Promise.all([child.status, new Response(child.stderr).text(), collect()])
    .then(([{ code }, stderr]) => hello.ended = { code, stderr });
  return hello;
}

Deno.test("hello greets the name that is typed, its clock ticks, and closing it ends the process", async () => {
  await using hello = startHello();
  // Under an emulator it takes long to start.
  const first = await until(hello.seen, 180_000);
  const window = await xdotool("search", "--onlyvisible", "--name", "^Hello$");
  assertMatch(first.clock, /^\d\d:\d\d:\d\d$/);

  await xdotool("windowfocus", "--sync", window, "mousemove", ...first.name, "click", 1);
  await xdotool("key", "End", ..."world".split("").map(() => "BackSpace"));
  await xdotool("type", "Ada [$1]");
  await xdotool("mousemove", ...hello.seen().greet, "click", 1);
  await until(() => hello.seen().out !== first.out);
  assertEquals(hello.seen().out, "Hello, Ada [$1]");

  await until(() => hello.seen().clock !== first.clock);

  askToClose(window);
  assertEquals(await until(() => hello.ended), { code: 0, stderr: "" });
});
