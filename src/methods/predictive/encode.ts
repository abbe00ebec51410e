import { tryEncodeStream } from '../../runtime/coder.js';
import { exactEncoder } from '../exact/encode.js';
import { codeFrame, type Model } from './serial.js';

export const predictiveEncoder = () =>
  exactEncoder<Model>({
    maxDensity: 1,

    encode(frame, ranked, past, { effort }, capacity) {
      let model: Model | undefined;
      const bytes = tryEncodeStream(frame.engine, capacity, () => {
        model = codeFrame(frame, ranked, past, effort === 'best');
      });
      return bytes && { bytes, model };
    },
  });
