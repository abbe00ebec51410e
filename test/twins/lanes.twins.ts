import { ByteReader, ByteWriter } from '../../src/container/bytes.js';
import { decodePlane } from '../../src/methods/predictive/lanes/decode.js';
import { encodePlane } from '../../src/methods/predictive/lanes/encode.js';
import { decodeStream, encodeStream } from '../../src/runtime/coder.js';
import type { Twin } from './twin.js';

/** A slope with holes, a flat box, outliers, and noise that widens from row to row until ranks wrap. */
function ranksOf(width, height, random) {
  return Uint16Array.from({ length: width * height }, (_, i) => {
    const [x, y] = [i % width, Math.floor(i / width)];
    if (x % 300 > 150 && y % 40 < 20) return y % 80 < 40 ? 700 : 0;
    if (random() < 0.01) return 0;
    const noise = random() * (random() < 0.01 ? 2 ** (16 * random()) : 2 ** (y % 64 < 48 ? 1 : y % 16));
    return 1000 + (x >> 2) + noise;
  });
}

function coding(engine, width, height, random, hasReference) {
  const ranks = ranksOf(width, height, random);
  const before = ranks.map((rank, i) => (i % width < width / 2 ? rank : rank + Math.floor(3 * random())));
  const plane = {
    width,
    height,
    ranks: engine.put(ranks),
    reference: hasReference ? engine.put(before) : 0,
    rankBits: 16,
  };
  const encode = () =>
    engine.scope(() => {
      const writer = new ByteWriter();
      return [encodeStream(engine, ranks.length + 256, () => encodePlane(engine, writer, plane)), writer.finish()];
    });
  return { plane, encode };
}

export const twins: Twin[] = [false, true].flatMap((hasReference): Twin[] => [
  {
    name: `lane encoder, ${hasReference ? 'with' : 'without'} a reference`,
    prepare: (engine, width, height, random) => ({
      run: coding(engine, width, height, random, hasReference).encode,
      outputs: [],
    }),
  },
  {
    name: `lane decoder, ${hasReference ? 'with' : 'without'} a reference`,
    prepare(engine, width, height, random) {
      const { plane, encode } = coding(engine, width, height, random, hasReference);
      const [side, blocks] = encode();
      const ranks = engine.reserve(2 * width * height);
      const decode = () => void decodePlane(engine, new ByteReader(blocks), { ...plane, ranks });
      return {
        run: () => engine.scope(() => decodeStream(engine, side, decode)),
        outputs: [[ranks, 2 * width * height]],
      };
    },
  },
]);
