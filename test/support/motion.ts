// Sequences whose predicted frames are of given kinds, whatever the encoder would choose.

import { methodNamed } from '../../src/methods/encoders.js';
import type { LossyState } from '../../src/methods/lossy/coder.js';
import type { History } from '../../src/methods/method.js';
import type { MotionSettings } from '../../src/methods/motion/encode.js';
import type { Reference } from '../../src/methods/motion/reference.js';
import { planEncoding } from '../../src/methods/options.js';
import { defaultEngine, type Engine } from '../../src/runtime/engine.js';
import { gridOf } from '../../src/runtime/grid.js';
import { type Header, headerOf } from '../../src/samples.js';
import { handOver } from '../../src/sequence/hand-over.js';
import { trackOf } from '../../src/sequence/metadata.js';
import { writeKeyframe, writePredicted } from '../../src/sequence/packets.js';
import { concatenate } from '../../src/sequence/scanner.js';
import { IndexWriter } from '../../src/sequence/seek-table.js';
import type { DepthMap, EncodeOptions } from '../../src/types.js';

/** Shaped and hinted frames are quick, and take the light hint, below best effort. */
const FORCED = {
  blocks: { kinds: ['blocks'] },
  quick: { kinds: ['shaped'], effort: 'normal' },
  'quick hinted': { kinds: ['hinted'], effort: 'normal' },
  shaped: { kinds: ['shaped'], effort: 'best' },
  hinted: { kinds: ['hinted'], effort: 'best' },
  intra: { kinds: ['intra'] },
} satisfies Record<string, Partial<MotionSettings>>;

export type FrameKind = keyof typeof FORCED;
export const FRAME_KINDS = Object.keys(FORCED) as FrameKind[];

/** By the flags that start a motion section. The range coder writes bits at even odds inverted. */
export function kindOf(motion: Uint8Array): FrameKind {
  if (motion.length === 0) return 'intra';
  const [isBlocks, isQuick, predicts] = [0x80, 0x40, 0x20].map((bit) => (motion[0] & bit) === 0);
  if (isBlocks) return 'blocks';
  if (isQuick) return predicts ? 'quick' : 'quick hinted';
  return predicts ? 'shaped' : 'hinted';
}

export type MotionHistory = History<LossyState<Reference>>;

/** The levels that the next frame is predicted from. */
export function referenceIn(engine: Engine, { width, height }: Header, { state }: MotionHistory): Int32Array {
  const { stride } = gridOf(width, height);
  const { levels } = (state as Required<LossyState<Reference>>).coder;
  return engine.scope(() =>
    engine.view(Int32Array, engine.recall(levels), height * stride).filter((_, i) => i % stride < width),
  );
}

export function fileOf(packets: Uint8Array[]): Uint8Array {
  const index = new IndexWriter();
  for (const packet of packets) index.add(packet);
  return concatenate([...packets, index.finish()]);
}

/** One group, whose predicted frames take the `kinds` in turn. */
export function encodeKinds(frames: DepthMap[], kinds: FrameKind[], options: EncodeOptions, engine = defaultEngine()) {
  const { method: keyMethod, settings } = planEncoding(options);
  const interMethod = methodNamed('motion');
  const history: MotionHistory = {};
  const coded = frames.map((frame, number) => {
    const header = headerOf(frame, settings.bound);
    const method = number === 0 ? keyMethod : interMethod;
    const forced = number === 0 ? settings : { ...settings, ...FORCED[kinds[(number - 1) % kinds.length]] };
    // The encoder would also try the kind that won the frame before.
    if (history.state?.coder) history.state.coder.standings = undefined;
    const payload = engine.scope(() => method.encode(engine, header, frame.data, forced, history));
    if (number === 0)
      handOver(engine, interMethod, history, header, () => engine.scope(() => method.decode(engine, header, payload)));
    const packet =
      number === 0
        ? writeKeyframe({ number, header, method, payload }, interMethod)
        : writePredicted(number, header.metadata, payload, {
            header,
            interMethod,
            track: trackOf(headerOf(frames[number - 1]).metadata),
          });
    return { header, method, payload, packet, reference: referenceIn(engine, header, history) };
  });
  return { coded, file: fileOf(coded.map(({ packet }) => packet)) };
}
