import { assertEquals, assertThrows } from "@std/assert";
import { ElasticImages, TclError } from "../../../ffi/internal.ts";
import { tkTest } from "../../support/app.ts";
import { outputOf } from "../../support/process.ts";
import { photograph, showRoot } from "../../tk/theme/support.ts";

const ON_X11 = { ignore: Deno.build.os !== "linux" /* Elsewhere the theme's pictures are photos. */ };
const [RED, GREEN, HALF_WHITE, CLEAR] = [0xff0000ff, 0xff00ff00, 0x80ffffff, 0];
const NAMES = { "#ff0000": "r", "#00ff00": "g", "#8080ff": "w", "#0000ff": "." };

tkTest("an elastic image keeps its corners, repeats its middle, and blends", async ({ app, tcl }) => {
  const images = ElasticImages.open(app.interp);
  const picture = (corner) => {
    const pixels = Int32Array.of(corner, GREEN, CLEAR, HALF_WHITE, CLEAR, GREEN, CLEAR, RED, corner);
    return { width: 3, height: 3, pixels, stretches: [true, true] };
  };
  images.set("ring", picture(RED));
  tcl.eval(`ttk::style element create ring image ring -width 0 -height 0
    ttk::style layout Ring.TFrame ring; ttk::style configure Ring.TFrame -background blue
    pack [ttk::frame .f -style Ring.TFrame -width 5 -height 4]`);
  async function rows() {
    showRoot(tcl);
    const { pixels, width } = await photograph(tcl, ".f");
    return pixels.map((color) => NAMES[color] ?? "?").join("").match(new RegExp(`.{${width}}`, "g"));
  }
  assertEquals(await rows(), ["rggg.", "w...g", "w...g", ".rrrr"]);
  images.set("ring", picture(GREEN));
  tcl.eval(".f configure -width 2 -height 2");
  assertEquals(await rows(), ["g.", ".g"]);
  assertThrows(() => tcl.eval("image create denotk"), TclError);
}, ON_X11);

Deno.test("a script that tries the type after its application has ended is refused", ON_X11, async () => {
  const program = `tk.theme("dark");
    tk.main([tk.ttk.button("x")]).show();
    tk.interpreter().eval("update");
    tk.interpreter().close();
    console.log(tk.interpreter().eval("catch {image create denotk}"));`;
  assertEquals(await outputOf(program), "1\n");
});
