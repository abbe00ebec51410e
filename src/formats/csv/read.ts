// Grids of numbers in text, a line for each row: CSV as scripts and spreadsheets write it.

import { bytesOf } from '../../samples.js';
import { typedText } from '../cursor.js';
import { checkClaim, quote, unsupported } from '../errors.js';
import type { Reading } from '../reading.js';
import { formOf, type Stack } from '../stack.js';
import type { Plane } from '../stored.js';
import type { FileView } from '../view.js';
import {
  cellsOf,
  isBlank,
  isComment,
  isRow,
  isTellingRow,
  type Line,
  linesOf,
  type Separator,
  separatorOf,
} from './lines.js';
import { type DecimalMark, decimalMarkOf, numberIn } from './numbers.js';

/** The longest string that every engine can hold. */
const MAX_TEXT_BYTES = 2 ** 29 - 24;
/** A list of points or poses has a heading and at most so many columns, and is so many times as long. */
const TABLE_COLUMNS = 8;

/** The rows are split into cells whenever they are needed, since all cells at once would take many times the file. */
interface Grid {
  rows: Line[];
  separator: Separator;
  /** How many cells of each row are labels. */
  left: number;
  /** The text just above the first row. */
  heading?: Line;
}

const cellsIn = ({ separator, left }: Grid, row: Line): string[] => cellsOf(row, separator).slice(left);

const notAGrid = (line: Line, what: string) =>
  unsupported(`The file is no grid of numbers: line ${line.number} ${what}`);

export function isGrid(head: Uint8Array): boolean {
  const text = typedText(head);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what tells binary data from text.
  return !/[\0-\x08\x0e-\x19]|^\s*[{[<]/.test(text) && linesOf(text).some(isTellingRow);
}

/** Leaves out the comments, and the text above the first row and below the last. */
function withoutText(lines: Line[], separator: Separator, reading: Reading): Grid {
  const isText = (line: Line) => !isBlank(line) && !isRow(line, separator);
  const filled = (line: Line) => cellsOf(line, separator).filter((cell) => cell !== '').length;
  const [first, last] = [
    lines.findIndex((line) => isRow(line, separator)),
    lines.findLastIndex((line) => isRow(line, separator)),
  ];
  const start = lines.slice(0, first).findLastIndex(isText) + 1;
  const below = lines.slice(last).findIndex(isText);
  const end = below < 0 ? lines.length : last + below;
  const [heading, columns] = [lines[start - 1], filled(lines[first])];
  if (heading && filled(heading) === columns && columns <= TABLE_COLUMNS && end - start > TABLE_COLUMNS * columns) {
    throw notAGrid(heading, `names the columns of a table, ${quote(heading.text)}`);
  }
  const isKept = (line: Line, at: number) => at >= start && at < end && !isComment(line);
  const texts = lines.filter((line, at) => !isKept(line, at) && !isBlank(line)).map(({ text }) => text);
  reading.leaveOutNamed(
    'line',
    texts.filter((text) => !/^"?sep=."?$|^```/i.test(text)),
  );
  return { rows: lines.filter(isKept), separator, left: 0, heading };
}

const countsUp = (cells: string[]): boolean =>
  cells.length > 2 && [0, 1].some((first) => cells.every((cell, i) => cell === `${first + i}`));

/** pandas writes the columns' numbers above the grid. */
function withoutColumnNumbers(grid: Grid, reading: Reading): Grid {
  const [top, ...rows] = grid.rows;
  const cells = cellsIn(grid, top);
  const hasCorner = cells[0] === '';
  if (rows.length === 0 || !countsUp(cells.slice(hasCorner ? 1 : 0))) return grid;
  if (hasCorner || rows.some((row) => cellsIn(grid, row).some((cell) => /[.,]/.test(cell)))) {
    reading.leaveOut('its first row, which numbers the columns');
    return { ...grid, rows, heading: top };
  }
  reading.warn('The first row was kept as samples, though it may only number the columns. If so, delete it');
  return grid;
}

/** pandas and R write the rows' labels in front of the grid, under an empty corner. */
function withoutRowLabels(grid: Grid, reading: Reading): Grid {
  const [corner, ...names] = grid.heading ? cellsIn(grid, grid.heading) : [];
  if (corner === '' && names.length > 1 && !names.includes('')) {
    reading.leaveOut('its first column, which labels the rows');
    return { ...grid, left: 1 };
  }
  if (countsUp(grid.rows.map((row) => cellsIn(grid, row)[0]))) {
    reading.warn('The first column was kept as samples, though it may only number the rows. If so, delete it');
  }
  return grid;
}

/**
 * Empty cells at the edges are a spreadsheet's margin, or come from a separator after each value. But where the grid
 * has empty cells for holes, they are holes too.
 */
function trimmed(grid: Grid, reading: Reading): Grid & { width: number } {
  let [width, fewestCells, fewestValues] = [0, Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (const cells of rowsOf({ ...grid, rows: grid.rows.filter((row) => !isBlank(row)) })) {
    width = Math.max(width, cells.findLastIndex((cell) => cell !== '') + 1);
    fewestCells = Math.min(fewestCells, cells.length);
    fewestValues = Math.min(fewestValues, cells.filter((cell) => cell !== '').length);
  }
  const [spare, hasHoles] = [fewestCells - width, fewestValues < width];
  if (hasHoles && spare > 1) return { ...grid, width: fewestCells };
  if (spare > (hasHoles ? 0 : 1)) reading.leaveOut('the empty cells to the right of its last column');
  if (hasHoles) return { ...grid, width };
  const isFilled = (row: Line) => !isBlank(row);
  const rows = grid.rows.slice(grid.rows.findIndex(isFilled), grid.rows.findLastIndex(isFilled) + 1);
  if (rows.length < grid.rows.length) reading.leaveOut('the empty rows above or below it');
  const blank = rows.find(isBlank);
  if (blank) reading.warn(`The empty row on line ${blank.number} was read as a row of holes`);
  return { ...grid, rows, width };
}

function* rowsOf(grid: Grid): Generator<string[]> {
  for (const row of grid.rows) yield cellsIn(grid, row);
}

function markOf(grid: Grid, reading: Reading): DecimalMark {
  const { mark, doubtful } = decimalMarkOf(
    (function* () {
      for (const cells of rowsOf(grid)) yield* cells;
    })(),
  );
  // Spreadsheets separate with semicolons just where the comma is the decimal mark.
  if (doubtful && grid.separator === ';')
    reading.warn(`${quote(doubtful)} was read as a fraction, and not as thousands`);
  else if (doubtful && mark === ',') {
    throw unsupported(
      `The CSV file has ${quote(doubtful)}, which may be thousands or a fraction. Save it with no such commas`,
    );
  }
  return mark;
}

function readGrid(text: string, reading: Reading): Plane {
  const lines = linesOf(text);
  const telling = lines.slice(lines.length >> 1).find(isTellingRow) ?? lines.find(isTellingRow);
  if (!telling) throw unsupported('The file is no grid of numbers');
  const labelled = withoutText(lines, separatorOf(telling), reading);
  const grid = trimmed(withoutRowLabels(withoutColumnNumbers(labelled, reading), reading), reading);
  const { rows, width } = grid;
  checkClaim('CSV file', width, rows.length, reading.options.maxPixels);
  const mark = markOf(grid, reading);
  const values = new Float64Array(width * rows.length);
  rows.forEach((row, y) => {
    const cells = cellsIn(grid, row);
    if (cells.length < width) throw notAGrid(row, `has ${cells.length} values, and another has ${width}`);
    for (let x = 0; x < width; x++) {
      const value = numberIn(cells[x], mark);
      if (value === undefined) throw notAGrid(row, `has ${quote(cells[x])} in column ${grid.left + x + 1}`);
      values[y * width + x] = value;
    }
  });
  if (new Set(rows.slice(1).map((row, y) => row.number - rows[y].number)).size > 1) {
    reading.warn('The blocks of rows between its empty lines or comments were read as one grid');
  }
  return { width, height: rows.length, type: 'f64', narrows: true, bytes: bytesOf(values) };
}

export async function openGrid(file: FileView, reading: Reading): Promise<Stack> {
  if (file.size > MAX_TEXT_BYTES) throw unsupported('The CSV file is over 512 MiB, which is too long to read as text');
  const plane = readGrid(typedText(await file.read(0, file.size)), reading);
  return { count: 1, form: formOf(plane), picture: () => ({ names: ['Y'], read: () => [plane] }), end: file.size };
}
