import { assertEquals, assertThrows } from "@std/assert";
import * as tk from "../../../mod.ts";
import { readSpeckledPng } from "../../../tk/widgets/resources/speckled_png.ts";
import { tkTest } from "../../support/app.ts";
import { photograph, showRoot } from "../../tk/theme/support.ts";

/** RGBA pixels in one colour, whose alpha is scattered among some values. */
function speckled(width, height, [red, green, blue], alphas) {
  let seed = width;
  const next = () => alphas[(seed = seed * 48271 % 2147483647) % alphas.length];
  return Uint8Array.from(Array.from({ length: width * height }, () => [red, green, blue, next()]).flat());
}

/** What the screen shows of a photo that lies on blue. */
async function shown(tcl, photo) {
  tcl.eval("destroy .l; pack [label .l -background blue -borderwidth 0 -highlightthickness 0 -padx 0 -pady 0]");
  tcl.call(".l", "configure", "-image", photo.name);
  showRoot(tcl);
  return (await photograph(tcl, ".l")).pixels.join();
}

/** A photo that was given the same pixels a row at a time, which is Tk's own way with each. */
function byRows(pixels, width, region = {}, photo = tk.photo()) {
  const { x = 0, y = 0 } = region;
  for (let row = 0; row * width * 4 < pixels.length; row++) {
    photo.putPixels(pixels.subarray(row * width * 4, (row + 1) * width * 4), { x, y: y + row, width });
  }
  return photo;
}

async function assertSame(tcl, photo, expected) {
  assertEquals(photo.size(), expected.size());
  assertEquals(photo.getPixels().toHex(), expected.getPixels().toHex());
  assertEquals(await shown(tcl, photo), await shown(tcl, expected));
}

for (const alphas of [[0, 255], [0, 0, 128, 255]]) {
  tkTest(`a photo with the alphas ${alphas} scattered holds and shows what Tk's own way gives`, async ({ tcl }) => {
    const pixels = speckled(90, 70, [255, 0, 0], alphas);
    await assertSame(tcl, tk.photo({ width: 90, pixels }), byRows(pixels, 90));
  });
}

tkTest("scattered pixels replace part of a photo, grow it, and are cut off at a fixed size", async ({ tcl }) => {
  const [under, over] = [speckled(120, 80, [255, 0, 0], [0, 255]), speckled(81, 70, [0, 255, 0], [0, 255])];
  const patch = speckled(5, 4, [9, 9, 9], [0, 255]);
  for (const options of [{}, { width: 130, height: 90 }]) {
    const [photo, expected] = [tk.photo(options), tk.photo(options)];
    for (const [pixels, region] of [
      [under, { width: 120 }],
      [over, { x: 60, y: 30, width: 81 }],
      [patch, { x: 3, y: 3, width: 5 }],
    ]) {
      photo.putPixels(pixels, region);
      byRows(pixels, region.width, region, expected);
    }
    await assertSame(tcl, photo, expected);
  }
});

tkTest("a copy of such a photo is what Tk's own copy gives", async ({ tcl }) => {
  const source = tk.photo({ width: 70, pixels: speckled(70, 60, [255, 0, 0], [0, 0, 128, 255]) });
  const under = speckled(90, 20, [0, 255, 0], [0, 255]);
  const cases = [[{}, ""], [{ to: [30, 5], zoom: 2, from: [0, 0, 30, 20] }, "-to 30 5 -zoom 2 -from 0 0 30 20"]];
  cases.push([{ compositingrule: "set", shrink: true }, "-compositingrule set -shrink"]);
  for (const [options, words] of cases) {
    const [photo, expected] = [byRows(under, 90), byRows(under, 90)];
    photo.copy(source, options);
    tcl.eval(`${expected.name} copy ${source.name} ${words}`);
    await assertSame(tcl, photo, expected);
  }
});

/** A PNG file whose rows have each of the five filters in turn. What they decode to is left for Tk to say. */
function filteredPng(tcl, side) {
  const numbers = (...values) => values.flatMap((value) => [24, 16, 8, 0].map((shift) => value >>> shift & 255));
  function chunk(kind, content) {
    const body = Uint8Array.from([...new TextEncoder().encode(kind), ...content]);
    return [...numbers(content.length), ...body, ...numbers(tcl.callAs("number", "zlib", "crc32", body))];
  }
  const noise = speckled(side, side, [3, 250, 90], [0, 255]);
  const rows = Array.from({ length: side }, (_, y) => [y % 5, ...noise.subarray(y * side * 4, (y + 1) * side * 4)]);
  const packed = tcl.callAs("bytes", "zlib", "compress", Uint8Array.from(rows.flat()));
  const head = [137, 80, 78, 71, 13, 10, 26, 10, ...chunk("IHDR", [...numbers(side, side), 8, 6, 0, 0, 0])];
  return Uint8Array.from([
    ...head,
    ...chunk("IDAT", packed.slice(0, 99)),
    ...chunk("IDAT", packed.slice(99)),
    ...chunk("IEND", []),
  ]);
}

tkTest("such a PNG loads as Tk's own reader has it, and a damaged one is refused", async ({ app, tcl }) => {
  const data = filteredPng(tcl, 110);
  assertEquals(readSpeckledPng(app, undefined, data)?.width, 110);
  const expected = tk.photo();
  tcl.call(expected.name, "put", data);
  const file = Deno.makeTempFileSync({ suffix: " é.png" });
  Deno.writeFileSync(file, data);
  try {
    for (const options of [{ data }, { data: data.toBase64() }, { file }]) {
      await assertSame(tcl, tk.photo(options), expected);
    }
    assertEquals(tk.photo({ file }).file, file);
  } finally {
    Deno.removeSync(file);
  }
  for (
    const damaged of [data.slice(0, 30), data.slice(0, -200), data.with(-14, data.at(-14) ^ 1), data.with(35, 255)]
  ) {
    assertThrows(() => tk.photo({ data: damaged }), tk.TclError);
  }
});
