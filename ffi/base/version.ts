/** The version of this package's API. While it stays the same, so does the API. */
export const VERSION: number = 0.1;

/** Counts the releases of this {@linkcode VERSION} that only correct faults. */
export const REVISION: number = 0;
