// From the lines of a list to rows of times and file names, with the titles and headings above them.

import { EdgelError } from '../../errors.js';
import { quote } from '../errors.js';
import { DATE, isDate, isNumber } from './times.js';

export interface Row {
  line: number;
  text: string;
  /** Its times, other numbers and file names. Other words are left out. */
  cells: string[];
  /** A letter for each cell: `n` for a number, `d` for a date or a time of day, and `f` for a file. */
  shape: string;
}

export interface Table {
  /** All have one shape. */
  rows: Row[];
  /** One for each cell, or none. */
  headings: string[];
  /** The lines above the rows. */
  remarks: string[];
}

const MAX_LINE_LENGTH = 4096;
const COMMENT = /^"?(#|%|\/\/|```)/;
/** A cell of a spreadsheet that shows thousands: 1.700.000,5 or 1 700 000 between semicolons, or "1,700,000.5". */
const GROUPED = /(?<=^|[;\t"])\d{1,3}(?:([.' ])\d{3}(?:\1\d{3})+(?:,\d+)?|[.' ]\d{3},\d+)(?=[;\t"]|$)/g;
const GROUPED_BY_COMMAS = /"\d{1,3}(?:(?:,\d{3}){2,}(?:\.\d+)?|,\d{3}\.\d+)"/g;
const END = String.raw`(?=[\s,;|]|$)`;
const DIGITS = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
/** A cell that has spaces ends at a file's extension, or before what can only be a time. */
const TEXT = String.raw`[^,;|\t]*?(?:\.[a-z]\w*${END}|(?=[,;|\t]|$| +(?:\d+[.:]\d+|\d{9})[\d.:]*${END}))`;
const cellPattern = (...numbers: string[]) =>
  new RegExp(String.raw`[\s,;|]*(?:"([^"]*)"|((?:${numbers.join('|')})${END}|${TEXT}))`, 'iy');
const CELL = cellPattern(DATE.replace('[.,]', '\\.'), DIGITS);
const CELL_WITH_DECIMAL_COMMA = cellPattern(DATE, String.raw`[-+]?\d+,\d+(?:e[-+]?\d+)?`, DIGITS);

export const refusal = ({ line, text }: Pick<Row, 'line' | 'text'>, why: string): EdgelError =>
  new EdgelError('unsupported', `line ${line} ${why}: ${quote(text)}`);

export const nameOf = (path: string): string => path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);

/** Blanks part the cells of a line that has no other separator, so there they group nothing. */
const ungrouped = (text: string): string =>
  text
    .replace(GROUPED, (cell) => (cell === text && cell.includes(' ') ? cell : cell.replace(/[.' ]/g, '')))
    .replace(GROUPED_BY_COMMAS, (cell) => cell.replaceAll(',', ''));

/** Whether something other than commas parts the cells, or the line is one number. */
const hasDecimalCommas = (text: string): boolean =>
  /[;|\t]/.test(text) || /(^|\s)[-+]?[\d:]+,\d+(e[-+]?\d+)?(\s|$)/i.test(text);

/** A name that the folder has is one cell, whatever is in it. */
function cellsOf(text: string, pattern: RegExp, files: ReadonlySet<string>): string[] {
  const cells: string[] = [];
  for (pattern.lastIndex = 0; pattern.lastIndex < text.length; ) {
    const rest = text.slice(pattern.lastIndex).replace(/^[\s,;|]+/, '');
    if (cells.length > 0 && files.has(rest.replace(/^[^\s,;|]*[/\\]/, ''))) return [...cells, rest];
    const [match, quoted, bare] = pattern.exec(text) ?? [];
    if (!match) break;
    cells.push((quoted ?? bare).trim().replace(/^'(.*?)'?$/, '$1'));
  }
  return cells.filter(Boolean);
}

const kindOf = (cell: string, files: ReadonlySet<string>): string =>
  isNumber(cell) ? 'n' : isDate(cell) ? 'd' : /\.[a-z]\w*$/i.test(cell) || files.has(nameOf(cell)) ? 'f' : '';

/** The shape of most rows. Titles may have numbers too, but rows with a time and a file, or with no word, count for more. */
function commonShape(rows: (Row & { hasWords: boolean })[]): string | undefined {
  const weights = new Map<string, number>();
  for (const { shape, hasWords } of rows.filter(({ shape }) => /[nd]/.test(shape))) {
    weights.set(shape, (weights.get(shape) ?? 0) + (shape.includes('f') ? 4 : hasWords ? 0.5 : 1));
  }
  return [...weights].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** The headings of a row's cells, if the line has one for each. pandas gives its first column none. */
function headingsOf(line: string, kinds: string[]): string[] {
  const text = line.replace(COMMENT, '').replaceAll('"', '').trim();
  const words = text.split(/[,;|\t]/.test(text) ? /[,;|\t]/ : /\s+(?![\s[(])/).map((word) => word.trim());
  const given = words.filter(Boolean);
  const headings = text !== '' && words[0] === '' && given.length < kinds.length ? ['index', ...given] : given;
  return headings.length === kinds.length ? headings.filter((_, i) => kinds[i]) : [];
}

/** "0,5" is half a second, unless a heading has two columns or the lines count up before their commas. */
function isCountThenTime(texts: string[]): boolean {
  const counts = texts.flatMap((text) => /^(\d+),\d+$/.exec(text)?.[1] ?? []).map(Number);
  const hasTwoHeadings = counts.length > 0 && texts.some((text) => /^[^,;\d]*[a-z][^,;\d]*,[a-z][^,;\d]*$/i.test(text));
  return hasTwoHeadings || (counts.length > 2 && counts.every((count, i) => count === i + Math.min(counts[0], 1)));
}

/** `files` are the names, with and without their extensions, that the list may mean. */
export function tableOf(list: string, files: ReadonlySet<string>): Table {
  const lines = list
    .split(/\r\n?|\n/)
    .map((typed, i) => {
      if (typed.length > MAX_LINE_LENGTH) throw refusal({ line: i + 1, text: typed }, 'is too long');
      const text = typed
        .normalize()
        .replace(/[^\S\t]/g, ' ')
        .replaceAll('\u2212', '-')
        .replaceAll('\x1a', '');
      return { line: i + 1, text: text.replace(/(?<![\s,;])[\s,;]+$/, '').trim() };
    })
    .filter(({ text }) => /[^\s,;"]/.test(text));
  const mayHaveDecimalCommas = !isCountThenTime(lines.map(({ text }) => text));
  const parsed = lines
    .filter(({ text }) => !COMMENT.test(text))
    .map(({ line, text }) => {
      const plain = ungrouped(text);
      const all = cellsOf(
        plain,
        mayHaveDecimalCommas && hasDecimalCommas(plain) ? CELL_WITH_DECIMAL_COMMA : CELL,
        files,
      );
      const kinds = all.map((cell) => kindOf(cell, files));
      // What follows its comma would pass for the time.
      if (/\d\.\d{3}\.\d{3},\d/.test(plain)) throw refusal({ line, text }, 'has points between thousands');
      const cells = all.filter((_, i) => kinds[i]);
      return { line, text, cells, kinds, shape: kinds.join(''), hasWords: cells.length < all.length };
    });
  if (parsed.length === 0) throw new EdgelError('truncated', 'it lists no times');
  const shape = commonShape(parsed);
  const isRow = (row: (typeof parsed)[number]) =>
    row.shape === shape && (shape.includes('f') || !row.hasWords || row.cells.length > 1);
  const first = parsed.findIndex(
    (row) => isRow(row) || row.cells.some((cell) => !isNumber(cell) && files.has(nameOf(cell))),
  );
  const rows = parsed.slice(Math.max(first, 0));
  const odd = rows.find((row) => !isRow(row));
  if (odd) throw refusal(odd, shape ? 'does not have the columns of the others' : 'has no time, as in 12.5 000001.png');
  const remarks = lines.filter(({ line }) => line < rows[0].line).map(({ text }) => text);
  return { rows, remarks, headings: headingsOf(remarks.at(-1) ?? '', rows[0].kinds) };
}
