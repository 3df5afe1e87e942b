/** The reason with which a widget's `signal` aborts. Work that it cancels has not failed, so it can be told apart. */

const reasons = new WeakSet<object>();

/** A new reason. It is the `AbortError` that callers of `fetch` and the like test for. */
export function destructionReason(noun: string): DOMException {
  const reason = new DOMException(`Cannot go on: the ${noun} has been destroyed`, "AbortError");
  reasons.add(reason);
  return reason;
}

/** Whether an error only says that a widget's `signal` aborted. Node's functions give the reason as the cause. */
export function isCancellation(error: unknown): boolean {
  return error instanceof Error && error.name === "AbortError" &&
    (reasons.has(error) || reasons.has(error.cause as object));
}
