// How long a photo takes whose pixels are clear or opaque at random, by the way that it is made and by its size.
//
//   tools/dev bench [--tcl9] photos

import * as tk from "../../mod.ts";
import { printTable, summary, timed } from "./measure.ts";

const ROUNDS = 7;

const rows = [400, 800, 1600].map((width) => {
  const pixels = new Uint8Array(width * width * 4).map((_, i) => i % 4 < 3 || Math.random() < 0.5 ? 255 : 0);
  const source = tk.photo({ width, pixels });
  const data = source.encode();
  const ways = [
    (photo) => photo.putPixels(pixels, { width }),
    (photo) => photo.data = data,
    (photo) => photo.copy(source),
  ];
  const times = ways.map((fill) =>
    summary(Array.from({ length: ROUNDS }, () => {
      using photo = tk.photo();
      const [time] = timed(() => fill(photo));
      if (photo.getPixels().some((byte, i) => i % 4 === 3 && byte !== pixels[i])) throw new Error("The pixels differ");
      return time;
    }))
  );
  return [`${width} by ${width}`, ...times];
});
printTable(
  `A photo with scattered clear pixels, in ms (medians of ${ROUNDS})`,
  ["Size", "Pixels", "PNG", "Copy"],
  rows,
);
tk.exit();
