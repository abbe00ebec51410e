// Seeking in a sequence file, by number and by time.

import { checkBytes, mustBe } from '../checks.js';
import { sourceOf } from '../container/source.js';
import { EdgelError } from '../errors.js';
import type { Revision } from '../methods/method.js';
import type { Engine } from '../runtime/engine.js';
import type { ByteSource, Bytes, DepthMap } from '../types.js';
import { Cache } from './cache.js';
import { checkSequenceOptions, FrameDecoder } from './frame-decoder.js';
import { infoOf } from './info.js';
import { groupAt, type Range, readLayout } from './layout.js';
import { readKeyframe } from './packets.js';
import { asDamage, type Found, type Placed, packetsFor, undamaged } from './ranges.js';
import { Timeline } from './timeline.js';
import type { SequenceDecodeOptions, SequenceReader } from './types.js';

/** A default group of VGA frames takes 35 MiB, and its packets about 4. */
const KEPT_FRAME_BYTES = 2 ** 26;
const KEPT_FILE_BYTES = 2 ** 24;

/**
 * The caller's source, held to giving exactly the bytes that are asked for. Its last reads are kept, since a seek by
 * time goes through a group twice: for its times, and to decode it.
 */
function checked(source: ByteSource): ByteSource {
  const reads = new Cache<string, Uint8Array>(KEPT_FILE_BYTES);
  return {
    size: source.size,
    async read(offset, length) {
      const range = `${offset}, ${length}`;
      const bytes = reads.get(range) ?? checkBytes(await source.read(offset, length), 'the result of source.read');
      mustBe(bytes.length === length, `the length of source.read(${range})`, `${length}`, bytes.length);
      reads.set(range, bytes, length);
      return bytes;
    },
  };
}

function checkPosition(value: number, name: string, low: number, high: number): void {
  mustBe(Number.isInteger(value) && value >= low && value <= high, name, `an integer from ${low} to ${high}`, value);
}

export async function openReader(
  engine: Engine,
  methods: readonly Revision[],
  input: ByteSource | Blob | Bytes,
  options: SequenceDecodeOptions = {},
): Promise<SequenceReader> {
  checkSequenceOptions(options);
  const layout = await readLayout(checked(sourceOf(input)));
  const first = readKeyframe(layout.keyframe.body, methods, options.maxPixels);
  const keyframes = layout.groups.map(({ start }) => start);
  const timeline = new Timeline(layout);
  const decoded = new Cache<number, DepthMap>(KEPT_FRAME_BYTES);
  /** Where the last call of `frame` stopped. A call takes it for itself, so calls may overlap. */
  let cursor: { next: number; maps: AsyncGenerator<Placed<DepthMap>> } | undefined;

  async function* decodeFor(range: Range): AsyncGenerator<Found<DepthMap>> {
    const decoder = new FrameDecoder(engine, methods, options);
    let resumeAt = 0;
    for await (const found of packetsFor(layout, range)) {
      if (found.position < resumeAt) continue;
      let content: DepthMap | EdgelError;
      try {
        content = found.content instanceof EdgelError ? found.content : decoder.decode(found.content);
      } catch (error) {
        [content, resumeAt] = [asDamage(error), found.group.end];
      }
      yield { ...found, content };
    }
  }

  async function* frames(range: Range): AsyncGenerator<DepthMap> {
    for await (const { position, content } of undamaged(decodeFor(range), range, options.onDamage)) {
      if (position >= range.start) yield content;
    }
  }

  /** Keeps the frames on the way too, since the next request is often for the one before. */
  async function decodeUpTo(number: number): Promise<DepthMap> {
    const isNear = cursor && cursor.next <= number && cursor.next >= layout.groups[groupAt(layout, number)].start;
    const rest = { start: number, end: layout.frames };
    const { maps } = (isNear && cursor) || { maps: undamaged(decodeFor(rest), rest) };
    cursor = undefined;
    for (;;) {
      const { position, content: map }: Placed<DepthMap> = (await maps.next()).value;
      decoded.set(position, map, map.data.byteLength);
      if (position < number) continue;
      cursor = { next: number + 1, maps };
      return map;
    }
  }

  async function frame(number: number): Promise<DepthMap> {
    checkPosition(number, 'number', 0, layout.frames - 1);
    const { data, ...rest } = decoded.get(number) ?? (await decodeUpTo(number));
    return { ...structuredClone(rest), data: data.slice() };
  }

  function rangeOf(start = 0, end = layout.frames): Range {
    checkPosition(start, 'start', 0, layout.frames);
    checkPosition(end, 'end', start, layout.frames);
    return { start, end };
  }

  return {
    info: infoOf(first, layout.frames, keyframes),
    hasIndex: layout.hasIndex,
    duration: await timeline.duration(),
    frame,
    async frameAt(time) {
      const isTime = typeof time === 'bigint' || Number.isFinite(typeof time === 'number' && 1e9 * time);
      mustBe(isTime, 'time', 'a finite number of seconds, or a bigint timestamp', time);
      const timestamp = typeof time === 'bigint' ? time : (timeline.origin ?? 0n) + BigInt(Math.round(1e9 * time));
      return frame(Math.max(await timeline.lastUpTo(timestamp), 0));
    },
    timestamps: async (start, end) => timeline.timestamps(rangeOf(start, end)),
    frames(start, end) {
      const range = rangeOf(start, end);
      return { [Symbol.asyncIterator]: () => frames(range) };
    },
  };
}
