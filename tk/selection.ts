import type { Interp } from "../ffi/interp.ts";

const MEND = `
interp hide {} selection
proc ::selection {args} {
    encoding convertfrom utf-8 [encoding convertto utf-8 [interp invokehidden {} selection {*}$args]]
}`;

/**
 * Makes `selection get`, and so every paste, give text in Tcl's own form. Tk 8.6 on X11 passes on the four bytes of an
 * emoji just as another program sent them, and `string toupper` then crashes on that text.
 */
export function mendSelection(interp: Interp): void {
  interp.evaluate(MEND, "none");
}
