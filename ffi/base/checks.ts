/** Checks of the arguments that users pass, and the words for a value in an error message. */

/** Whether a value is an object literal, or has no prototype. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Names a value in an error message, without running any of its code. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}...` : value);
  if (typeof value === "function") return "a function";
  if (typeof value === "symbol") return "a symbol";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return "an array";
  const name = Object.getPrototypeOf(value)?.constructor?.name;
  return typeof name === "string" && name !== "Object" ? `an instance of ${name}` : "an object";
}

/** Throws unless `value` is a string. `what` names it, as in "the script". */
export function checkString(value: unknown, action: string, what: string): asserts value is string {
  if (typeof value !== "string") {
    throw new TypeError(`Cannot ${action}: ${what} must be a string, not ${describe(value)}`);
  }
}

/** Throws unless `value` is a function. */
export function checkFunction(value: unknown, action: string): void {
  if (typeof value !== "function") throw new TypeError(`Cannot ${action}: ${describe(value)} is not a function`);
}

/** Throws unless `options` is an object with only the `known` keys. A misspelt option must not go unnoticed. */
export function checkOptions(options: unknown, known: readonly string[], action: string): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError(`Cannot ${action}: the options must be an object, not ${describe(options)}`);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw new TypeError(`Cannot ${action}: there is no option "${unknown}". The options are ${known.join(", ")}.`);
  }
  const { signal } = options as { signal?: unknown };
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw new TypeError(`Cannot ${action}: "signal" must be an AbortSignal, not ${describe(signal)}`);
  }
}

/** Whether a value is a promise, or acts as one. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === "object" && value !== null && typeof (value as PromiseLike<unknown>).then === "function";
}
