// Timing, statistics and tables, for all the benchmarks.

/** Runs `work`, and gives the milliseconds that it took and its result. */
export function timed(work) {
  const start = performance.now();
  const result = work();
  return [performance.now() - start, result];
}

/** The value that `fraction` of `values` are at or below. */
export function quantile(values, fraction) {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * fraction))];
}

export function median(values) {
  return quantile(values, 0.5);
}

/** A number with three significant digits. */
export function short(value) {
  return Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 6 });
}

/** The median, and half the distance between the quartiles as a share of it. */
export function summary(values) {
  const spread = (quantile(values, 0.75) - quantile(values, 0.25)) / 2 / median(values);
  return `${short(median(values))} ±${Math.round(spread * 100)}%`;
}

/** Prints a Markdown table. */
export function printTable(title, head, rows) {
  const all = [head, ...rows].map((row) => row.map(String));
  const widths = head.map((_, i) => Math.max(...all.map((row) => row[i].length)));
  const line = (row) => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`;
  console.log(
    `\n${title}\n\n${[all[0], widths.map((width) => "-".repeat(width)), ...all.slice(1)].map(line).join("\n")}`,
  );
}

/** Throws unless every way of doing a piece of work left the same result. */
export function checkProofs(name, proofs) {
  if (new Set(proofs.map(String)).size > 1) throw new Error(`The work of "${name}" differs: ${JSON.stringify(proofs)}`);
}

/** The lines that a child process prints. */
export async function* linesOf(child) {
  let rest = "";
  for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
    const lines = (rest + text).split("\n");
    rest = lines.pop();
    yield* lines;
  }
}

/** Starts a program beside this file, in a Deno of its own. */
export function startDeno(file, flags, args = []) {
  const path = new URL(file, import.meta.url).pathname;
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "--no-config", ...flags, path, ...args],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
}

/** Gives what `look` does at the moment that one of programs/ has drawn its window, and then ends that program. */
export async function whenDrawn(child, look) {
  let seen;
  for await (const line of linesOf(child)) {
    if (line !== "drawn") throw new Error(`The program printed "${line}"`);
    seen = await look(child);
    await child.stdin.close();
  }
  if (!(await child.status).success || seen === undefined) throw new Error("The program failed");
  return seen;
}
