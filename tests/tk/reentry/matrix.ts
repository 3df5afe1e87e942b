// Does each hostile thing from inside one kind of callback, and prints what came of each.

import { callbackCounts } from "../../../ffi/sys/c_callbacks.ts";
import { RawInterp } from "../../../ffi/interp/raw_interp.ts";
import * as tk from "../../../mod.ts";
import { delay } from "../../support/wait.ts";

const deoptimise = new Function("f", "%DeoptimizeFunction(f)");
const methodsOf = ({ prototype }) =>
  Object.values(Object.getOwnPropertyDescriptors(prototype)).map(({ value }) => value).filter(Boolean);

/** A kind that fires by itself: `fire` waits for its next run. */
function selfFiring(start) {
  return (body) => {
    let ran;
    const stop = start(() => (ran?.(), body()));
    return { fire: () => new Promise((resolve) => ran = resolve), remove: stop, waits: true, slow: true };
  };
}

/** Each sets up a callback that runs `body`, and says how to fire and to remove it. */
const KINDS = {
  command(body, tcl) {
    tcl.register("probe", body);
    return { fire: () => tcl.call("probe"), remove: () => tcl.unregister("probe") };
  },
  trace(body, tcl) {
    const trace = tcl.traceVar("probe", null, tk.Flags.TRACE_WRITES, body);
    return { fire: () => tcl.setVar("probe", 1), remove: () => trace[Symbol.dispose]() };
  },
  binding(body, _tcl, entry) {
    const binding = entry.bind("<<Probe>>", body);
    return { fire: () => entry.eventGenerate("<<Probe>>"), remove: () => binding[Symbol.dispose]() };
  },
  validation(body, _tcl, entry) {
    entry.configure({ validate: "all", validatecommand: () => body() ?? true });
    return { fire: () => entry.runValidation(), remove: () => entry.validatecommand = null };
  },
  async(body, tcl) {
    tcl.register("probe", async () => (await null, body()));
    return { fire: () => tcl.evalAsync("probe"), remove: () => tcl.unregister("probe"), waits: true };
  },
  timer: selfFiring((run) => {
    const timer = tk.timer(1, run);
    return () => tk.deleteTimer(timer);
  }),
  idle: selfFiring((run) => (tk.idle(run), () => tk.idle(null))),
};

const ACTIONS = {
  "throw a non-Error"() {
    throw 7;
  },
  "return a symbol": () => Symbol(),
  "update": ({ tcl }) => void tcl.call("update"),
  "remove itself": ({ probe }) => void probe.remove(),
  "destroy its widget": ({ entry }) => entry.destroy(),
  "close the interpreter": ({ tcl }) => tcl.close(),
  "collect garbage": () => void gc(),
  "deoptimise": ({ probe }) =>
    [probe.fire, ...methodsOf(RawInterp), ...methodsOf(tk.Tcl)].forEach((f) => deoptimise(f)),
  "recurse through Tcl"({ tcl, probe }) {
    tcl.register("again", () => (probe.waits || probe.fire(), tcl.call("again")));
    tcl.call("again");
  },
  "fill the stack"({ tcl }) {
    tcl.register("leaf", () => "leaf");
    const dive = (depth) => (depth % 16 === 0 && tcl.call("leaf", [depth, "text"]), dive(depth + 1) + 1);
    dive(0);
  },
};

function nameOf(error) {
  if (error.cause !== undefined) return nameOf(error.cause);
  if (/call stack size/.test(error.message)) return "stack full";
  return /^Cannot finish the script: .* closed$/.test(error.message) ? "closed" : error.name ?? String(error);
}

async function outcomeOf(kind, name) {
  const errors = [];
  tk.onError((error) => errors.push(error));
  const tcl = tk.interpreter();
  const entry = tk.entry("");
  tk.main([entry]);
  let armed = false;
  let ran = false;
  const probe = kind(
    () => {
      if (!armed) return;
      armed = false;
      ran = true;
      return ACTIONS[name]({ tcl, entry, probe });
    },
    tcl,
    entry,
  );
  const warmUp = name !== "deoptimise" ? 0 : probe.slow ? 20 : 20_000;
  for (let i = 0; i < warmUp; i++) await probe.fire();
  armed = true;
  try {
    await probe.fire();
  } catch (error) {
    errors.push(error);
  }
  await delay(1);
  tcl.close();
  return !ran ? "did not run" : errors.length === 0 ? "fine" : nameOf(errors[0]);
}

export async function run(kind) {
  const outcomes = {};
  for (const name of Object.keys(ACTIONS)) outcomes[name] = await outcomeOf(KINDS[kind], name);
  const left = Object.values(callbackCounts()).reduce((sum, count) => sum + count);
  using fresh = new tk.Tcl();
  console.log(JSON.stringify({ outcomes, left, answer: fresh.eval("expr {6 * 7}") }));
}
