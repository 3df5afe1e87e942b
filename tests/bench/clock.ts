const { clock_gettime } =
  Deno.dlopen("libc.so.6", { clock_gettime: { parameters: ["i32", "buffer"], result: "i32" } }).symbols;
const time = new BigInt64Array(2);

export const MONOTONIC = 1;
export const PROCESS_CPU = 2;

/** Milliseconds on one of Linux's clocks. The monotonic one is the same in every process. */
export function clock(which = MONOTONIC) {
  clock_gettime(which, time);
  return Number(time[0]) * 1e3 + Number(time[1]) / 1e6;
}
