// Frames from .edgl files and pipes.

import { SIGNATURE } from '../../container/parts.js';
import {
  type ByteSource,
  type ColorImage,
  type DecodeOptions,
  decode,
  decodeWithColor,
  EdgelError,
  isKeyframe,
} from '../../index.js';
import { decodeChunks, decodeFound } from '../../pool/groups.js';
import { type Layout, readLayout } from '../../sequence/layout.js';
import { packetsFor, undamaged } from '../../sequence/ranges.js';
import { explain, Failure } from '../failure.js';
import type { SourceFlags } from '../flags/groups.js';
import type { SequenceFlags } from '../flags/sequence.js';
import type { Input } from '../io/input.js';
import { scheduleFor } from '../threads/schedule.js';
import { counted } from '../words.js';
import { ALL_FRAMES, numbered, within } from './range.js';
import { rangeOfTime, type TimedSource } from './times.js';
import type { Frame, Listener, Source } from './types.js';

type Flags = SourceFlags & SequenceFlags;

/** The signature's last byte is the version, and a newer one should be refused as such. */
export const isEdgel = (head: Uint8Array): boolean => SIGNATURE.subarray(0, -1).every((byte, i) => head[i] === byte);

export const cutShort = (frames: number): string =>
  `the recording is cut short, after ${counted(frames, 'whole frame')}`;

/** Undefined if the still holds none. */
export function photoOf(bytes: Uint8Array, options: DecodeOptions): ColorImage | undefined {
  try {
    return decodeWithColor(bytes, options).color;
  } catch (error) {
    if (error instanceof EdgelError && error.code === 'invalid-argument') return undefined;
    throw error;
  }
}

function stillFrame(bytes: Uint8Array, { partial, maxPixels, timeout }: Flags): Frame {
  const options = { partial, maxPixels, timeout };
  try {
    return { map: decode(bytes, options), number: 0, color: () => photoOf(bytes, options) };
  } catch (error) {
    if (partial || !(error instanceof EdgelError) || error.code !== 'truncated') throw error;
    // The hint is given only where it helps. If this fails too, it fails with the same error.
    decode(bytes, { ...options, partial: true });
    throw new Failure(`${explain(error).message}; --partial gives the best map that it holds`, undefined, error.code);
  }
}

/** The frames that the flags ask for, and whether those would go on past the place where the recording was cut short. */
export async function rangeIn(layout: Layout, { frames = ALL_FRAMES, time }: Flags) {
  const asked = time ? await rangeOfTime(layout, time) : frames;
  return { ...within(asked, layout.frames), missesEnd: asked.end > layout.frames && !layout.hasIndex };
}

/** Frames after damage keep their numbers. */
async function seekingSource(file: ByteSource, flags: Flags, listener: Listener): Promise<TimedSource> {
  const { maxPixels, timeout } = flags;
  const layout = await readLayout(file);
  // With --fps the frames get other timestamps than those in the file.
  const isTimed = flags.fps === undefined;
  const range = await rangeIn(layout, isTimed ? flags : { frames: flags.frames });
  async function* frames(): AsyncGenerator<Frame> {
    const decoded = decodeFound(
      packetsFor(layout, range),
      { maxPixels, timeout },
      await scheduleFor(flags, range.count),
    );
    for await (const { position, content } of undamaged(decoded, range, ({ message }) => listener.damaged(message))) {
      if (position >= range.start) yield { map: content, number: position };
    }
    if (range.missesEnd) listener.damaged(cutShort(layout.frames));
  }
  return { still: false, count: range.count, frames: frames(), size: () => file.size, isTimed };
}

async function* pipedMaps(input: Input, flags: Flags, listener: Listener): AsyncGenerator<Frame['map']> {
  const { maxPixels, timeout } = flags;
  const options = { maxPixels, timeout, onDamage: ({ message }: EdgelError) => listener.damaged(message) };
  for await (const { map } of decodeChunks(input.chunks(), options, await scheduleFor(flags))) yield map;
}

export async function edgelSource(input: Input, flags: Flags, listener: Listener): Promise<Source> {
  const size = () => input.size;
  if (!isKeyframe(input.head)) {
    try {
      const frame = stillFrame(await input.bytes(), flags);
      return { still: true, count: within(flags.frames, 1).count, frames: [frame], size };
    } catch (error) {
      // A sequence whose first bytes are damaged looks like this too, and its later groups are whole.
      const isSequence = input.file && (await readLayout(input.file).then(Boolean, () => false));
      if (!isSequence) throw error;
    }
  }
  if (input.file) return seekingSource(input.file, flags, listener);
  return { still: false, frames: numbered(pipedMaps(input, flags, listener), flags.frames), size, end: input.end };
}
