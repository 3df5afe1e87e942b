/** What only the testing kit uses of Xlib, so that other programs do not load it. */

export { probeWindowManager } from "./window_manager_probe.ts";
