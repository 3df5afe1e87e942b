/** Finds where characters and words end, as a reader sees them. One emoji may be a dozen UTF-16 units. */

let segmenter: Intl.Segmenter | undefined;

/** No character reaches over two ASCII units, and this saves loading Unicode's tables for most text. */
const isAscii = (text: string, from: number, to: number) => !/[^\t-~]/.test(text.slice(Math.max(from, 0), to));

/** The start and end of the character that has the unit at `offset`. */
export function characterAt(text: string, offset: number): [start: number, end: number] {
  if (offset < 0 || offset >= text.length) return offset < 0 ? [0, 0] : [text.length, text.length];
  if (isAscii(text, offset - 1, offset + 2)) return [offset, offset + 1];
  const { index, segment } = (segmenter ??= new Intl.Segmenter()).segment(text).containing(offset)!;
  return [index, index + segment.length];
}

// The patterns are inside functions, since making one that names Unicode's classes would delay every program's start.

/** Whether it is a syllable of a script such as Devanagari or Thai, whose marks are typed and corrected one by one. */
const isSyllable = (character: string) =>
  /^(?![\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u2139])\p{L}/u.test(character);

/** Where Backspace deletes back to. */
export function backspaceStart(text: string, offset: number): number {
  const [start] = characterAt(text, offset - 1);
  const character = text.slice(start, offset);
  return isSyllable(character) ? offset - [...character].at(-1)!.length : start;
}

const isInWord = (character: string) => /^[\p{L}\p{N}\p{Pc}]/u.test(character);
const isPicture = (character: string) => /^[\p{Extended_Pictographic}\p{Regional_Indicator}]/u.test(character);

/** The far side of the next word in a direction, past any spaces and punctuation. An emoji counts as a word. */
export function wordEdge(text: string, offset: number, direction: -1 | 1): number {
  let inWord = false;
  while (direction < 0 ? offset > 0 : offset < text.length) {
    const [start, end] = characterAt(text, direction < 0 ? offset - 1 : offset);
    const character = text.slice(start, end);
    if (inWord && !isInWord(character)) break;
    inWord = isInWord(character);
    offset = direction < 0 ? start : end;
    if (isPicture(character)) break;
  }
  return offset;
}
