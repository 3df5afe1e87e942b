// What a build says while it works.

const TICK_MS = 200;
const SPINNER = "|/-\\";
const CLEAR_LINE = "\r\x1b[K";

/** Prints a line about the build. */
export function report(line: string): void {
  console.error(line);
}

/** Reports a long step, and does it. A terminal shows below it how long the step has taken so far. */
export async function step<T>(line: string, work: () => Promise<T>): Promise<T> {
  report(line);
  if (!Deno.stderr.isTerminal()) return await work();
  const show = (text: string) => Deno.stderr.writeSync(new TextEncoder().encode(CLEAR_LINE + text));
  const start = performance.now();
  let ticks = 0;
  const timer = setInterval(() => {
    show(`${SPINNER[ticks++ % SPINNER.length]} ${((performance.now() - start) / 1000).toFixed(0)} s`);
  }, TICK_MS);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    show("");
  }
}
