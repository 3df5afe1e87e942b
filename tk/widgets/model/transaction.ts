/** Makes the building of a tree of widgets all or nothing, so that one refused option loses none of them. */

/** Something done that can be taken back until the outermost work has succeeded. Neither method may throw. */
export interface Step {
  rollback(): void;
  commit?(): void;
}

const steps: Step[] = [];
let depth = 0;

/** Runs `work`. If it throws, the steps that it recorded are taken back, latest first. */
export function atomically<T>(work: () => T): T {
  const start = steps.length;
  depth++;
  try {
    return work();
  } catch (error) {
    while (steps.length > start) steps.pop()!.rollback();
    throw error;
  } finally {
    if (--depth === 0 && steps.length > 0) { for (const step of steps.splice(0)) step.commit?.(); }
  }
}

/** Records a step of the work that `atomically` is running. */
export function record(step: Step): void {
  if (depth > 0) steps.push(step);
}

/** Runs work that tidies up after a failure or an end, when what it would tidy may have gone already. */
export function quietly(work: () => void): void {
  try {
    work();
  } catch { /* Nothing is left to tidy, and the first error is the one that matters. */ }
}
