import { assertEquals } from "@std/assert";
import { callbackCounts } from "../../ffi/sys/c_callbacks.ts";
import { application, runningApplication } from "../../tk/app/application.ts";
import { onError } from "../../tk/command/handler_errors.ts";
import { isSkipped } from "./platform.ts";

const TIMEOUT_MS = 60_000;

/**
 * A test with an application of its own, which is ended afterwards. `body` gets `{ app, tcl, errors }`. It fails if
 * an error reached `onError` and the body did not take it out of `errors`, or if a callback outlives the application.
 */
export function tkTest(name, body, options = {}) {
  // macOS has windows only on the main thread, and `deno test` runs on others.
  const ignore = options.ignore || isSkipped(name) || Deno.build.os === "darwin";
  Deno.test(name, { ...options, ignore }, async (t) => {
    const errors = [];
    onError((error) => errors.push(error));
    const { promise: hung, reject } = Promise.withResolvers();
    const timer = setTimeout(() => reject(new Error(`Still running after ${TIMEOUT_MS} ms`)), TIMEOUT_MS);
    try {
      const app = application();
      await Promise.race([body({ app, tcl: app.tcl, errors, t }), hung]);
    } finally {
      clearTimeout(timer);
      runningApplication()?.tcl.close();
      onError(null);
    }
    if (errors.length > 0) throw new AggregateError(errors, "Errors reached onError");
    assertEquals(Object.entries(callbackCounts()).filter(([, count]) => count > 0), [], "callbacks left behind");
  });
}

/** Counts what a leak would add to. Compare two of these around work that has been done once before. */
export function census(app) {
  const count = (script) => app.tcl.evalAs("number", `llength [${script}]`);
  return {
    ...callbackCounts(),
    knownWindows: app.windows.size,
    tclCommands: count("concat [info commands ::*] [info commands ::denotk::*]"),
    tclVariables: count("concat [info globals] [info vars ::denotk::*]"),
    images: count("image names"),
    fonts: count("font names"),
  };
}
