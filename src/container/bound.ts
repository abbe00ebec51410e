// An error bound, as a header records it.

import { corrupt, needsUpgrade } from '../errors.js';
import type { ErrorBound } from '../types.js';
import type { ByteReader, ByteWriter } from './bytes.js';

export const BOUND_FIELDS = ['maxError', 'maxRelativeError', 'errorDistance'] as const;

/** The first byte has two bits for each field, which say how it is written. */
const ABSENT = 0;
const VARINT = 1;
const DOUBLE = 2;

const formOf = (value?: number): number =>
  value === undefined ? ABSENT : Number.isInteger(value) && value < 2 ** 28 ? VARINT : DOUBLE;

export function writeBound(writer: ByteWriter, bound: ErrorBound): void {
  const values = BOUND_FIELDS.map((field) => bound[field]);
  writer.u8(values.reduce<number>((forms, value, i) => forms | (formOf(value) << (2 * i)), 0));
  for (const value of values) {
    if (value !== undefined) writer[formOf(value) === VARINT ? 'varint' : 'f64'](value);
  }
}

export function readBound(reader: ByteReader): ErrorBound {
  const forms = reader.u8();
  if (forms >> (2 * BOUND_FIELDS.length)) throw needsUpgrade('a kind of error bound');
  const bound: ErrorBound = {};
  for (const [i, field] of BOUND_FIELDS.entries()) {
    const form = (forms >> (2 * i)) & 3;
    if (form === ABSENT) continue;
    const value = form === VARINT ? reader.varint() : reader.f64();
    if (form > DOUBLE || !Number.isFinite(value) || value < 0) throw corrupt(`its ${field} is not a number from 0 up`);
    bound[field] = value;
  }
  return bound;
}
