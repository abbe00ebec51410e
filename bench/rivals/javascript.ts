// The yardstick that needs nothing installed.

import { deflateSync, inflateSync } from 'node:zlib';
import { SAMPLE_ARRAYS, sampleTypeOf } from '../../src/samples.js';
import type { SampleType } from '../../src/types.js';
import { inProcess } from '../support/contender.js';

export const zlib = inProcess(
  'zlib, native',
  ({ data }) => deflateSync(data),
  (stream, { data }) => {
    const { buffer, byteOffset } = inflateSync(stream);
    return new SAMPLE_ARRAYS[sampleTypeOf(data) as SampleType](buffer as ArrayBuffer, byteOffset, data.length);
  },
);
