import { ByteWriter } from '../../container/bytes.js';
import { coderOf, tryEncodeStream } from '../../runtime/coder.js';
import { exactEncoder, type RankEncoder } from '../exact/encode.js';
import type { ExactFrame } from '../exact/frame.js';
import { rankSize } from '../exact/palette.js';
import type { Encode, Settings } from '../method.js';
import { motionEncoder } from '../motion/encode.js';
import { pyramidEncoder } from '../pyramid/encode.js';
import { choosingEncoder } from './choose.js';
import type { EitherModel } from './decode.js';
import { encodePlane, encodeWords } from './lanes/encode.js';
import { codeLanes, type LanesModel } from './lanes/frame.js';
import { foresightOf, isRagged } from './lanes/probe.js';
import type { PredictiveRevision } from './revisions.js';
import { codeFrame, type Model } from './serial.js';

/** On a smaller or thinner frame, the lanes' states and weights cost too much, and the serial coder is quick enough. */
const LEAST_LANE_PIXELS = 128 * 96;
const LEAST_LANE_SIDE = 16;
/** On a clean still of under this many bits a pixel, the serial coder is tried too, and kept if it wins clearly. */
const MAX_SPARSE_RATE = 0.08;
const LEAST_SPARSE_BYTES = 400;
const CLEAR_WIN = 0.9;
/** The previous frame costs a fifth more time, which bounded frames have to spare. At the first it saves about 5%. */
const LEAST_FORESIGHT = { lossless: 0.18, bounded: 0.06 };

const suitsLanes = ({ width, height }: ExactFrame, { effort }: Settings): boolean =>
  effort !== 'best' && width * height >= LEAST_LANE_PIXELS && Math.min(width, height) >= LEAST_LANE_SIDE;

const encodeSerial: RankEncoder<Model>['encode'] = (frame, ranked, past, { effort }, capacity) => {
  let model: Model | undefined;
  const bytes = tryEncodeStream(frame.engine, capacity, () => {
    model = codeFrame(frame, ranked, past, effort === 'best');
  });
  return bytes && { bytes, model };
};

export const encodeLanes: RankEncoder<LanesModel>['encode'] = (frame, ranked, past, { bound }, capacity) => {
  const { engine } = frame;
  const planes = new ByteWriter();
  let model: LanesModel | undefined;
  // A palette's entry takes about its own size at worst, and a span's mode far less than a bit a pixel.
  const room = Math.min(capacity, 2 * frame.size * ranked.palette.length + (frame.count >> 3) + 256);
  const side = tryEncodeStream(engine, room, () => {
    model = codeLanes(frame, ranked, past, {
      reference(previousRanks, ranks, size) {
        const reference = previousRanks();
        const least = LEAST_FORESIGHT[bound ? 'bounded' : 'lossless'];
        const pays = size > 2 || foresightOf(engine, reference, ranks, frame.count) >= least;
        return coderOf(engine).codeBits(Number(pays), 1) ? reference : 0;
      },
      ranks: (plane, learnt) => encodePlane(engine, planes, plane, learnt),
      words: (plane, learnt) => encodeWords(engine, planes, plane, learnt),
    });
  });
  if (!side || side.length + planes.length > capacity) return undefined;
  return {
    bytes: new ByteWriter()
      .varint(side.length + 1)
      .bytes(side)
      .bytes(planes.finish())
      .finish(),
    model,
  };
};

const encodeEitherCoder: RankEncoder<EitherModel>['encode'] = (frame, ranked, past, settings, capacity) => {
  const serially = (room: number) => {
    const coded = encodeSerial(frame, ranked, { ...past, model: past.model?.serial }, settings, room);
    return coded && { bytes: new ByteWriter().varint(0).bytes(coded.bytes).finish(), model: { serial: coded.model } };
  };
  if (!suitsLanes(frame, settings)) return serially(capacity);
  const coded = encodeLanes(frame, ranked, { ...past, model: past.model?.lanes }, settings, capacity);
  if (!coded) return undefined;
  const { length } = coded.bytes;
  const isSparse = !past.continues && length > LEAST_SPARSE_BYTES && 8 * length < MAX_SPARSE_RATE * frame.count;
  const isClean = () => rankSize(frame, ranked.palette) === 2 && !isRagged(frame.engine, { ...frame, ...ranked });
  const serial = isSparse && isClean() ? serially(Math.floor(CLEAR_WIN * length)) : undefined;
  return serial ?? { bytes: coded.bytes, model: { lanes: coded.model } };
};

export function predictiveEncoder({ hasLanes, bases }: PredictiveRevision): Encode {
  const quantized: Encode = hasLanes
    ? exactEncoder({ maxDensity: 1, isChoosy: suitsLanes, encode: encodeEitherCoder })
    : exactEncoder({ maxDensity: 1, encode: encodeSerial });
  return bases ? choosingEncoder(quantized, [pyramidEncoder(bases[0]), motionEncoder(bases[1])]) : quantized;
}
