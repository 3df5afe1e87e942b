import { assertEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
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
