// The arithmetic coder as entries like those of test/twins/. It has no SIMD form, so it has none there.

import { MAGNITUDE_CONTEXTS } from '../../assembly/runtime/entropy/counter.js';
import { coderOf, decodeStream, encodeStream } from '../../src/runtime/coder.js';
import type { Twin } from '../../test/twins/twin.js';
import { verify } from './contender.js';

/**
 * Numbers of about this many bits take twice as many decisions, half of them adaptive. That is enough to hide the
 * cost of the call for each number.
 */
const BITS = 24;

function coderTwin(way: 'encoding' | 'decoding'): Twin {
  return {
    name: `arithmetic coder, ${way} a decision a pixel`,
    prepare(engine, width, height, random) {
      const { codeMagnitude } = coderOf(engine);
      const length = Math.ceil((width * height) / (2 * BITS));
      const numbers = Int32Array.from({ length }, () => random() * 2 ** (BITS + 1));
      function codeAll(values: Int32Array): Int32Array {
        const counters = engine.allocate(4 * MAGNITUDE_CONTEXTS);
        return values.map((value) => codeMagnitude(value, counters, 0));
      }
      const encode = () => encodeStream(engine, 8 * length + 16, () => codeAll(numbers));
      const stream = encode();
      const decode = () => decodeStream(engine, stream, () => codeAll(new Int32Array(length)));
      const same = decode().every((number, i) => number === numbers[i]);
      verify(same, `the arithmetic coder on ${engine.backend}`);
      return { run: way === 'encoding' ? encode : decode, outputs: [[engine.put(stream), stream.length]] };
    },
  };
}

export const coderTwins = [coderTwin('encoding'), coderTwin('decoding')];
