/** Drops from other programs. */

export { OleDrops } from "./ole.ts";
export type { DroppedData, DropProtocol } from "./receiver.ts";
export { XdndDrops } from "./xdnd.ts";
