// A program that downloads its Tcl, and prints where the script library is.

import { downloadRuntime } from "../../../ffi/download.ts";
import { Tcl } from "../../../ffi/tcl.ts";

const [url, sha256, late] = Deno.args;
if (late) new Tcl().close();
await downloadRuntime({ url, sha256 });
using tcl = new Tcl();
console.log(tcl.eval("info library"));
