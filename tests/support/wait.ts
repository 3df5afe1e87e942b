/** Resolves after `ms` milliseconds. */
export function delay(ms) {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Waits until `condition` gives something truthy, and returns that. */
export async function until(condition, timeout = 20_000) {
  const limit = performance.now() + timeout;
  for (;;) {
    const result = await condition();
    if (result) return result;
    if (performance.now() > limit) throw new Error(`Still false after ${timeout} ms: ${condition}`);
    await delay(2);
  }
}
