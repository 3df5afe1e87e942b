/** Typed room in a widget for what one part of the code keeps about it, such as a canvas's items. */

/** What has slots. It drops them all when it is destroyed. */
export interface HasSlots {
  slots: Map<object, unknown> | undefined;
}

/** One thing of type `T` for each widget. Only the module that holds the slot can reach it. */
export class Slot<T> {
  /** What a widget has in this slot, if anything. */
  get(holder: HasSlots): T | undefined {
    return holder.slots?.get(this) as T | undefined;
  }

  /** Fills or empties the slot of a widget, and returns `value`. */
  set<V extends T | undefined>(holder: HasSlots, value: V): V {
    (holder.slots ??= new Map()).set(this, value);
    return value;
  }
}
