// Lossless and bounded-error coding at capture speed, by bit packing. docs/format/packed.md has the format.

import { ByteReader } from '../../container/bytes.js';
import { corrupt } from '../../errors.js';
import { exactRevision } from '../exact/decode.js';
import { forEachPicture } from './pictures.js';
import { readPlanes } from './planes.js';

export const PACKED_1 = exactRevision<never>(
  { name: 'packed', id: 2, revision: 1, since: '1.0' },
  (frame, bytes, ranked, past) => {
    const reader = new ByteReader(bytes);
    forEachPicture(frame, ranked, past, (picture) => readPlanes(frame.engine, reader, picture));
    if (reader.remaining > 0) throw corrupt('bytes follow the last plane');
    return undefined;
  },
);
