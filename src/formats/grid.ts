// Grids of numbers in text, a line for each row: CSV as scripts and spreadsheets write it.

import { bytesOf } from '../samples.js';
import { typedText } from './cursor.js';
import { checkClaim, checkInflatedSize, quote, unsupported } from './errors.js';
import type { Reading } from './reading.js';
import { formOf, type Stack } from './stack.js';
import type { Plane } from './stored.js';
import type { FileView } from './view.js';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const INFINITY = /^[+-]?(inf|infinity|1\.#inf0*)$/i;
/** As C, Python, R and spreadsheets write a missing value. */
const MISSING = /^([+-]?nan(\(\w*\))?|-?1\.#(qnan|ind)0*|#?n\/?a|#num!|null|none|)$/i;
const THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

interface Line {
  /** From 1. */
  number: number;
  text: string;
}

type Separator = ';' | '\t' | '|' | ',' | ' ';

/** The lines that hold anything. Spreadsheets write an empty row as its separators. */
function linesOf(text: string): Line[] {
  const lines: Line[] = [];
  let number = 0;
  for (const [, line] of text.matchAll(/([^\r\n]*)(?:\r*\n|\r|$)/g)) {
    number++;
    // biome-ignore lint/suspicious/noControlCharactersInRegex: DOS ends a text file with this character.
    const plain = line.replace(/[\u001a\u200b\ufeff]/g, '').replace(/[\u00a0\u202f]/g, ' ');
    if (plain.trim() !== '') lines.push({ number, text: plain.replaceAll('\u2212', '-') });
  }
  return lines;
}

/** Where a comma is not the separator, it is the decimal mark. */
function separatorOf(line: string): Separator {
  const bare = line.replace(/"[^"]*"/g, '0').trim();
  const separator = ([';', '\t', '|'] as const).find((candidate) => bare.includes(candidate));
  if (separator && !/,\t/.test(bare)) return separator;
  return bare.includes(',') && !/\d +[\d+-]/.test(bare) ? ',' : ' ';
}

function cellsOf(line: string, separator: Separator): string[] {
  if (separator === ' ') line = line.trim().replace(/\s+/g, ' ');
  if (!line.includes('"')) return line.split(separator).map((cell) => cell.trim());
  // Between quotes, the separator is part of the cell.
  const hidden = line.replace(/"([^"]*)"/g, (_, cell: string) => cell.replaceAll(separator, '\n'));
  return hidden.split(separator).map((cell) => cell.replaceAll('\n', separator).trim());
}

/** Undefined if the cell is no number. */
function numberIn(cell: string): number | undefined {
  const text = cell.replace(',', '.');
  if (NUMBER.test(text)) return Number(text);
  if (INFINITY.test(text)) return text.startsWith('-') ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  return MISSING.test(text) ? Number.NaN : undefined;
}

/** A row, as opposed to a title or a setting, starts with a number and is mostly numbers. */
function isRow({ text }: Line): boolean {
  const cells = cellsOf(text, separatorOf(text)).filter((cell) => cell !== '');
  const numbers = cells.filter((cell) => numberIn(cell) !== undefined).length;
  return numbers >= 2 && numberIn(cells[0]) !== undefined && 2 * numbers > cells.length;
}

const isBlank = ({ text }: Line): boolean => /^[\s,;|"]*$/.test(text);
const isNote = (line: Line): boolean =>
  !isBlank(line) && /^\s*(#(?!n)|%|\/\/)|^[^\d]*[a-z]{4}/i.test(line.text) && !isRow(line);

export function isGrid(head: Uint8Array): boolean {
  const text = typedText(head);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what tells binary data from text.
  return !/[\0-\x08\x0e-\x19]|^\s*[{[<]/.test(text) && linesOf(text).slice(0, 64).some(isRow);
}

const notAGrid = (line: Line, what: string) =>
  unsupported(`The file is no grid of numbers: line ${line.number} ${what}`);

/** The lines from the first row to the last, without titles, comments and notes, which are entered as left out. */
function rowsOf(lines: Line[], reading: Reading): Line[] {
  const first = lines.findIndex(isRow);
  const width = (line: Line) => cellsOf(line.text, separatorOf(lines[first].text)).filter((cell) => cell !== '').length;
  const heading = lines.slice(0, first).findLast((line) => !isBlank(line) && !/^\s*[#%]/.test(line.text));
  if (heading && width(heading) === width(lines[first]) && width(heading) <= 8 && lines.length > 8 * width(heading)) {
    throw notAGrid(heading, `names the columns of a table, ${quote(heading.text)}`);
  }
  const last = lines.findLastIndex(isRow);
  const isText = (line: Line, at: number) =>
    at < first || at > last ? /[a-z#%]/i.test(line.text) && !/^([\s,;|"]|nan|inf)*$/i.test(line.text) : isNote(line);
  const texts = new Set(lines.filter(isText));
  reading.leaveOutNamed(
    'line',
    [...texts].map(({ text }) => text).filter((text) => !/^"?sep=."?$/i.test(text)),
  );
  const rows = lines.filter((line) => !texts.has(line));
  return rows.slice(
    rows.findIndex((line) => !isBlank(line)),
    rows.findLastIndex((line) => !isBlank(line)) + 1,
  );
}

const countsUp = (cells: string[], from: number): boolean => cells.every((cell, i) => cell === `${from + i}`);

/** pandas writes the columns' numbers above the grid, and unless told not to, the rows' numbers in front of it. */
function labelsOf(rows: Line[], separator: Separator, reading: Reading): { top: number; left: number } {
  const cells = cellsOf(rows[0].text, separator);
  const counts = (from: number) =>
    cells.length > 2 + from && [0, 1].some((start) => countsUp(cells.slice(from), start));
  if (rows.length > 1 && cells[0] === '' && counts(1)) {
    reading.leaveOut('its first row and column, which number the others');
    return { top: 1, left: 1 };
  }
  if (rows.length > 1 && counts(0)) {
    const hasFractions = rows.some(({ text }) => text.includes('.') || (separator !== ',' && text.includes(',')));
    if (hasFractions) reading.leaveOut('its first row, which numbers the columns');
    else reading.warn('The first row was kept as samples, though it may only number the columns. If so, delete it');
    return { top: hasFractions ? 1 : 0, left: 0 };
  }
  return { top: 0, left: 0 };
}

/** Watches the decimal marks, since a comma could also stand between thousands. */
class Marks {
  private point?: Line;
  private comma?: { line: Line; cell: string };
  private mayBeThousands = true;

  see(cell: string, line: Line): void {
    if (cell.includes('.')) this.point ??= line;
    if (!cell.includes(',')) return;
    this.comma ??= { line, cell };
    this.mayBeThousands &&= THOUSANDS.test(cell);
  }

  check(separator: Separator, reading: Reading): void {
    if (!this.comma) return;
    const { line, cell } = this.comma;
    if (this.point) throw notAGrid(line, `has ${quote(cell)}, but line ${this.point.number} has a decimal point`);
    if (!this.mayBeThousands) return;
    // Spreadsheets separate with semicolons just where the comma is the decimal mark.
    if (separator === ';') reading.warn(`The comma in ${quote(cell)} was read as a decimal mark`);
    else throw notAGrid(line, `has ${quote(cell)}, which may be thousands or a fraction. Save it with no such commas`);
  }
}

function readGrid(text: string, reading: Reading): Plane {
  const all = linesOf(text);
  if (!all.some(isRow)) throw unsupported('The file is no grid of numbers');
  const lines = rowsOf(all, reading);
  const separator = separatorOf((lines.find(isRow) as Line).text);
  const { top, left } = labelsOf(lines, separator, reading);
  const rows = lines.slice(top);
  const cellsIn = (row: Line) => cellsOf(row.text, separator).slice(left);
  // Columns that are empty to the right edge come from a separator after each value, or from a spreadsheet.
  const width = rows.reduce((most, row) => Math.max(most, cellsIn(row).findLastIndex((cell) => cell !== '') + 1), 0);
  checkClaim('CSV file', width, rows.length, reading.options.maxPixels);
  checkInflatedSize('CSV file', 8 * width * rows.length, reading.options.maxPixels);
  const short = rows.find((row) => cellsIn(row).length < width);
  if (short) throw notAGrid(short, `has ${cellsIn(short).length} values, and another has ${width}`);
  const blank = rows.find(isBlank);
  if (blank) reading.warn(`The empty row on line ${blank.number} was read as a row of holes`);
  const values = new Float64Array(width * rows.length);
  const marks = new Marks();
  rows.forEach((row, y) => {
    for (const [x, cell] of cellsIn(row).slice(0, width).entries()) {
      const value = numberIn(cell);
      if (value === undefined) throw notAGrid(row, `has ${quote(cell)} in column ${left + x + 1}`);
      marks.see(cell, row);
      values[y * width + x] = value;
    }
  });
  marks.check(separator, reading);
  if (rows.some((row, y) => y > 1 && row.number > rows[y - 1].number + 1 && rows[1].number === rows[0].number + 1)) {
    reading.warn('The blocks of rows between its empty lines or comments were read as one grid');
  }
  return { width, height: rows.length, type: 'f64', narrows: true, bytes: bytesOf(values) };
}

/** The longest string that every engine can hold. */
const MAX_TEXT_BYTES = 2 ** 29 - 24;

export async function openGrid(file: FileView, reading: Reading): Promise<Stack> {
  if (file.size > MAX_TEXT_BYTES) throw unsupported('The CSV file is over 512 MiB, which is too long to read as text');
  const plane = readGrid(typedText(await file.read(0, file.size)), reading);
  const picture = () => ({ names: ['Y'], read: () => [{ ...plane, bytes: plane.bytes.slice() }] });
  return { count: 1, form: formOf(plane), picture, end: file.size };
}
