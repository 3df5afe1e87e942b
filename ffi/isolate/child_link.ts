/** The child's end of the exchange with its host, which it trusts. */

import { TclError } from "../base/errors.ts";
import type { Watch } from "../loop/notifier.ts";
import type { HostProcess } from "../sandbox/host_process.ts";
import { checkStackRoom, MessageStream, type Setup } from "./protocol.ts";
import { MAX_MESSAGE } from "./wire.ts";

/** What a child needs from its operating system. */
export interface ChildSystem {
  /** The stream to the host. Each returns how many bytes it moved, which may be 0, or -1 if the host has gone. */
  write(bytes: Uint8Array<ArrayBuffer>, length: number): number;
  read(buffer: Uint8Array<ArrayBuffer>, length: number): number;
  /** Waits until the host sends something, or one of `watches` is ready. Returns whether it was the host. */
  waitForHostOr?(watches: readonly Watch[]): boolean;
  /** The descriptor or handle of the host's standard error. */
  readonly scriptStderr: bigint;
  /** The bytes that count against the system's limit on memory. */
  memoryInUse(): number;
  /** Ties the process to its host's life, and has the kernel hold it to the grants and to `headroom` more bytes. */
  confine?(setup: Setup, host: HostProcess, headroom: number): void;
  /** Ends the process at once. */
  die(lastWords: string): never;
}

/** The ids by which the host knows the exceptions that these errors stand in for. */
const standIns = new WeakMap<object, number>();

/** An error that is to Tcl what the host's exception would have been. */
export function standInFor([id, message, errorInfo, errorCode]: unknown[]): TclError {
  const error = new TclError(message as string, { errorInfo: errorInfo as string, errorCode: errorCode as string[] });
  standIns.set(error, id as number);
  return error;
}

/** An error as `HostFunctions.errorFrom` takes it. */
export function describeError(error: unknown, withCause = true): unknown[] {
  if (!(error instanceof Error)) return ["Error", String(error)];
  if (!(error instanceof TclError)) return [error.constructor.name.replace(/\d+$/, ""), error.message];
  const { cause } = error;
  const described = withCause && cause instanceof Error
    ? standIns.get(cause) ?? describeError(cause, false)
    : undefined;
  return ["TclError", error.message, error.errorInfo, error.errorCode, described];
}

/** Messages to and from the host. */
export class HostLink extends MessageStream {
  /** Serves a request that the host makes before it answers a question. */
  onRequest: (request: unknown[]) => void = () => {};
  readonly #system: ChildSystem;

  constructor(system: ChildSystem) {
    const checked = (count: number) => count < 0 ? system.die("the host has gone") : count;
    super({
      write: (bytes, length) => checked(system.write(bytes, length)),
      read: (buffer, length) => checked(system.read(buffer, length)),
    }, MAX_MESSAGE);
    this.#system = system;
  }

  /** Puts a question to the host, and returns the answer. Throws what the host's function threw. */
  ask(question: readonly unknown[]): unknown[] {
    checkStackRoom();
    this.send(question);
    const answer = this.#awaitAnswer();
    if (answer[0] === "error") throw standInFor(answer.slice(1));
    return answer;
  }

  #awaitAnswer(): unknown[] {
    try {
      for (;;) {
        const message = this.receive();
        if (message[0] === "value" || message[0] === "error" || message[0] === "pending") return message;
        this.onRequest(message);
      }
    } catch (error) {
      // Nothing here fails but for want of memory, and the exchange cannot go on from the middle of a message.
      return this.#system.die(String(error));
    }
  }

  /** The host's permissions and environment, as they are at each moment. */
  readonly hostProcess: HostProcess = {
    held: ({ name, ...resource }) => this.ask(["held", name, Object.values(resource)[0]])[1] as Deno.PermissionState,
    variable: (name) => this.ask(["env", name])[1] as string | undefined,
    variableNames: () => this.ask(["envNames"])[1] as string[],
  };
}
