/** A writable store that shows how many subscribers it has, and all that was written to it. */
export function countedStore(value, mend = (given) => given) {
  const listeners = new Set();
  return {
    written: [],
    get subscribers() {
      return listeners.size;
    },
    get: () => value,
    /** Changes it as the program would. */
    emit(next) {
      value = next;
      for (const listener of [...listeners]) listener(value);
    },
    set(next) {
      this.written.push(next);
      this.emit(mend(next));
    },
    subscribe(listener) {
      listeners.add(listener);
      listener(value);
      return () => listeners.delete(listener);
    },
  };
}
