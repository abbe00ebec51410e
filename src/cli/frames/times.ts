// `--time`: the frames of a stretch of time.

import type { Layout, Range } from '../../sequence/layout.js';
import { Timeline } from '../../sequence/timeline.js';
import { Failure } from '../failure.js';
import type { Moment, SequenceFlags, TimeRange } from '../flags/sequence.js';
import type { Frame, Source } from './types.js';

/** A source that has found its stretch of time by seeking. */
export interface TimedSource extends Source {
  isTimed?: boolean;
}

const timestampOf = ({ nanoseconds, isTimestamp }: Moment, origin: bigint): bigint =>
  isTimestamp ? nanoseconds : origin + nanoseconds;

const noTimestamps = (): Failure => new Failure('--time needs frames with timestamps; --frames picks them by number');

function noFrame(origin: bigint, last?: bigint): Failure {
  const lasts = last === undefined ? '' : `: its frames are from 0 to ${Number(last - origin) / 1e9} s`;
  return new Failure(`it has no frame in that --time${lasts}`);
}

/** In an .edgl file, without going through it. */
export async function rangeOfTime(layout: Layout, time: TimeRange): Promise<Range> {
  const timeline = new Timeline(layout);
  const { origin } = timeline;
  if (origin === undefined) throw noTimestamps();
  const countUpTo = async (moment: Moment, shift = 0n) =>
    1 + (await timeline.lastUpTo(timestampOf(moment, origin) + shift));
  const [last] = await timeline.timestamps({ start: layout.frames - 1, end: layout.frames });
  if ('at' in time) {
    const end = await countUpTo(time.at);
    if (end > 0 && (last === undefined || timestampOf(time.at, origin) <= last)) return { start: end - 1, end };
  } else {
    const before = await countUpTo(time.from, -1n);
    // A lost frame that may be in the range stays in it, to be told of.
    const isLost = before > 0 && (await timeline.timestamps({ start: before - 1, end: before }))[0] === undefined;
    const [start, end] = [before - Number(isLost), time.to ? await countUpTo(time.to) : Number.POSITIVE_INFINITY];
    if (start < Math.min(end, layout.frames)) return { start, end };
  }
  throw noFrame(origin, last);
}

/** It stops at the first frame past the range. */
async function* framesDuring(frames: Source['frames'], time: TimeRange): AsyncGenerator<Frame> {
  const [from, to] = 'at' in time ? [time.at, time.at] : [time.from, time.to];
  let origin: bigint | undefined;
  let previous: Frame | undefined;
  let isEmpty = true;
  for await (const frame of frames) {
    const { timestamp } = frame.map;
    if (timestamp === undefined) throw noTimestamps();
    origin ??= timestamp;
    if (to && timestamp > timestampOf(to, origin)) {
      if (!isEmpty) return;
      if ('at' in time && previous) return yield previous;
      throw noFrame(origin);
    }
    previous = frame;
    if (timestamp < timestampOf(from, origin)) continue;
    isEmpty = false;
    yield frame;
    if ('at' in time) return;
  }
  if (isEmpty && origin !== undefined) throw noFrame(origin, previous?.map.timestamp);
}

/** For any source whose frames have timestamps, be it only from `--fps`. */
export const duringTimes = (source: TimedSource, { time }: SequenceFlags): Source =>
  !time || source.isTimed ? source : { ...source, count: undefined, frames: framesDuring(source.frames, time) };
