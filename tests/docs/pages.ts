// Reads the manual's pages: their TypeScript blocks, links and headings.

import { fromFileUrl, join } from "@std/path";
import { existsSync, globSync } from "node:fs";

export const ROOT = fromFileUrl(new URL("../..", import.meta.url));

const FENCE = /^( *)(`{3,})([^\n`]*)\n(.*?)^ *\2 *$/gms;

/** The pages, as paths from the root. */
export const PAGES = [
  ...["README.md", "CONTRIBUTING.md"].filter((page) => existsSync(join(ROOT, page))),
  ...Array.from(Deno.readDirSync(join(ROOT, "docs")), ({ name }) => `docs/${name}`).sort(),
].filter((page) => page.endsWith(".md"));

/** The pages that `tools/dev docs` writes. */
export const WIDGET_PAGES = globSync("docs/widgets/*.md", { cwd: ROOT }).map((page) => page.replaceAll("\\", "/"))
  .sort();

export const read = (page) => Deno.readTextFileSync(join(ROOT, page));

/** The source files that have an `@example`. */
export const EXAMPLE_SOURCES = globSync("{ffi,tk}/**/*.ts", { cwd: ROOT }).map((file) => file.replaceAll("\\", "/"))
  .sort()
  .filter((file) => read(file).includes("@example"));

/** A source file as Markdown: the text of its doc comments, each line where it was. */
export const commentsOf = (source) => source.replace(/^(?: +\* ?(?!\/)(.*)|.*)$/gm, (_, text = "") => text);

/** The TypeScript blocks of a page. `mode` is the word after the language, and `file` the name in a first comment. */
export function blocksOf(markdown) {
  return markdown.matchAll(FENCE).toArray().flatMap(({ 1: indent, 3: info, 4: body, index }) => {
    const [language, ...words] = info.trim().split(/ +/);
    if (language !== "ts" && language !== "typescript") return [];
    const code = body.replace(new RegExp(`^${indent}`, "gm"), "");
    const line = markdown.slice(0, index).split("\n").length;
    return { line, code, mode: words.join(" "), file: /^\/\/ ([\w-]+\.ts)\n/.exec(code)?.[1] };
  });
}

/** Where the links and images of a page point, but for those that name a scheme. */
export function linksOf(markdown) {
  const prose = markdown.replace(FENCE, "").replace(/(`+).*?\1/g, "");
  return prose.matchAll(/\]\(([^)\s]+)|^\[[^\]]+\]: +(\S+)|(?:src|srcset|href)="([^"]+)"/gm).toArray()
    .map((match) => match[1] ?? match[2] ?? match[3])
    .filter((link) => !/^\w+:/.test(link));
}

/** The anchors that GitHub gives a page's headings. */
export function anchorsOf(markdown) {
  const anchors = [];
  for (const [, heading] of markdown.replace(FENCE, "").matchAll(/^#+ (.*)$/gm)) {
    const base = heading.trim().toLowerCase().replace(/[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-");
    let anchor = base;
    for (let count = 1; anchors.includes(anchor); count++) anchor = `${base}-${count}`;
    anchors.push(anchor);
  }
  return anchors;
}
