// What differs between the systems that the tests run on.

export const WINDOWS = Deno.build.os === "windows";

/**
 * The options of a test that is about something that Windows lacks, such as `"X11"`. It is skipped there. The argument
 * is for the reader.
 */
export function lacksOnWindows(_what) {
  return { ignore: WINDOWS };
}

/** The options of a test that is about Windows itself. */
export const ONLY_ON_WINDOWS = { ignore: !WINDOWS };

/** A path as Tcl writes it, with forward slashes. */
export function tclPath(path) {
  return WINDOWS ? path.replaceAll("\\", "/") : path;
}

const SKIPPED = " (skipped: Windows has no ";

/** The same for a `tkTest`, through its name, so that it passes through whatever wraps `tkTest`. */
export function needing(what, name) {
  return WINDOWS ? `${name}${SKIPPED}${what})` : name;
}

/** Whether `needing` has marked a test's name. */
export function isSkipped(name) {
  return name.includes(SKIPPED);
}
