// MATLAB's files of versions 5 to 7: matrices and structures, each perhaps in a zlib stream. Version 7.3 is HDF5.

import { ForwardSource, inflateZlib } from '../compression/stream.js';
import { type ByteOrder, Cursor, hasMagic, utf8 } from '../cursor.js';
import { cutShort, damaged } from '../errors.js';
import type { Reading } from '../reading.js';
import type { Stack } from '../stack.js';
import { converted, type StoredType, storedBytes } from '../stored.js';
import type { FileView } from '../view.js';
import { type NumberArray, product } from './array.js';
import { type Member, notNumbers, stackOfArchive } from './choose.js';
import { type LinearSource, linearFrames } from './linear.js';

export const MATLAB_MAGIC = 'MATLAB';

const FILE = 'MATLAB file';
const HEADER_BYTES = 128;
const ELEMENT = { matrix: 14, compressed: 15 };
/** By the code of an element. */
const ELEMENT_TYPES: Record<number, StoredType | undefined> = {
  1: 'i8',
  2: 'u8',
  3: 'i16',
  4: 'u16',
  5: 'i32',
  6: 'u32',
  7: 'f32',
  9: 'f64',
  12: 'i64',
  13: 'u64',
};
/** By the code of a matrix's class, from `FIRST_NUMBER_CLASS`. */
const CLASS_TYPES: readonly StoredType[] = ['f64', 'f32', 'i8', 'u8', 'i16', 'u16', 'i32', 'u32', 'i64', 'u64'];
const FIRST_NUMBER_CLASS = 6;
const STRUCTURE_CLASS = 2;
const OTHER_CLASSES = ['nothing', 'cells', 'an array of structures', 'an object', 'text', 'a sparse matrix'];
const COMPLEX_FLAG = 0x800;
/** Of a name, a shape, or a structure's list of fields. */
const MAX_FIELD_BYTES = 2 ** 16;
const MAX_NESTING = 16;
const MAX_MEMBERS = 2 ** 16;

interface Element {
  code: number;
  start: number;
  length: number;
  /** Where the next element starts, after the padding. */
  next: number;
}

/** One variable's bytes. */
class Variable {
  private readonly source: LinearSource;

  /** `reopen` gives a source of its own, for the array that is chosen. */
  constructor(
    private readonly reopen: () => LinearSource,
    private readonly order: ByteOrder,
  ) {
    this.source = reopen();
  }

  async element(offset: number): Promise<Element> {
    const tag = new Cursor(await this.source.read(offset, 8), FILE, this.order);
    const [code, length] = [tag.u32(), tag.u32()];
    // Up to four bytes share the tag's eight.
    if (code > 0xffff) return { code: code & 0xffff, start: offset + 4, length: code >>> 16, next: offset + 8 };
    return { code, start: offset + 8, length, next: offset + 8 + 8 * Math.ceil(length / 8) };
  }

  private async field(offset: number): Promise<{ contents: Cursor; next: number }> {
    const { start, length, next } = await this.element(offset);
    if (length > MAX_FIELD_BYTES) throw damaged(FILE, 'the header of a matrix is too long');
    return { contents: new Cursor(await this.source.read(start, length), FILE, this.order), next };
  }

  /** MATLAB stores doubles that are whole numbers in the smallest type that holds them. */
  private async numbers(offset: number, shape: number[], type: StoredType): Promise<NumberArray> {
    const { code, start, length } = await this.element(offset);
    const stored = ELEMENT_TYPES[code];
    if (!stored || length !== product(shape) * storedBytes(stored))
      throw damaged(FILE, 'a matrix does not fit its size');
    const { reopen, order } = this;
    const valueBytes = storedBytes(stored);
    async function open(frames: Parameters<NumberArray['open']>[0]) {
      const frameBytes = (frames.frameBytes / storedBytes(type)) * valueBytes;
      const read = await linearFrames(reopen(), { start, valueBytes, framesAreFastest: false })({
        ...frames,
        frameBytes,
      });
      return async (index: number) => converted(await read(index), { type: stored as StoredType, order }, type);
    }
    return { shape, type, order: 'little', isColumnMajor: true, isMatlab: true, open };
  }

  /** Adds the matrix, or the fields of a structure, to `members`. A field has no name but its `path`. */
  async list(matrix: Element, path: string[], members: Member[]): Promise<void> {
    if (matrix.code !== ELEMENT.matrix) throw damaged(FILE, 'a variable is no matrix');
    if (matrix.length === 0) return;
    if (members.length >= MAX_MEMBERS) throw damaged(FILE, `it has over ${MAX_MEMBERS} variables`);
    const flags = await this.field(matrix.start);
    const bits = flags.contents.u32();
    const sizes = await this.field(flags.next);
    const label = await this.field(sizes.next);
    const kind = bits & 255;
    const type = CLASS_TYPES[kind - FIRST_NUMBER_CLASS];
    // Objects of the newer classes have their name where others have their size.
    const own = utf8((kind === 17 ? sizes : label).contents.rest());
    const name = path.join('/') || own;
    const shape = Array.from({ length: sizes.contents.remaining >> 2 }, () => sizes.contents.u32());
    if (type && !(bits & COMPLEX_FLAG)) {
      members.push({ name, array: await this.numbers(label.next, shape, type) });
    } else if (kind === STRUCTURE_CLASS && product(shape) === 1 && path.length < MAX_NESTING) {
      await this.listFields(label.next, path.length > 0 ? path : [own], members);
    } else {
      members.push({ name, array: notNumbers(name, type ? 'complex numbers' : (OTHER_CLASSES[kind] ?? 'an object')) });
    }
  }

  private async listFields(offset: number, path: string[], members: Member[]): Promise<void> {
    const width = await this.field(offset);
    const nameBytes = width.contents.u32();
    let { contents: names, next } = await this.field(width.next);
    while (nameBytes > 0 && names.remaining > 0) {
      const field = await this.element(next);
      await this.list(field, [...path, names.text(nameBytes).split('\0')[0]], members);
      next = field.next;
    }
  }
}

export async function openMatlab(file: FileView, reading: Reading): Promise<Stack> {
  const header = await file.read(0, HEADER_BYTES);
  if (hasMagic(header, 'MATLAB 7.3')) throw cutShort(FILE);
  const order = hasMagic(header, 'MI', HEADER_BYTES - 2) ? 'big' : 'little';
  const members: Member[] = [];
  let end = HEADER_BYTES;
  while (end + 8 <= file.size) {
    const tag = await file.cursor(end, 8, order);
    const [code, length] = [tag.u32(), tag.u32()];
    if (!Object.values(ELEMENT).includes(code)) break;
    const isPacked = code === ELEMENT.compressed;
    const bytes = isPacked ? file.part(end + 8, length) : file.part(end, 8 + length);
    const variable = new Variable(() => (isPacked ? new ForwardSource(FILE, () => inflateZlib(bytes)) : bytes), order);
    await variable.list(await variable.element(0), [], members);
    end += 8 + length;
  }
  // The matrix without a name is where MATLAB keeps the contents of objects.
  const named = members.filter(({ name }) => name !== '');
  return { ...(await stackOfArchive(named, file, reading)), end };
}
