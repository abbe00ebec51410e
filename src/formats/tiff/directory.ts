// The pages of a TIFF or BigTIFF file, and their tags.

import { type ByteOrder, Cursor, hasMagic, utf8 } from '../cursor.js';
import { damaged } from '../errors.js';
import type { FileView } from '../view.js';
import { FIELD, TAG } from './tags.js';

export const FILE = 'TIFF file';

const BIG_TIFF = 43;
/** By the code of a field's type. */
const FIELD_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
const WHOLE_NUMBERS: readonly number[] = Object.values(FIELD);
const READ_TAGS: readonly number[] = Object.values(TAG);
/** Of a description. What is read from one comes early in it. */
const MAX_TEXT_BYTES = 4096;

type Tag = keyof typeof TAG;

export interface Tiff {
  file: FileView;
  order: ByteOrder;
  /** 4, or 8 in BigTIFF. */
  offsetBytes: number;
  firstPage: number;
}

/** A range of the file. */
export interface Extent {
  offset: number;
  length: number;
}

interface Field {
  type: number;
  /** Only for the tags that are read. */
  values?: Uint8Array;
}

export async function readTiffHeader(file: FileView): Promise<Tiff> {
  const head = await file.upTo(0, 16);
  const order = hasMagic(head, 'MM') ? 'big' : 'little';
  const cursor = new Cursor(head, FILE, order);
  const offsetBytes = cursor.at(2).u16() === BIG_TIFF ? 8 : 4;
  return { file, order, offsetBytes, firstPage: cursor.at(offsetBytes).uint(offsetBytes) };
}

/** One page's tags. */
export class Page {
  private readonly fields = new Map<number, Field>();
  /** The offset of the next page, or 0. */
  next = 0;
  /** Where the directory and its values lie. */
  readonly extents: Extent[] = [];
  /** How much was read for it. */
  cost = 0;

  private constructor(readonly tiff: Tiff) {}

  static async at(tiff: Tiff, offset: number): Promise<Page> {
    const { file, order, offsetBytes } = tiff;
    const page = new Page(tiff);
    const countBytes = offsetBytes === 8 ? 8 : 2;
    const count = (await file.cursor(offset, countBytes, order)).uint(countBytes);
    const length = count * (4 + 2 * offsetBytes) + offsetBytes;
    const entries = await file.cursor(offset + countBytes, length, order);
    page.extents.push({ offset, length: countBytes + length });
    page.cost = length;
    for (let i = 0; i < count; i++) await page.readEntry(entries);
    page.next = entries.uint(offsetBytes);
    if (!page.has('width')) throw damaged(FILE, 'a page has no width');
    return page;
  }

  private async readEntry(entries: Cursor): Promise<void> {
    const { file, order, offsetBytes } = this.tiff;
    const [tag, type, count] = [entries.u16(), entries.u16(), entries.uint(offsetBytes)];
    const inline = entries.bytes(offsetBytes);
    if (this.fields.has(tag)) return;
    const length = count * (FIELD_BYTES[type] ?? 0);
    const offset = new Cursor(inline, FILE, order).uint(offsetBytes);
    if (length > offsetBytes && offset + length <= file.size) this.extents.push({ offset, length });
    const field: Field = { type };
    this.fields.set(tag, field);
    // A description that points nowhere is no reason to refuse the pixels.
    if (!READ_TAGS.includes(tag) || (tag === TAG.description && length > offsetBytes && offset + length > file.size))
      return;
    const wanted = type === FIELD.ascii ? Math.min(length, MAX_TEXT_BYTES) : length;
    field.values = length > offsetBytes ? await file.read(offset, wanted) : inline.subarray(0, length);
    this.cost += wanted;
  }

  get tags(): number[] {
    return [...this.fields.keys()];
  }

  has(tag: Tag): boolean {
    return this.fields.has(TAG[tag]);
  }

  /** At most the first `limit` values. */
  numbers(tag: Tag, limit = Number.POSITIVE_INFINITY): number[] {
    const { type, values } = this.fields.get(TAG[tag]) ?? {};
    if (type === undefined || !values) return [];
    if (!WHOLE_NUMBERS.includes(type)) throw damaged(FILE, `its ${tag} tag has the wrong type`);
    const [cursor, size] = [new Cursor(values, FILE, this.tiff.order), FIELD_BYTES[type]];
    return Array.from({ length: Math.min(values.length / size, limit) }, () => cursor.uint(size));
  }

  number(tag: Tag, otherwise?: number): number {
    const value = this.numbers(tag, 1).at(0) ?? otherwise;
    if (value === undefined) throw damaged(FILE, `it has no ${tag} tag`);
    return value;
  }

  text(tag: Tag): string {
    return utf8(this.fields.get(TAG[tag])?.values ?? new Uint8Array()).split('\0')[0];
  }

  /** Where its strips or tiles lie: plane by plane, and row by row. A length is undefined where the file gives none. */
  blocks(limit?: number): { offset: number; length?: number }[] {
    const isTiled = this.has('tileOffsets');
    const lengths = this.numbers(isTiled ? 'tileByteCounts' : 'stripByteCounts', limit);
    return this.numbers(isTiled ? 'tileOffsets' : 'stripOffsets', limit).map((offset, i) => ({
      offset,
      length: lengths[i],
    }));
  }
}

/** Pages may share their values, such as a palette, but not so many times over. */
const MAX_SHARING = 16;

export async function* pagesOf(tiff: Tiff): AsyncGenerator<{ page: Page; offset: number }> {
  const seen = new Set<number>();
  let cost = 0;
  for (let offset = tiff.firstPage; offset !== 0; ) {
    if (seen.has(offset) || cost > MAX_SHARING * tiff.file.size) throw damaged(FILE, 'its pages form a loop');
    seen.add(offset);
    const page = await Page.at(tiff, offset);
    cost += page.cost;
    yield { page, offset };
    offset = page.next;
  }
}
