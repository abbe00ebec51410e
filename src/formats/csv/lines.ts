// The lines of a CSV file, and which of them are rows of numbers.

import { isNumber } from './numbers.js';

export interface Line {
  /** From 1. */
  number: number;
  text: string;
}

export type Separator = ';' | '\t' | '|' | ',' | ' ';

// biome-ignore lint/suspicious/noControlCharactersInRegex: DOS ends a text file with the first of them.
const INVISIBLE = /[\u001a\u200b\ufeff]/g;

/** The lines that hold anything, without what pasting from a document brings. */
export function linesOf(text: string): Line[] {
  const lines: Line[] = [];
  let number = 0;
  for (const [, line] of text.matchAll(/([^\r\n]*)(?:\r\r?\n|[\r\n]|$)/g)) {
    number++;
    const plain = line
      .replace(INVISIBLE, '')
      .replace(/[\u00a0\u202f\uff01-\uff5e]/g, (letter) => letter.normalize('NFKC'));
    if (plain.trim() !== '' || plain.includes('\t')) lines.push({ number, text: plain.replaceAll('\u2212', '-') });
  }
  return lines;
}

/** Where a comma is not the separator, it is part of a number. */
export function separatorOf({ text }: Line): Separator {
  const bare = text.replace(/"[^"]*"/g, '0').trim();
  const separator = ([';', '\t', '|'] as const).find((candidate) => bare.includes(candidate));
  if (separator && !/,\t/.test(bare)) return separator;
  return bare.includes(',') && !/\d +[\d+-]/.test(bare) ? ',' : ' ';
}

export function cellsOf({ text }: Line, separator: Separator): string[] {
  const line = separator === ' ' ? text.trim().replace(/\s+/g, ' ') : text;
  if (!line.includes('"')) return line.split(separator).map((cell) => cell.trim());
  // Between quotes, the separator is part of the cell.
  const hidden = line.replace(/"([^"]*)"/g, (_, cell: string) => cell.replaceAll(separator, '\n'));
  return hidden.split(separator).map((cell) => cell.replaceAll('\n', separator).trim());
}

/** Spreadsheets write an empty row as its separators. */
export const isBlank = ({ text }: Line): boolean => /^[\s,;|"]*$/.test(text);

export const isComment = ({ text }: Line): boolean => /^\s*(#(?![A-Z/0]+[!?]|N\/A)|%|\/\/|```)/.test(text);

/** A row is mostly numbers. One that has a bad cell is still a row, so that it is refused and not dropped as a title. */
export function isRow(line: Line, separator = separatorOf(line)): boolean {
  const cells = cellsOf(line, separator).filter((cell) => cell !== '');
  return !isComment(line) && 2 * cells.filter(isNumber).length > cells.length;
}

/** A row that tells the separator. */
export const isTellingRow = (line: Line): boolean => isRow(line) && cellsOf(line, separatorOf(line)).length > 1;
