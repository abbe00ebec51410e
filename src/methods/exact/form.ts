// The first section of an exact method, which says what its ranks mean. docs/format/exact.md has the layout.

import { ByteReader, ByteWriter } from '../../container/bytes.js';
import { corrupt } from '../../errors.js';
import { type ExactFrame, INTEGERS } from './frame.js';
import type { Cells, PaletteShape } from './palette.js';

// It opens with STORED; DIRECT plus the shift; or INDEXED plus the entries after the blank.
const STORED = 0;
const DIRECT = 1;
const INDEXED = 33;
const MAX_CELLS = 2 ** 30;

/** Without a shape, the samples are stored as they are. */
export function writeForm(shape?: PaletteShape): Uint8Array {
  const writer = new ByteWriter();
  writer.varint(!shape ? STORED : shape.indexed ? INDEXED + shape.length - 1 : DIRECT + shape.shift);
  if (shape?.cells) writer.f64(shape.cells.step).f64(shape.cells.first).varint(shape.cells.count);
  return writer.finish();
}

function readCells(reader: ByteReader): Cells {
  const cells = { step: reader.f64(), first: reader.f64(), count: reader.varint() };
  const hasStep = cells.step > 0 && Number.isFinite(cells.step);
  if (!hasStep || !Number.isInteger(cells.first) || cells.count > MAX_CELLS) throw corrupt('a lattice is out of range');
  return cells;
}

export function readForm(frame: ExactFrame, bytes: Uint8Array): PaletteShape | undefined {
  const reader = new ByteReader(bytes);
  const form = reader.varint();
  const indexed = form >= INDEXED;
  const cells = indexed && !frame.isInteger && reader.remaining > 0 ? readCells(reader) : undefined;
  if (reader.remaining > 0) throw corrupt("bytes follow a frame's form");
  if (form === STORED) return undefined;
  const [length, shift] = indexed ? [form - INDEXED + 1, 0] : [1, form - DIRECT];
  if (length > frame.count + 2 || (frame.isInteger && length > INTEGERS)) throw corrupt('a palette is too long');
  if (shift > 0 && frame.isInteger) throw corrupt('integers are shifted');
  return { indexed, length, shift, cells };
}
