// The part of `@denosaurs/plug` that this project calls, for type checks on machines that cannot reach JSR.

/** Fetches `url` into a file below the folder `location`, and gives that file's path. */
export function download(
  options: { url: string | URL; location?: string | URL; cache?: "use" | "only" | "reloadAll" },
): Promise<string>;
