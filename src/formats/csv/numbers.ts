// Numbers as spreadsheets write them, where a point or a comma may mark the decimals or stand between thousands.

export type DecimalMark = '.' | ',';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const INFINITY = /^[+-]?(inf|infinity|1\.#inf0*)$/i;
/** As C, Python, R and spreadsheets write a missing value. */
const MISSING = /^([+-]?nan(\(\w*\))?|-?1\.#(qnan|ind)0*|#?n\/?a|null|none|)$/i;
/** By the decimal mark: a number whose thousands are set apart. */
const GROUPED = { '.': /^[+-]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?$/, ',': /^[+-]?[1-9]\d{0,2}([. ']\d{3})+(,\d*)?$/ };

/** Undefined if the cell is no number with that mark. */
export function numberIn(cell: string, mark: DecimalMark): number | undefined {
  if (mark === '.' && NUMBER.test(cell)) return Number(cell);
  if (GROUPED[mark].test(cell)) return Number(cell.replace(mark === '.' ? /[, ']/g : /[. ']/g, '').replace(',', '.'));
  if (mark === ',' && !cell.includes('.') && NUMBER.test(cell.replace(',', '.'))) return Number(cell.replace(',', '.'));
  if (INFINITY.test(cell)) return cell.startsWith('-') ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  return MISSING.test(cell) ? Number.NaN : undefined;
}

export const isNumber = (cell: string): boolean => (numberIn(cell, '.') ?? numberIn(cell, ',')) !== undefined;

/** The mark that the first telling cell has. If none tells, `doubtful` is one that is a number either way, such as 1,250. */
export function decimalMarkOf(cells: Iterable<string>): { mark: DecimalMark; doubtful?: string } {
  let doubtful: string | undefined;
  for (const cell of cells) {
    if (!/[.,]/.test(cell)) continue;
    const [withPoint, withComma] = [numberIn(cell, '.'), numberIn(cell, ',')];
    if ((withPoint === undefined) !== (withComma === undefined)) return { mark: withComma === undefined ? '.' : ',' };
    if (withPoint !== undefined && !Object.is(withPoint, withComma)) doubtful ??= cell;
  }
  return { mark: doubtful?.includes(',') ? ',' : '.', doubtful };
}
