import type { RawInterp } from "../../ffi/internal.ts";

const MEND = `
proc ::denotk::mended {text} {encoding convertfrom utf-8 [encoding convertto utf-8 $text]}
interp hide {} selection
proc ::selection {args} {::denotk::mended [interp invokehidden {} selection {*}$args]}
apply {{} {
    foreach class {Entry Spinbox Text TEntry TCombobox TSpinbox} {
        bind $class <Key> [string map {%A {[::denotk::mended %A]}} [bind $class <Key>]]
    }
}}`;

/**
 * Puts typed and pasted text in Tcl's own form. Tk 8.6 on X11 passes on the four bytes of an emoji just as the input
 * method or another program sent them, and `string toupper` then crashes on that text.
 */
export function mendOutsideText(interp: RawInterp): void {
  interp.evaluate(MEND, "none");
}
