/** What the two protocols of dragging need from the application. Types only. */

/** What was dropped. */
export interface DroppedData {
  readonly files: string[];
  readonly text: string;
}

/** Gives the function that takes a drop on a toplevel at a point of the screen, or `undefined` if nothing there does. */
export type DropReceiver = (toplevel: string, x: number, y: number) => ((data: DroppedData) => void) | undefined;

/** One protocol of dragging, in one application. */
export interface DropProtocol {
  /** Lets other programs drop on a toplevel, until the returned function is called. That is safe after its end too. */
  accept(toplevel: string): () => void;
}
