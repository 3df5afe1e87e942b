/** The short program that shows each widget, for its doc comment and its page of the manual. */

/** The name of a widget's program, page and pictures, without an ending. */
export const fileNameOf = (id: string): string => id.replace(".", "_");

/** A widget's program as a block of Markdown. It is run when its pictures are taken, so the block says `no-run`. */
export function exampleBlock(id: string): string {
  const source = Deno.readTextFileSync(new URL(`../../examples/widgets/${fileNameOf(id)}.ts`, import.meta.url));
  return `\`\`\`ts no-run\n${source.replace('"../../mod.ts"', '"@denotk/tcltk"')}\`\`\``;
}
