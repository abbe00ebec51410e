// Finds frames by their timestamps, decoding nothing: by bisection among the keyframes, then within one group.

import { EdgelError, invalidArgument } from '../errors.js';
import { Cache } from './cache.js';
import { type GroupSpan, groupAt, type Layout, type Range } from './layout.js';
import type { MetadataTrack } from './metadata.js';
import { keyframeHeader, trackAfter } from './packets.js';
import { asDamage, packetsOfGroup } from './ranges.js';

type Times = (bigint | undefined)[];

const KEPT_BYTES = 2 ** 20;
const BYTES_PER_TIME = 32;

const goesBack = (): EdgelError => invalidArgument('The timestamps go back, so a time does not tell one frame');

export class Timeline {
  /** The first frame's timestamp. */
  readonly origin: bigint | undefined;
  private readonly keyframeTimes = new Map<GroupSpan, bigint | undefined>();
  private readonly groupTimes = new Cache<GroupSpan, Times>(KEPT_BYTES);

  constructor(private readonly layout: Layout) {
    this.origin = keyframeHeader(layout.keyframe.body).metadata.timestamp;
  }

  /** In seconds. It reads the last group. */
  async duration(): Promise<number | undefined> {
    const { origin, layout } = this;
    if (origin === undefined || !(await this.seamsHold())) return undefined;
    for (const group of [...layout.groups].reverse()) {
      const times = await this.timesIn(group);
      if (times.length === 0) continue;
      const last = times[times.length - 1];
      return last === undefined || last < origin ? undefined : Number(last - origin) / 1e9;
    }
    return undefined;
  }

  async timestamps({ start, end }: Range): Promise<Times> {
    const all: Times = new Array(end - start).fill(undefined);
    for (const group of this.layout.groups.slice(groupAt(this.layout, start))) {
      if (group.start >= end) break;
      for (const [i, time] of (await this.timesIn(group)).entries()) {
        if (group.start + i >= start && group.start + i < end) all[group.start + i - start] = time;
      }
    }
    return all;
  }

  /** The position of the last frame that is not after `time`, or -1. Where that may be a lost frame, it is one. */
  async lastUpTo(time: bigint): Promise<number> {
    const { origin, layout } = this;
    if (origin === undefined) throw invalidArgument('The frames have no timestamps, so none can be found by time');
    if (!(await this.seamsHold())) throw goesBack();
    const index = await this.lastGroupUpTo(time, origin);
    if (index < 0) return -1;
    const [group, next] = layout.groups.slice(index, index + 2);
    const times = await this.timesIn(group);
    let last = times.length - 1;
    while (last > 0 && !((times[last] ?? time + 1n) <= time)) last--;
    if (last < times.length - 1 || times[last] === time) return group.start + last;
    const isNextLost = group.start + times.length < group.end || (next && (await this.timesIn(next, 1)).length === 0);
    return group.start + last + (isNextLost ? 1 : 0);
  }

  /** Groups whose keyframes are damaged are passed over. */
  private async lastGroupUpTo(time: bigint, origin: bigint): Promise<number> {
    const { groups } = this.layout;
    let [low, high] = [-1, groups.length];
    let [earliest, latest] = [origin, 2n ** 63n];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      let probe = middle;
      let found = await this.keyframeTime(groups[probe]);
      while (found === undefined && ++probe < high) found = await this.keyframeTime(groups[probe]);
      if (found !== undefined && (found < earliest || found > latest)) throw goesBack();
      if (found !== undefined && found <= time) [low, earliest] = [probe, found];
      else [high, latest] = [middle, found ?? latest];
    }
    return low;
  }

  /** Files that were joined often each start their clock anew, which bisection alone might not notice. */
  private async seamsHold(): Promise<boolean> {
    const { groups } = this.layout;
    for (let i = 1; i < groups.length; i++) {
      if (groups[i].number > groups[i - 1].number) continue;
      const [before, after] = [await this.keyframeTime(groups[i - 1]), await this.keyframeTime(groups[i])];
      if (before !== undefined && after !== undefined && after <= before) return false;
    }
    return true;
  }

  private async keyframeTime(group: GroupSpan): Promise<bigint | undefined> {
    if (!this.keyframeTimes.has(group)) this.keyframeTimes.set(group, (await this.timesIn(group, 1))[0]);
    return this.keyframeTimes.get(group);
  }

  /** Of a group's first frames, as far as they are whole. */
  private async timesIn(group: GroupSpan, count = group.end - group.start): Promise<Times> {
    const known = this.keyframeTimes.get(group);
    const kept = count === 1 && known !== undefined ? [known] : this.groupTimes.get(group);
    if (kept) return kept;
    const times: Times = [];
    let track: MetadataTrack | undefined;
    try {
      for await (const { content } of packetsOfGroup(this.layout, group, group.start + count)) {
        if (content instanceof EdgelError) break;
        track = trackAfter(content, track);
        times.push(track.timestamp);
      }
    } catch (error) {
      // A kind of metadata that is too new is for the decoder to refuse, and need not keep a file from opening.
      if (!(error instanceof EdgelError && error.code === 'unsupported')) asDamage(error);
    }
    if (count > 1) this.groupTimes.set(group, times, BYTES_PER_TIME * times.length);
    return times;
  }
}
