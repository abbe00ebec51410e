// The packets that a range of frames needs, and what damage takes from it.

import { corrupt, EdgelError } from '../errors.js';
import { type GroupSpan, groupAt, type Layout, packetsOf, type Range } from './layout.js';
import { frameNumber, keyframeHeader, shapeOf } from './packets.js';
import { isDamage, type Packet } from './scanner.js';

/** What stands at a position: a packet, or what is made of it. */
export interface Placed<Content> {
  position: number;
  /** The positions of its group. */
  group: Range;
  content: Content;
}

/** An error stands for the rest of its group. */
export type Found<Content> = Placed<Content | EdgelError>;

/** Gives damage as a value, and throws anything else on. */
export function asDamage(error: unknown): EdgelError {
  if (isDamage(error)) return error;
  throw error;
}

function checkPacket({ keyframe, groups }: Layout, group: GroupSpan, position: number, packet: Packet): void {
  const isInPlace = frameNumber(packet) === group.number + position - group.start;
  if (!isInPlace || packet.kind !== (position === group.start ? 'keyframe' : 'frame')) {
    throw corrupt('its packets do not match its index');
  }
  const isOfFirstSequence = group.number - group.start === groups[0].number - groups[0].start;
  if (packet.kind !== 'keyframe' || !isOfFirstSequence) return;
  const shape = shapeOf(keyframeHeader(keyframe.body));
  if (shapeOf(keyframeHeader(packet.body)) !== shape) throw corrupt(`frame ${position} is not ${shape}`);
}

/** A group's packets, from its keyframe up to the position `end`, or to an error. */
export async function* packetsOfGroup(layout: Layout, group: GroupSpan, end: number): AsyncGenerator<Found<Packet>> {
  const { bytes } = group;
  // Where only the keyframe is wanted, twice the mean packet mostly holds it.
  const firstRead =
    end === group.start + 1 ? Math.ceil((2 * (bytes.end - bytes.start)) / (group.end - group.start)) : undefined;
  let position = group.start;
  try {
    for await (const found of packetsOf(layout.source, bytes, firstRead)) {
      if (found instanceof EdgelError) throw found;
      if (found.kind === 'optional') continue;
      checkPacket(layout, group, position, found);
      yield { position, group, content: found };
      if (++position >= Math.min(end, group.end)) return;
    }
    throw corrupt('its packets do not match its index');
  } catch (error) {
    // Damage to a file's first bytes looks like another format, or a newer version.
    const isBeforeKeyframe = error instanceof EdgelError && bytes.start < layout.keyframe.start;
    yield { position, group, content: isBeforeKeyframe ? error : asDamage(error) };
  }
}

/** From the keyframe at or before the range's start. */
export async function* packetsFor(layout: Layout, { start, end }: Range): AsyncGenerator<Found<Packet>> {
  const { groups } = layout;
  if (start >= end) return;
  if (start < groups[0].start) {
    yield { position: 0, group: { start: 0, end: groups[0].start }, content: corrupt('its start is missing') };
  }
  for (let i = groupAt(layout, start); i < groups.length && groups[i].start < end; i++) {
    yield* packetsOfGroup(layout, groups[i], end);
  }
}

/**
 * Passes on what is whole, from the keyframe on. The frames that the range loses are told to `onDamage`, and
 * without that they throw.
 */
export async function* undamaged<Content>(
  all: AsyncIterable<Found<Content>>,
  range: Range,
  onDamage?: (error: EdgelError) => void,
): AsyncGenerator<Placed<Content>> {
  let resumeAt = 0;
  for await (const { position, group, content } of all) {
    if (position < resumeAt) continue;
    if (!(content instanceof EdgelError)) {
      yield { position, group, content };
      continue;
    }
    resumeAt = group.end;
    const [first, last] = [Math.max(position, range.start), Math.min(group.end, range.end) - 1];
    const which = last > first ? `Frames ${first} to ${last} are` : `Frame ${first} is`;
    const error = new EdgelError('corrupt', `${which} lost to damage`, { cause: content });
    if (!onDamage) throw error;
    onDamage(error);
  }
}
