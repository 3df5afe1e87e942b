/** All that `tk/` uses of the Tcl layer. None of it gives away a pointer, and none of it is public. */

export { functionHandler } from "./async/js_commands.ts";
export { startTask } from "./async/scheduler.ts";
export { checkFunction, checkOptions, checkString, describe, isPlainObject, isThenable } from "./base/checks.ts";
export { ClosedError, messageOf, TclError } from "./base/errors.ts";
export { Flags } from "./base/flags.ts";
export { Double, type TclArgument, type TclType, type TclValue, Vals, vals, type ValueOf } from "./base/values.ts";
export { REVISION, VERSION } from "./base/version.ts";
export { BREAK, defineCommand, Words } from "./interp/commands.ts";
export { RawInterp, type Reading } from "./interp/raw_interp.ts";
export { getVariable, setVariable, traceVariable, unsetVariable } from "./interp/variables.ts";
export { ElasticImages } from "./libtk/elastic_images.ts";
export { forgetLostFocus } from "./libtk/focus_workaround.ts";
export { type Borders, Geometry } from "./libtk/geometry.ts";
export { keepRecord } from "./libtk/kept_record.ts";
export { getPixels, isSpeckled, overlayQuickly, type PixelRegion, putPixels } from "./libtk/photo.ts";
export { readScreen } from "./libtk/read_screen.ts";
export { startTk } from "./libtk/start.ts";
export { serveStructureEvents } from "./libtk/structure_events.ts";
export { watchWindow, type WindowWatcher } from "./libtk/window_events.ts";
export { catchXErrors } from "./libtk/x_errors.ts";
export { readXResource, readXSettings } from "./libtk/x_settings.ts";
export { afterCall, innermostCall } from "./loop/call_depth.ts";
export { afterEachDrain, hold } from "./loop/event_loop.ts";
export { CallbackTable } from "./sys/c_callbacks.ts";
export { isTestFile } from "./sys/host.ts";
export { loadTk } from "./sys/load.ts";
export { watchedRun } from "./sys/watched_run.ts";
export { interpOf, Tcl } from "./tcl.ts";
export { beforeEvents, XEventType } from "./libtk/event_filter.ts";
export { withWorkingInputMethod } from "./x11/input_method.ts";
export { keyCharacters, normaliseCommandKeys } from "./x11/key_events.ts";
export { listMonitors, workArea } from "./x11/monitors.ts";
export { serveSelections } from "./x11/selection_server.ts";
export {
  activateToplevel,
  activeToplevel,
  frameExtents,
  identifyWindow,
  outerWindowId,
  pointerIsHeld,
  screenPosition,
  setModalHint,
  setOwnerHint,
} from "./x11/window_hints.ts";
export { darkenFrame, enableFrame, standApartOnTaskbar } from "./win32/frame.ts";
export { oneThreadAtATime } from "./win32/process_lock.ts";
export { scriptPath } from "./interp/script_file.ts";
export { isWorker } from "./sys/host.ts";
