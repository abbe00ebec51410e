import { expect, test } from 'vitest';
import library from '#kernels/entropy';
import { decodeStream, encodeStream } from '../src/runtime/coder.js';
import { Engine } from '../src/runtime/engine.js';

test.each(['simd', 'wasm', 'js'])('on %s, kernels and their tables outlast the growth of memory', (backend) => {
  const engine = new Engine(backend);
  const { codeAdaptive } = engine.load(library);
  const bits = Array.from({ length: 200 }, (_, i) => Number(i % 7 === 0));
  const code = (counters, given) => given.map((bit) => codeAdaptive(bit, counters, 0, 255));
  const bytes = encodeStream(engine, 100, () => code(engine.allocate(4), bits));
  const decoded = decodeStream(engine, bytes, () => {
    engine.reserve(2 ** 27);
    return code(engine.allocate(4), Array(bits.length).fill(0));
  });
  expect(decoded).toEqual(bits);
});
