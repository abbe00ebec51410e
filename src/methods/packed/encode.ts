import { ByteWriter } from '../../container/bytes.js';
import { exactEncoder } from '../exact/encode.js';
import { forEachPicture } from './pictures.js';
import { writePlanes } from './planes.js';

export const packedEncoder = () =>
  exactEncoder<never>({
    maxDensity: 0.4,

    encode(frame, ranked, past, _settings, capacity) {
      const writer = new ByteWriter();
      forEachPicture(frame, ranked, past, (picture) => writePlanes(frame.engine, writer, picture));
      return writer.length > capacity ? undefined : { bytes: writer.finish() };
    },
  });
