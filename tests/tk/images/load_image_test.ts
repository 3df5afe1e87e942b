// Each "quarters" file is 40 by 20 pixels: red and blue above, green and white below. ImageMagick and cwebp wrote them.

import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import * as tk from "../../../mod.ts";
import { tkTest } from "../../support/app.ts";
import { needing } from "../../support/platform.ts";
import { outputOf } from "../../support/process.ts";
import { until } from "../../support/wait.ts";

const fixture = (name) => new URL(`fixtures/${name}`, import.meta.url);
const bytesOf = (name) => Deno.readFileSync(fixture(name));
const NAMES = { "1001": "red", "0011": "blue", "0101": "green", "1111": "white" };
const QUARTERS = ["red", "blue", "green", "white"];

/** The colour in the middle of each quarter. */
function quartersOf(image) {
  return [[1, 1], [3, 1], [1, 3], [3, 3]].map(([across, down]) => {
    const [x, y] = [image.width * across >> 2, image.height * down >> 2];
    const pixel = image.getPixels({ x, y, width: 1, height: 1 });
    return pixel[3] === 0 ? "clear" : NAMES[Array.from(pixel, (part) => part > 215 ? 1 : part < 40 ? 0 : "?").join("")];
  });
}

for (
  const name of [...["jpg", "png", "bmp", "gif", "webp", "ico", "svg"].map((type) => `quarters.${type}`), "lossy.webp"]
) {
  const title = `${name} loads from its path or its bytes, at its own size or scaled`;
  tkTest(name.endsWith("svg") ? needing("librsvg", title) : title, async () => {
    const sizes = [
      [{}, [40, 20]],
      [{ width: 80 }, [80, 40]],
      [{ height: 10 }, [20, 10]],
      [{ width: 20, height: 99 }, [20, 10]],
    ];
    for (const [options, size] of sizes) {
      for (const source of [fixture(name), bytesOf(name)]) {
        using image = await tk.loadImage(source, options);
        assertEquals([image.size(), quartersOf(image)], [size, QUARTERS]);
      }
    }
  });

  tkTest(`${name} is refused when it is cut off, and leaves no photo`, async ({ tcl }) => {
    const before = tcl.evalAs("string", "image names");
    const bytes = bytesOf(name);
    for (const length of [0, 11, bytes.length >> 1]) {
      // Tk 9 draws as much of an SVG file as it can read.
      if (name.endsWith("svg") && length > 11) continue;
      await assertRejects(() => tk.loadImage(bytes.slice(0, length)), Error, "Cannot load the image: it ");
    }
    assertEquals(tcl.evalAs("string", "image names"), before);
  });
}

tkTest("a photograph is turned upright by its EXIF orientation, before it is scaled", async () => {
  const UPRIGHT = { 2: "1032", 3: "3210", 4: "2301", 5: "0213", 6: "2031", 7: "3120", 8: "1302" };
  for (const [orientation, order] of Object.entries(UPRIGHT)) {
    const exif = Uint8Array.fromHex(
      `ffe100224578696600004d4d002a0000000800010112000300000001000${orientation}000000000000`,
    );
    const jpeg = bytesOf("quarters.jpg");
    using image = await tk.loadImage(await new Blob([jpeg.slice(0, 2), exif, jpeg.slice(2)]).bytes(), { width: 40 });
    assertEquals(
      [image.size(), quartersOf(image)],
      [[40, orientation > 4 ? 80 : 20], [...order].map((at) => QUARTERS[at])],
    );
  }
});

tkTest("scaling mixes neighbours, and what is clear leaves no dark fringe", async () => {
  const scaled = async (...pixels) => [
    ...(await tk.loadImage(tk.photo({ width: 2, pixels: Uint8Array.from(pixels) }).encode(), { width: 1 })).getPixels(),
  ];
  assertEquals(await scaled(0, 0, 0, 255, 200, 200, 200, 255), [100, 100, 100, 255]);
  assertEquals(await scaled(0, 0, 0, 0, 200, 200, 200, 254), [200, 200, 200, 127]);
});

tkTest("a GIF's frame is the whole picture, however the frames before it were disposed of", async () => {
  const frames = [];
  for (const frame of [0, 1, 2, 3]) {
    frames.push(quartersOf(await tk.loadImage(fixture("patches.gif"), { frame })).join(" "));
  }
  assertEquals(frames, ["red red red red", "red blue red red", "red red green red", "red red clear white"]);
  await assertRejects(() => tk.loadImage(fixture("patches.gif"), { frame: 4 }), RangeError, "it has 4 frames");
});

tkTest("a GIF that fills the table of codes has the pixels that Tk reads", async () => {
  assertEquals(
    (await tk.loadImage(fixture("noise.gif"))).getPixels(),
    tk.photo({ data: bytesOf("noise.gif") }).getPixels(),
  );
});

tkTest("a GIF plays round in a label, until its photo is deleted", async ({ tcl }) => {
  const image = await tk.loadImage(fixture("patches.gif"), { play: true, width: 80 });
  tk.main([tk.ttk.label({ image })]).show();
  for (const wanted of ["red red clear white", "red blue red red"]) {
    await until(() => quartersOf(image).join(" ") === wanted);
  }
  image.delete();
  await until(() => tcl.evalAs("string", "after info") === "");
});

tkTest("a file that claims to be huge is refused by its header", async () => {
  const png = bytesOf("quarters.png"), gif = bytesOf("quarters.gif");
  png.set([0, 0, 0x75, 0x30, 0, 0, 0x75, 0x30], 16);
  gif.set([0x30, 0x75, 0x30, 0x75], 6);
  for (const bytes of [png, gif]) {
    await assertRejects(() => tk.loadImage(bytes), RangeError, "it is 30000 by 30000 pixels");
  }
  await assertRejects(
    () => tk.loadImage(fixture("quarters.png"), { width: 1e6 }),
    RangeError,
    "it would be 1000000 by",
  );
});

tkTest(needing("librsvg", "an SVG file that claims to be huge is refused"), async () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="90000" height="90000"/>';
  await assertRejects(() => tk.loadImage(new TextEncoder().encode(svg)), RangeError, "pixels, and the most is");
});

tkTest("a wrong argument is named", async () => {
  await assertRejects(() => tk.loadImage("no such.png"), Error, "Cannot load the image no such.png: could not read");
  await assertRejects(() => tk.loadImage(import.meta.dirname), Error, "it is not a file");
  await assertRejects(() => tk.loadImage(import.meta.filename), Error, "it is not a JPEG, PNG");
  await assertRejects(() => tk.loadImage(new URL("https://localhost/a.png")), TypeError, "a file: URL");
  await assertRejects(() => tk.loadImage(fixture("quarters.png"), { width: NaN }), RangeError, '"width" is NaN');
  await assertRejects(() => tk.loadImage(fixture("quarters.png"), { frame: 1 }), RangeError, "only a GIF");
});

tkTest("photo points to loadImage for a format that Tk does not read", () => {
  assertThrows(() => tk.photo({ data: bytesOf("quarters.jpg") }), tk.TclError, "use await tk.loadImage");
  assertThrows(() => tk.photo({ file: `${import.meta.dirname}/fixtures/quarters.webp` }), tk.TclError, "tk.loadImage");
});

Deno.test("loading from a path needs only FFI, and a playing GIF does not keep the process alive", async () => {
  const source = `console.log((await tk.loadImage(new URL("${fixture("patches.gif")}"), { play: true })).width);`;
  assert((await outputOf(source)).startsWith("40"));
});
