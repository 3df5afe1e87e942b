/** What a {@linkcode TclError} carries beside its message. */
export interface TclErrorOptions extends ErrorOptions {
  /** Tcl's stack trace, which starts with the message. By default, the message alone. */
  errorInfo?: string;
  /** What went wrong, for programs. By default, `["NONE"]`. */
  errorCode?: readonly string[];
}

/**
 * An error from Tcl or Tk, with Tcl's message untouched. If it began as an exception in a callback, that exception is
 * its `cause`. Throw one from a callback to give the script an `errorCode`.
 */
export class TclError extends Error {
  /** Tcl's stack trace, which starts with the message. */
  readonly errorInfo: string;
  /** What went wrong, for programs, such as `["ARITH", "DIVZERO", "divide by zero"]`. */
  readonly errorCode: string[];

  /** Makes an error as Tcl's `error` command would. */
  constructor(message: string, options: TclErrorOptions = {}) {
    super(message, options);
    this.errorInfo = options.errorInfo ?? message;
    this.errorCode = [...options.errorCode ?? ["NONE"]];
  }

  static {
    this.prototype.name = "TclError";
  }
}

/** What was used is gone: an interpreter that is closed, or a window that is destroyed. */
export class ClosedError extends Error {}

/** The message of anything that was thrown. It never throws itself. */
export function messageOf(thrown: unknown): string {
  try {
    return String(thrown instanceof Error ? thrown.message : thrown);
  } catch {
    return "a value that cannot be printed was thrown";
  }
}
