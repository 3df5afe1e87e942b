// A drawing: shapes on a canvas, with undo.

import type * as tk from "../../mod.ts";

/** The kinds of shape. */
export const TYPES = ["rectangle", "oval", "line"] as const;

/** A shape as plain data. */
export interface Shape {
  type: typeof TYPES[number];
  coords: number[];
  color: string;
}

/** The canvas item of a shape. */
export type Item = tk.ItemTypes[Shape["type"]];

/** The canvas itself holds the shapes. Undo goes back to a copy of them. */
export class Drawing {
  readonly #history: Shape[][] = [];

  constructor(readonly canvas: tk.Canvas) {}

  /** The items, lowest first. */
  items(): Item[] {
    return this.canvas.findAll() as Item[];
  }

  /** The shapes, lowest first. */
  shapes(): Shape[] {
    return this.items().map(shapeOf);
  }

  /** Draws a shape on top of the others. */
  add({ type, coords, color }: Shape): Item {
    const style = type === "line" ? { width: 3, capstyle: "round" } as const : { width: 0 };
    return this.canvas.create(type, coords, { ...style, fill: color, tags: "shape" });
  }

  /** Starts a step that `undo` takes back. */
  checkpoint(): void {
    this.#history.push(this.shapes());
  }

  /** Goes back to the last checkpoint. */
  undo(): void {
    const shapes = this.#history.pop();
    if (shapes === undefined) return;
    this.canvas.delete("all");
    for (const shape of shapes) this.add(shape);
  }
}

/** What an item shows. */
export function shapeOf(item: Item): Shape {
  return { type: item.type, coords: item.coords(), color: item.fill ?? "" };
}
