/**
 * Learns what Tcl's notifier would wait for in this thread: its next deadline and its descriptors.
 *
 * Tcl tells these only to notifier hooks, which are shared by the whole process. A hook in JavaScript would be called
 * by other threads and outlive its isolate, so none is ever installed. Instead we find the notifier's own records
 * once, and read them. Each find is checked against a value that we planted; if one fails, the loop uses a timer.
 */

import { libc } from "../sys/libc.ts";
import { c, functionAddress, tcl9 } from "../sys/load.ts";
import { FD_SETSIZE, makeRoom } from "../sys/low_descriptors.ts";
import { type Address, address, bytesAt, native, readInt, readLong } from "../sys/memory.ts";
import { kindOf, newString, ObjKind, release, VALUE_OFFSET } from "../obj/tcl_obj.ts";

/** A descriptor, and the `poll` events that Tcl wants to hear of. */
export interface Watch {
  readonly fd: number;
  readonly events: number;
}

/** The records of this thread's notifier. */
export interface Notifier {
  /** Milliseconds until a timer is due, as of the last `Tcl_ServiceAll`. `Infinity` if there is none. */
  timeout(): number;
  /** The descriptors that have a handler now. */
  watches(): Watch[];
  /** Where Tcl keeps the id of the thread. */
  readonly threadField: Address;
  /** Whether no other isolate has used this thread's notifier before. */
  readonly firstOnThread: boolean;
}

/** The deadline, in seconds, that stands for none. */
const NEVER = 2 ** 22;
const SERVICE_ALL = 1;
/** The fields of a `FileHandler`. */
const Handler = { FD: 0, MASK: 4, CLIENT_DATA: 24, NEXT: 32 } as const;

/** Where this thread's next object will be, if Tcl's allocator hands out again the one that was freed last. */
function addressOfNextObject(): Address | undefined {
  const [first, second] = [0, 0].map(() => {
    const obj = newString("");
    release(obj);
    return obj;
  });
  return first === second ? second : undefined;
}

/**
 * Finds the `Tcl_Time` in which the notifier collects its deadline. It passes that to the `setTimerProc` hook, so for
 * one call the hook is `Tcl_NewWideIntObj`, which stores its argument in the object that this thread freed last.
 */
function findDeadline(never: Address): Address | undefined {
  const hooks = new BigUint64Array(8);
  const noHooks = new BigUint64Array(8);
  hooks[0] = native(functionAddress("Tcl_NewWideIntObj"));
  // Another thread that is doing the same may remove our hook.
  for (let attempt = 0; attempt < 16; attempt++) {
    const reused = addressOfNextObject();
    if (reused === undefined) return undefined;
    c.Tcl_SetNotifier(hooks);
    c.Tcl_SetMaxBlockTime(native(never));
    c.Tcl_SetNotifier(noHooks);
    if (kindOf(reused) !== ObjKind.Long) continue;
    const deadline = readLong(reused + VALUE_OFFSET);
    release(reused);
    return deadline;
  }
}

/** Finds the head of the list of file handlers. The record that holds it is named just after the thread's id. */
function findHandlers(deadline: Address): { head: Address; own: Address; threadField: Address } | undefined {
  const thread = address(c.Tcl_GetCurrentThread());
  const offset = [24, 32, 40].find((offset) => readLong(deadline + offset) === thread);
  const record = offset === undefined ? 0 : readLong(deadline + offset + 8);
  if (!tcl9) makeRoom(1);
  const fd = record === 0 ? -1 : libc.eventfd!(0, 0);
  if (fd < 0) return undefined;
  try {
    if (!tcl9 && fd >= FD_SETSIZE) return undefined;
    // A new handler goes to the head. This one is gone again before it could be called.
    c.Tcl_CreateFileHandler!(fd, 2, 0n, native(deadline));
    const head = (tcl9 ? [record, record + 8] : [record]).find((field) => {
      const first = readLong(field);
      return first !== 0 && readInt(first + Handler.FD) === fd && readLong(first + Handler.CLIENT_DATA) === deadline;
    });
    c.Tcl_DeleteFileHandler!(fd);
    // Where the list comes second, the first field is the handler that wakes a thread blocked in Tcl.
    return head === undefined
      ? undefined
      : { head, own: head === record ? 0 : readLong(record), threadField: deadline + offset! };
  } finally {
    libc.close(fd);
  }
}

/** Tcl's READABLE, WRITABLE and EXCEPTION as POLLIN, POLLOUT and POLLPRI. */
function pollEvents(mask: number): number {
  return (mask & 2 ? 1 : 0) | (mask & 4 ? 4 : 0) | (mask & 8 ? 2 : 0);
}

let found: { readonly notifier: Notifier | undefined } | undefined;

/** Finds this thread's notifier, which only Linux has in a form that we can wait on. */
export function findNotifier(): Notifier | undefined {
  return (found ??= { notifier: search() }).notifier;
}

function search(): Notifier | undefined {
  // A Tcl without threads has no thread id to find its records by.
  if (Deno.build.os !== "linux" || !libc.eventfd || c.Tcl_GetCurrentThread() === 0n) return undefined;
  const never = address(libc.calloc(1n, 16n));
  bytesAt(never, 8).set(new Uint8Array(BigInt64Array.of(BigInt(NEVER)).buffer));
  const deadline = findDeadline(never);
  const handlers = deadline && findHandlers(deadline);
  if (!deadline || !handlers) return undefined;
  const { head, own, threadField } = handlers;
  // Without this, Tcl_ServiceAll does nothing.
  const firstOnThread = c.Tcl_SetServiceMode(SERVICE_ALL) !== SERVICE_ALL;
  // An event source that always sets a deadline, so that the record never holds an old deadline.
  c.Tcl_CreateEventSource(native(functionAddress("Tcl_SetMaxBlockTime")), 0n, native(never));
  return {
    threadField,
    firstOnThread,
    timeout() {
      const [seconds, microseconds] = [readLong(deadline), readInt(deadline + 8)];
      return seconds === NEVER ? Infinity : seconds * 1000 + microseconds / 1000;
    },
    watches() {
      const watches: Watch[] = [];
      for (let handler = readLong(head); handler !== 0; handler = readLong(handler + Handler.NEXT)) {
        const events = pollEvents(readInt(handler + Handler.MASK));
        if (events !== 0 && handler !== own) watches.push({ fd: readInt(handler + Handler.FD), events });
      }
      return watches;
    },
  };
}
