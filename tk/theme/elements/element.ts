/**
 * The pictures that themed widgets are made of, drawn for one palette and scale.
 *
 * Where they have to be photos, Tk fills an element by tiling its picture, and a half-clear pixel makes each tile slow.
 * So whatever stretches has pixels that are either opaque or clear.
 */

import type { Picture } from "../picture.ts";

/** An image element. The first state that matches gives the picture, and the last state is `""`. */
export interface Element {
  readonly name: string;
  readonly states: Readonly<Record<string, Picture>>;
  /** How much of its pictures' sides, and of their top and bottom, does not stretch. */
  readonly border?: readonly [number, number];
  /** Options of `ttk::style element create`, which depend on the scale alone. */
  readonly options: readonly unknown[];
}

/** A record with the same keys, and changed values. */
export function mapValues<A, B>(record: Readonly<Record<string, A>>, change: (value: A) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}

/** The thickness of a thin line, in pixels. */
export function lineWidth(scale: number): number {
  return Math.max(1, Math.floor(scale));
}
