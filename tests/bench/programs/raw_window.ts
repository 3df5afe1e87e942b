// The floor of window.ts: the same window from a script, over the fewest FFI calls that Tcl/Tk 8.6 needs.

const call = (...parameters) => ({ parameters, result: "pointer" });
const tcl = Deno.dlopen("libtcl8.6.so", {
  Tcl_FindExecutable: call("pointer"),
  Tcl_CreateInterp: call(),
  Tcl_Init: call("pointer"),
  Tcl_Eval: { parameters: ["pointer", "buffer"], result: "i32" },
}).symbols;
const { Tk_Init } = Deno.dlopen("libtk8.6.so", { Tk_Init: call("pointer") }).symbols;

const SCRIPT = `
  wm title . Hello
  pack [entry .e] [button .b -text Greet] [label .l -text Hello]
  .e insert 0 world
  bind .l <Expose> {update idletasks; winfo pointerx .; set drawn 1}
  vwait drawn\0`;

tcl.Tcl_FindExecutable(null);
const interp = tcl.Tcl_CreateInterp();
tcl.Tcl_Init(interp);
Tk_Init(interp);
console.log(tcl.Tcl_Eval(interp, new TextEncoder().encode(SCRIPT)) === 0 ? "drawn" : "failed");
await Deno.stdin.read(new Uint8Array(1));
Deno.exit();
