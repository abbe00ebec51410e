// What the golden streams of revision 2 of shaped motion were made from: each kind of frame, alone and after the others.

import library from '#kernels/motion-blocks';
import type { Codec, DepthMap, EncodeOptions, SequenceEncodeOptions } from '../../src/index.js';
import { openSource } from '../../src/methods/lossy/levels.js';
import { referenceOf } from '../../src/methods/lossy/reference.js';
import { codeBlocks, tileCount, vectorBytes } from '../../src/methods/motion/blocks.js';
import { encodeMotion } from '../../src/methods/motion/encode-blocks.js';
import { codeFlag } from '../../src/methods/motion/header.js';
import { defaultEngine } from '../../src/runtime/engine.js';
import { asSensor, renderScene } from '../../src/scene/index.js';
import { noise } from '../../src/scene/vector.js';
import { trackOf } from '../../src/sequence/metadata.js';
import { writePredicted } from '../../src/sequence/packets.js';
import { encodeKinds, FRAME_KINDS, type FrameKind, fileOf } from '../support/motion.js';
import type { Cases } from './topics.js';

export const release = '1.1';

type Kind = Uint8ArrayConstructor | Uint16ArrayConstructor | Float32ArrayConstructor | Float64ArrayConstructor;

function drawn(kind: Kind, width: number, height: number, sample: (x: number, y: number) => number): DepthMap {
  const data = new kind(width * height);
  for (let i = 0; i < data.length; i++) data[i] = sample(i % width, Math.floor(i / width));
  return { width, height, data };
}

const film = <Frame>(count: number, frameAt: (time: number) => Frame): Frame[] =>
  Array.from({ length: count }, (_, time) => frameAt(time));

/** A disc and a bar with soft rims, over hills. All move by parts of a pixel, and the hills change. */
function soft(kind: Kind, width: number, height: number, time: number): DepthMap {
  const rim = (inside: number) => inside / Math.sqrt(2 + inside * inside);
  return drawn(kind, width, height, (x, y) => {
    const [u, v] = [x - width / 3 - 2.25 * time, y - height / 2 + 1.5 * time];
    const disc = 45 * rim(height / 4 + time / 2 - Math.sqrt(u * u + v * v));
    const bar = 20 * rim(Math.min(x - 0.7 * width + 1.75 * time, y - 9 - 0.4 * time * time));
    return 85 + disc + bar + 50 * noise((x + 0.75 * time) / 19, (y - 0.25 * time) / 15, time / 6);
  });
}

/** Holes that stay, move and come in kinds, with room between them for the longest runs. Frame 3 has none. */
function holed(time: number): DepthMap {
  return drawn(Float32Array, 300, 26, (x, y) => {
    if (time === 3) return 5 + x / 100;
    if (y >= 19) return x === 280 - time && y === 23 ? 4 : x > 40 * time && x < 30 + 40 * time ? Number.NaN : 0;
    if (y > 8 && noise((x + time) / 6, y / 4, time / 8) > 0.7) return x < 200 ? 0 : Infinity;
    return y === 5 && x === 90 + 50 * time ? 0 : 5 + x / 100 + y / 30;
  });
}

/** A block frame with one mean's index at its limit. The encoder's differences saturate far below that. */
function largestIndex(): Uint8Array {
  const flat = drawn(Uint8Array, 64, 64, () => 0);
  const [key, { header, method, payload }] = encodeKinds([flat, flat], ['blocks'], { step: 1 }).coded;
  const engine = defaultEngine();
  const motion = engine.scope(() => {
    const source = openSource(engine, header, flat.data);
    return encodeMotion(source, () => {
      codeFlag(engine, true);
      codeBlocks(source, referenceOf(source, source.plane), {
        stepCode: 0,
        vectors: () => engine.allocate(vectorBytes(source.grid)),
        measureMeans: (means) =>
          engine
            .view(Float64Array, means, tileCount(source.grid))
            .fill(0)
            .set([2 ** 30]),
        // On a stream that is being written, this says that no tile has a residual.
        codeResiduals: engine.load(library).decodeResiduals,
      });
    });
  });
  const group = { header, interMethod: method, track: trackOf(header.metadata) };
  return fileOf([
    key.packet,
    writePredicted(1, header.metadata, { sections: payload.sections.with(1, motion) }, group),
  ]);
}

export function cases(codec: Codec): Cases {
  const cases: Cases = {};
  const chosen = (name: string, frames: () => DepthMap[], options: SequenceEncodeOptions) => {
    cases[name] = () => codec.encodeSequence(frames(), options);
  };
  const forced = (name: string, frames: () => DepthMap[], kinds: FrameKind[], options: EncodeOptions) => {
    cases[name] = () => encodeKinds(frames(), kinds, options).file;
  };
  // At this width, the hint's shifts wrap around the ends of rows.
  const room = (count: number, movingCamera = false) =>
    film(count, (time) => renderScene({ width: 143, height: 101, seed: 4, time: 3 * time, movingCamera }));
  const disparities = (count: number, movingCamera?: boolean) => () =>
    room(count, movingCamera).map(({ disparity }) => disparity);
  const sensor = (count: number) => () => room(count).map(({ depth }, time) => asSensor(depth, time));
  /** Each kind comes again, so it must find what its last frame left. */
  const mixed: FrameKind[] = [...FRAME_KINDS, 'quick', 'blocks', 'shaped', 'quick hinted', 'intra', 'quick'];

  forced('blocks-soft', () => film(4, (time) => soft(Uint8Array, 150, 99, time)), ['blocks'], {
    step: 3,
    effort: 'best',
  });
  forced('blocks-sharp', disparities(4, true), ['blocks'], { step: 6, effort: 'best' });
  forced('blocks-sensor', sensor(3), ['blocks'], { step: 120 });
  cases['blocks-largest-index'] = largestIndex;
  forced('quick-still-camera', disparities(5), ['quick'], { step: 8 });
  forced('quick-moving-camera', disparities(5, true), ['quick'], { step: 14 });
  forced('quick-sensor', sensor(3), ['quick'], { step: 200 });
  forced('quick-von-mises', disparities(3), ['quick'], { step: 16, contourModel: 'von-mises' });
  forced('full', disparities(5, true), ['shaped', 'hinted'], { step: 10 });
  forced('every-kind', disparities(mixed.length + 1, true), mixed, { step: 16 });
  forced('after-wavelet', sensor(3), ['quick', 'blocks'], { method: 'wavelet', step: 200 });
  forced('holes-in-runs', () => film(7, holed), ['blocks', 'quick', 'intra'], { step: 0.05 });
  const scaled = () =>
    room(5).map(({ depth }, time) => ({ ...depth, data: depth.data.map((v) => v * [1, 1.1, 2.3, 0.4, 0.5][time]) }));
  forced('changing-range', scaled, ['blocks', 'quick', 'shaped'], { step: 0.2 });
  forced('doubles', () => film(4, (time) => soft(Float64Array, 61, 43, time)), ['blocks', 'quick'], { step: 4 });
  const column = (time: number) => drawn(Uint8Array, 1, 19, (_, y) => (y > 5 + time ? 200 : 9 * time + y));
  forced('one-column', () => film(7, column), FRAME_KINDS, { step: 4 });

  for (const effort of ['fast', 'normal', 'best'] as const)
    chosen(`chosen-${effort}`, disparities(5), { step: 16, effort, keyframeInterval: 3 });
  forced('capped', disparities(4, true), ['quick', 'blocks', 'shaped'], { psnr: 40, maxError: 12 });
  chosen('bounded-base-soft', () => film(3, (time) => soft(Float32Array, 120, 90, time)), {
    maxError: 1,
    effort: 'best',
  });
  const meters = () => room(4).map(({ depth }) => depth);
  chosen('bounded-base-sharp', meters, { maxError: 0.01, effort: 'best' });
  return cases;
}
