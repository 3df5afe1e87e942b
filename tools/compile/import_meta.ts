// A bundle gives all its modules one `import.meta`, so `new URL("logo.png", import.meta.url)` in a subfolder would
// look in the wrong place. This gives each module its own again.

/** One `import.meta` in a bundle's code. */
export interface MetaUse {
  line: number;
  column: number;
  /** The module that it came from, as the source map names it. */
  source: string;
}

const META = "import.meta";
const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** The numbers in one segment of a source map: five bits a digit, lowest first, with the sign in the lowest bit. */
function decodeSegment(segment: string): number[] {
  const numbers = [];
  let value = 0, shift = 0;
  for (const character of segment) {
    const digit = DIGITS.indexOf(character);
    value += (digit & 31) << shift;
    shift += 5;
    if (digit & 32) continue;
    numbers.push(value & 1 ? -(value >>> 1) : value >>> 1);
    value = shift = 0;
  }
  return numbers;
}

/** Each `import.meta` in `lines`. The source map tells code from strings: only expressions have a position in it. */
export function findMetaUses(lines: string[], map: { sources: string[]; mappings: string }): MetaUse[] {
  const uses = new Map<string, MetaUse>();
  let source = 0;
  for (const [line, segments] of map.mappings.split(";").entries()) {
    let column = 0;
    for (const [columnStep, sourceStep] of segments.split(",").filter(Boolean).map(decodeSegment)) {
      column += columnStep;
      source += sourceStep ?? 0;
      if (lines[line].startsWith(META, column)) {
        uses.set(`${line}:${column}`, { line, column, source: map.sources[source] });
      }
    }
  }
  return [...uses.values()];
}

/** The code with each of `uses` replaced. Here a use's `source` is the module's URL, relative to this code's file. */
export function replaceMetaUses(lines: string[], uses: MetaUse[]): string {
  if (uses.length === 0) return lines.join("\n");
  const sources = [...new Set(uses.map((use) => use.source))];
  const result = [...lines];
  for (const { line, column, source } of uses.toReversed()) {
    const text = result[line];
    result[line] = `${text.slice(0, column)}denotk$meta[${sources.indexOf(source)}]${text.slice(column + META.length)}`;
  }
  const definition = `const denotk$meta = ${JSON.stringify(sources)}.map((source) => {
  const url = new URL(source, import.meta.url), path = decodeURIComponent(url.pathname);
  const filename = Deno.build.os === "windows" ? (url.host ? "//" + url.host + path : path.slice(1)).replaceAll("/", "\\\\") : path;
  const resolve = (name) => /^\\.{0,2}\\//.test(name) ? new URL(name, url).href : import.meta.resolve(name);
  return { url: url.href, filename, dirname: filename.slice(0, path.lastIndexOf("/") - path.length), main: false, resolve };
});\n`;
  return definition + result.join("\n").replace(/^#!/, "//");
}
