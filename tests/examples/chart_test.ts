import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { chart } from "../../examples/chart.ts";
import { click, closeWindow, find, waitFor } from "../../tk/testing.ts";
import { tkTest } from "../support/app.ts";
import { delay } from "../support/wait.ts";

function chartTest(name, body) {
  tkTest(name, async () => {
    const { win, url, finished } = chart(0);
    const canvas = find(win, { kind: "canvas" });
    const legend = () => canvas.findWithtag("legend").map(({ text }) => text.slice(2)).join(", ");
    async function post(name, body) {
      const response = await fetch(`${url}/${name}`, { method: "POST", body: String(body) });
      await response.body?.cancel();
      return response.status;
    }
    try {
      await body({ win, canvas, legend, post, finished });
    } finally {
      win.destroy();
      await finished;
    }
  });
}

chartTest("posted numbers become lines, to scale", async ({ canvas, legend, post }) => {
  for (const value of [0, 10, -5]) assertEquals(await post("a", value), 204);
  await post("b", "2.5\n");
  await waitFor(() => legend() === "a -5, b 2.5");
  const [x0, zero, x1, ten, x2, minusFive] = canvas.findWithtag("series")[0].coords().slice(-6);
  assert(x0 < x1 && x1 < x2 && ten > 0 && ten < zero && minusFive < canvas.winfo.height());
  assertAlmostEquals((zero - ten) / (minusFive - zero), 2, 1e-6);
});

chartTest("a line keeps only its latest values", async ({ canvas, legend, post }) => {
  for (let i = 1; i <= 150; i++) await post("a", i);
  await waitFor(() => legend() === "a 150");
  assertEquals(new Set(canvas.findWithtag("series")[0].coords().filter((_, i) => i % 2 === 0)).size, 120);
});

chartTest("Pause holds the picture and loses nothing, and Clear empties it", async ({ win, legend, post }) => {
  await post("a", 1);
  await waitFor(() => legend() === "a 1");
  await click(find(win, { text: "Pause" }));
  await post("a", 2);
  await delay(100);
  assertEquals(legend(), "a 1");
  await click(find(win, { text: "Pause" }));
  await waitFor(() => legend() === "a 2");
  await click(find(win, { text: "Clear" }));
  assertEquals(legend(), "");
});

chartTest("what cannot be plotted is refused, and extremes are drawn", async ({ legend, post }) => {
  for (const body of ["", "1,5", "0x10", "NaN", "1e999"]) assertEquals(await post("a", body), 400, body);
  assertEquals(await post("", 1), 400);
  for (const [name, value] of Object.entries({ a: 5e-324, b: 0, c: 1e100, d: -1e100, e: 1, f: 1 })) {
    await post(name, value);
    await waitFor(() => legend().includes(`${name} `));
  }
  assertEquals(await post("g", 1), 409);
});

chartTest("closing the window stops the server", async ({ win, post, finished }) => {
  await closeWindow(win);
  await finished;
  await assertRejects(() => post("a", 1), TypeError);
});
