// Numbers as people, programs and spreadsheets write them.

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const WRAPPING = /(?:np\.|numpy\.)?array\(|dtype=[\w.]+|[[\](){}"']|(?<=\d)[x×](?=\d)/g;

export const isNumber = (word: string): boolean => NUMBER.test(word);

/** The words of a line, with decimal points for decimal commas. */
export function wordsOf(line: string): string[] {
  const bare = line
    .replaceAll('\u2212', '-')
    .replace(/"([-+]?\d+),(\d+(?:e[-+]?\d+)?)"(?=\s*,|\s*$)/gi, ',$1.$2,')
    .replace(WRAPPING, ' ');
  // A comma between digits is a decimal comma if something else parts the numbers, and no number would have two.
  const groups = bare.match(/[^\s;]+/g) ?? [];
  const hasDecimalCommas = !bare.includes('.') && groups.length > 1 && groups.every((group) => !/,[^,]*,/.test(group));
  return (hasDecimalCommas ? bare.replace(/(\d),(?=\d)/g, '$1.') : bare).match(/[^\s,;]+/g) ?? [];
}

/** Undefined if the text has anything but numbers. */
export function numbersOfText(text: string): number[] | undefined {
  const words = wordsOf(text);
  return words.every(isNumber) ? words.map(Number) : undefined;
}
