// NumPy's .npy.

import { bytesOf, sampleTypeOf } from '../../samples.js';
import type { DepthMap } from '../../types.js';
import { Cursor, hasMagic, joinBytes, textBytes, utf8 } from '../cursor.js';
import { damaged, quote, unsupported } from '../errors.js';
import type { Reading } from '../reading.js';
import type { Stack } from '../stack.js';
import { isStoredType, storedBytes } from '../stored.js';
import type { FileView } from '../view.js';
import { type NumberArray, product, stackOfArray } from './array.js';
import { type LinearSource, linearFrames } from './linear.js';

export const NPY_MAGIC = '\x93NUMPY';
/** Of the files that are written. NumPy fills a multiple of 64. */
export const NPY_HEADER_BYTES = 128;

const FILE = 'NumPy file';
/** NumPy's own limit on a header that it trusts. */
const MAX_HEADER_BYTES = 10000;

function typeOf(header: string): Pick<NumberArray, 'type' | 'order'> {
  const descr = /['"]descr['"]\s*:\s*(?:['"]([^'"]*)|\[)/.exec(header);
  if (!descr) throw damaged(FILE, 'its header gives no type');
  const [, order, kind, size] = /^([<>|=]?)([buif])(\d+)$/.exec(descr[1]) ?? [];
  const type = `${kind === 'b' ? 'u' : kind}${8 * Number(size)}`;
  if (isStoredType(type)) return { type, order: order === '>' ? 'big' : 'little' };
  const held = descr[1] === undefined ? 'records' : `the type ${quote(descr[1])}`;
  throw unsupported(`The NumPy array holds ${held}, and not integers or floats of up to 64 bits`);
}

/** Reads the header. `end` is where the values end. */
export async function npyArray(source: LinearSource): Promise<NumberArray & { end: number }> {
  const lead = await source.read(0, 12);
  if (!hasMagic(lead, NPY_MAGIC)) throw damaged(FILE, 'an array has no signature');
  const cursor = new Cursor(lead, FILE).at(NPY_MAGIC.length);
  const [version] = cursor.bytes(2);
  const headerBytes = cursor.uint(version === 1 ? 2 : 4);
  if (headerBytes > MAX_HEADER_BYTES) throw damaged(FILE, 'its header is too long');
  const start = cursor.position + headerBytes;
  const header = String.fromCharCode(...(await source.read(cursor.position, headerBytes)));
  const { type, order } = typeOf(header);
  const lengths = /['"]shape['"]\s*:\s*\(([\d\s,L]*)\)/.exec(header)?.[1];
  const isFortran = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(header)?.[1];
  if (lengths === undefined || !isFortran) throw damaged(FILE, 'its header gives no shape or no order');
  const shape = lengths.match(/\d+/g)?.map(Number) ?? [];
  const [isColumnMajor, valueBytes] = [isFortran === 'True', storedBytes(type)];
  const open = linearFrames(source, { start, valueBytes, framesAreFastest: isColumnMajor });
  return { shape, type, order, isColumnMajor, open, end: start + product(shape) * valueBytes };
}

export async function openNpy(file: FileView, reading: Reading): Promise<Stack> {
  const array = await npyArray(file);
  return { ...(await stackOfArray(array, FILE, reading)), end: array.end };
}

const PREFIX_BYTES = 10;

function headerOf(fields: string): Uint8Array {
  const prefix = Uint8Array.of(0x93, ...textBytes('NUMPY'), 1, 0, NPY_HEADER_BYTES - PREFIX_BYTES, 0);
  return joinBytes([prefix, textBytes(`${fields.padEnd(NPY_HEADER_BYTES - PREFIX_BYTES - 1)}\n`)]);
}

export function writeNpy({ width, height, data }: DepthMap): Uint8Array<ArrayBuffer> {
  const descr = { u8: '|u1', u16: '<u2', f32: '<f4', f64: '<f8' }[sampleTypeOf(data)];
  const header = headerOf(`{'descr': '${descr}', 'fortran_order': False, 'shape': (${height}, ${width}), }`);
  return joinBytes([header, bytesOf(data)]);
}

/** The header for `count` maps, from the one that `writeNpy` gives each of them. */
export const stackedNpyHeader = (header: Uint8Array, count: number): Uint8Array =>
  count === 1 ? header : headerOf(utf8(header.subarray(PREFIX_BYTES)).trim().replace('(', `(${count}, `));
