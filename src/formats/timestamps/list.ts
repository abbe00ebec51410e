// Lists of timestamps, as TUM RGB-D, EuRoC, KITTI and spreadsheets write them: which time is which frame's.

import { EdgelError } from '../../errors.js';
import { hasMagic, typedText } from '../cursor.js';
import { quote, unsupported } from '../errors.js';
import { nameOf, type Row, refusal, type Table, tableOf } from './table.js';
import { timeOfDate, timeOfNumber, type Unit, unitOfHeading, unitOfRemark } from './times.js';

/** A line for each frame of a day at 30 frames a second would be about half of this. */
const MAX_LIST_BYTES = 2 ** 27;

const TIME_HEADING = /time|stamp|date|sec|^ts?$/i;
const COUNT_HEADING = /^(frame|index|idx|id|seq|n|no|num)(?![a-z])(?!.*(time|stamp))|^frame ?(id|no|num|index)/i;
/** Times since 1970, from 2001 to 2096, in seconds. */
const EPOCH = { from: 1e9, to: 4e9 };
/** Frames that seem to be more seconds apart than this were timed in a smaller unit. */
const MAX_INTERVAL = 10_000;

/** The frames that a list is for. */
export interface Frames {
  /** The name of their folder. */
  folder: string;
  /** In order. */
  files: readonly string[];
}

export interface Timestamps {
  /** In nanoseconds, for each of the files that the list has. */
  times: (bigint | undefined)[];
  /** The files that it lists besides. */
  others: string[];
}

const stemOf = (name: string): string => name.replace(/\.[a-z]\w*$/i, '');

const folderOf = (path: string): string => nameOf(path.slice(0, -nameOf(path).length - 1));

/** Applies each test that leaves a choice. */
const narrowed = <Item>(items: Item[], ...tests: ((item: Item) => unknown)[]): Item[] =>
  tests.reduce((kept, test) => (kept.some(test) ? kept.filter(test) : kept), items);

const columnsOf = ({ rows }: Table, kinds: string): number[] =>
  [...rows[0].shape].flatMap((kind, i) => (kinds.includes(kind) ? i : []));

/** In a list that pairs photos with maps, the column of these files. */
function fileColumn(table: Table, folder: string, known: ReadonlySet<string>): number | undefined {
  const { rows, headings } = table;
  const all = columnsOf(table, 'f');
  const matches = (column: number) => rows.filter(({ cells }) => known.has(nameOf(cells[column]))).length;
  const most = Math.max(...all.map(matches));
  const columns = narrowed(
    all,
    (column) => matches(column) === most,
    (column) => folderOf(rows[0].cells[column]) === folder,
    (column) => /depth/i.test(`${headings[column]} ${rows[0].cells[column]}`),
  );
  if (columns.length > 1 && columnsOf(table, 'nd').length > 1) {
    throw refusal(rows[0], "has several columns of files; keep only the depth map's time and name");
  }
  return columns[0];
}

/** One column, or the two of ROS's seconds and nanoseconds. */
function timeColumns(table: Table, file: number | undefined): number[] {
  const { rows, headings } = table;
  const [{ shape, cells: first }] = rows;
  const isCount = (column: number) =>
    COUNT_HEADING.test(headings[column] ?? '') && rows.every(({ cells }) => /^\d{1,9}(\.0)?$/.test(cells[column]));
  const all = columnsOf(table, 'nd').filter((column) => !isCount(column));
  if (all.length === 0) throw refusal(rows[0], 'has no column of times');
  const pair = ['seconds', 'nanoseconds'].flatMap((unit) =>
    all.filter((column) => unitOfHeading(headings[column] ?? '') === unit),
  );
  const isPair = pair.length === 2 && unitOfHeading(headings[pair[0]]) !== unitOfHeading(headings[pair[1]]);
  if (isPair && rows.every(({ cells }) => /^\d+ \d{1,9}$/.test(`${cells[pair[0]]} ${cells[pair[1]]}`))) return pair;
  const countsUp = (column: number) =>
    rows.length > 1 &&
    rows.every(({ cells }, i) => /^\d+$/.test(cells[column]) && Number(cells[column]) === Number(first[column]) + i);
  const isSince1970 = (column: number) => shape[column] === 'd' || Number.parseFloat(first[column]) >= EPOCH.from;
  const columns = narrowed(
    all,
    (column) => /^([nd]f){2,}$/.test(shape) && column + 1 === file,
    (column) => /^(f[nd]){2,}$/.test(shape) && column - 1 === file,
    (column) => TIME_HEADING.test(headings[column] ?? ''),
    (column) => /depth/i.test(headings[column] ?? ''),
    isSince1970,
    // Such as a number in a folder's name.
    (column) => rows.some(({ cells }) => cells[column] !== first[column]),
    (column) => !countsUp(column),
  );
  if (columns.length > 1)
    throw refusal(rows[0], 'has several columns that could be the time; keep one, or head it "timestamp"');
  return columns;
}

/** Seconds, unless the list names a unit or the numbers can only be times since 1970 in another. */
function unitOfColumn({ rows, headings, remarks }: Table, column: number, warn: (message: string) => void): Unit {
  const named = unitOfHeading(headings[column] ?? '') ?? remarks.map(unitOfRemark).findLast(Boolean);
  if (named) return named;
  const [first, last] = [rows[0], rows[rows.length - 1]].map(({ cells }) => Number(cells[column].replace(',', '.')));
  const interval = Math.abs(last - first) / Math.max(rows.length - 1, 1);
  const units: Unit[] = ['milliseconds', 'microseconds', 'nanoseconds'];
  const unit = units.find((_, i) => {
    const perSecond = 1000 ** (i + 1);
    // A clock that counts nanoseconds since the start passes through these ranges too, but in far larger steps.
    const hasFrameRate = i === 2 || interval / perSecond < 10;
    return first >= EPOCH.from * perSecond && first < EPOCH.to * perSecond && hasFrameRate;
  });
  if (unit && unit !== 'nanoseconds') warn(`its times name no unit, and are taken as ${unit} since 1970`);
  if (!unit && interval > MAX_INTERVAL) {
    warn(
      `its times are taken as seconds, which puts the frames hours apart. A heading such as "timestamp [ns]" names another unit`,
    );
  }
  return unit ?? 'seconds';
}

function timesOfRows(table: Table, [column, nanoseconds]: number[], warn: (message: string) => void): bigint[] {
  const { rows } = table;
  const unit = rows[0].shape[column] === 'd' ? undefined : unitOfColumn(table, column, warn);
  const isRounded = (row: Row, i: number) =>
    i > 0 && /e/i.test(row.cells[column]) && row.cells[column] === rows[i - 1].cells[column];
  if (rows.length > 1 && rows.filter(isRounded).length >= rows.length / 2) {
    throw refusal(rows[0], 'has a time that a spreadsheet seems to have rounded, since the next ones are the same');
  }
  return rows.map((row) => {
    const time = unit ? timeOfNumber(row.cells[column], unit) : timeOfDate(row.cells[column]);
    if (time === undefined) throw refusal(row, 'has no date of the form 2023-11-14 22:13:20.5');
    if (BigInt.asIntN(64, time) !== time) {
      throw refusal(
        row,
        `has a time too large${unit ? ` to be ${unit}. A heading such as "timestamp [ns]" names the unit` : ''}`,
      );
    }
    return nanoseconds === undefined ? time : time + BigInt(row.cells[nanoseconds]);
  });
}

/** With no names, a column of frame numbers says which file each row is for, if it has those of all the files. */
function numberColumn(table: Table, taken: number[], files: readonly string[]): number | undefined {
  return columnsOf(table, 'n').find((column) => {
    if (taken.includes(column) || !table.rows.every(({ cells }) => /^\d+$/.test(cells[column]))) return false;
    const numbers = new Set(table.rows.map(({ cells }) => numberOf(cells[column])));
    return files.every((file) => numbers.has(numberOf(stemOf(file))));
  });
}

const numberOf = (digits: string): string => digits.replace(/^0+(?=\d)/, '');

function byName(rows: Row[], names: (row: Row) => string | undefined, times: bigint[]): Map<string, bigint> {
  const named = new Map<string, bigint>();
  for (const [i, row] of rows.entries()) {
    const name = names(row);
    if (name === undefined) continue;
    if ((named.get(name) ?? times[i]) !== times[i]) throw refusal(row, `gives a second time to ${quote(name)}`);
    named.set(name, times[i]);
  }
  return named;
}

/** UTF-8 or UTF-16, or else what a spreadsheet on Windows saves. */
function textOf(bytes: Uint8Array): string {
  if (bytes.length > MAX_LIST_BYTES) throw new EdgelError('too-large', 'it is too long to be a list of timestamps');
  if (hasMagic(bytes, 'PK\x03\x04') || hasMagic(bytes, '\xd0\xcf'))
    throw unsupported('it is a workbook; save it as CSV');
  const text = typedText(bytes);
  if (text.includes('\0')) throw unsupported('it is not text');
  return text.includes('\ufffd') ? new TextDecoder('windows-1252').decode(bytes) : text;
}

/** Its errors continue the list's name. */
export function readTimestamps(list: Uint8Array, frames: Frames, warn: (message: string) => void): Timestamps {
  const files = frames.files.map((file) => file.normalize());
  const known = new Set([...files, ...files.map(stemOf)]);
  const table = tableOf(textOf(list), known);
  const { rows } = table;
  const file = fileColumn(table, frames.folder, known);
  const columns = timeColumns(table, file);
  const times = timesOfRows(table, columns, warn);
  const number = file === undefined ? numberColumn(table, columns, files) : undefined;
  const column = file ?? number;
  if (column === undefined) {
    if (times.length === files.length) return { times, others: [] };
    throw unsupported(
      `it has ${times.length} time${times.length > 1 ? 's' : ''} and no file names, but there are ${files.length} frames`,
    );
  }
  // One list may have the rows of several folders.
  const hasOwnRows = rows.some(({ cells }) => folderOf(cells[column]) === frames.folder);
  const nameOfRow = ({ cells: { [column]: cell } }: Row) =>
    file === undefined
      ? numberOf(cell)
      : !hasOwnRows || [frames.folder, ''].includes(folderOf(cell))
        ? nameOf(cell)
        : undefined;
  const named = byName(rows, nameOfRow, times);
  const keys = files.map((name) =>
    file === undefined ? numberOf(stemOf(name)) : named.has(name) ? name : stemOf(name),
  );
  const used = new Set(keys);
  return { times: keys.map((key) => named.get(key)), others: [...named.keys()].filter((name) => !used.has(name)) };
}
