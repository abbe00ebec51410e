// Finds the groups of a file that is read a piece at a time: from its index, or failing that by a scan.
// A file may be several sequences, one after another. A frame's position counts through them all, from 0.

import { ByteReader } from '../container/bytes.js';
import { framedLength, truncated } from '../container/parts.js';
import { corrupt, EdgelError } from '../errors.js';
import type { ByteSource } from '../types.js';
import { frameNumber } from './packets.js';
import { isDamage, type Packet, Scanner, wholePacket } from './scanner.js';
import { LENGTH_BYTES, readIndex, type SeekTable } from './seek-table.js';

/** From `start` up to, and not including, `end`. */
export interface Range {
  start: number;
  end: number;
}

/** The positions of a group's frames, lost ones included, and where in the file it lies. */
export interface GroupSpan extends Range {
  bytes: Range;
  /** As its keyframe has it. */
  number: number;
}

export interface Layout {
  source: ByteSource;
  /** At least one. They have no gaps, but the first may start after position 0, if the file's start is damaged. */
  groups: GroupSpan[];
  frames: number;
  /** Whether the file ends in a whole index. */
  hasIndex: boolean;
  /** The first that is whole. */
  keyframe: Packet;
}

/** Reads start small, so that a seek fetches little more than it needs, and double up to the limit. */
const FIRST_READ = 1 << 14;
const LONGEST_READ = 1 << 20;

export async function* packetsOf(
  source: ByteSource,
  { start, end }: Range = { start: 0, end: source.size },
  firstRead = FIRST_READ,
): AsyncGenerator<Packet | EdgelError> {
  const scanner = new Scanner(start);
  let offset = start;
  let wanted = firstRead;
  do {
    const length = Math.min(wanted, LONGEST_READ, end - offset);
    yield* scanner.scan(await source.read(offset, length), offset + length === end);
    offset += length;
    wanted = 2 * length;
  } while (offset < end);
}

/** An index, and where its sequence starts if no bytes have been lost or added in that. */
interface StoredIndex {
  table: SeekTable;
  origin: number;
}

async function indexBefore(source: ByteSource, end: number): Promise<StoredIndex | undefined> {
  const tail = 2 * LENGTH_BYTES;
  if (end < tail) return undefined;
  const length = framedLength(new ByteReader(await source.read(end - tail, tail)).u32());
  const start = end - length;
  if (start < 0) return undefined;
  try {
    // A cut file ends in any number: see that a tag agrees with it before fetching that much.
    const tag = new ByteReader(await source.read(start, Math.min(tail, length))).varint();
    if (framedLength(Math.floor(tag / 16)) !== length) return undefined;
    const { kind, body } = wholePacket(await source.read(start, length));
    const table = kind === 'index' ? readIndex(body) : undefined;
    return table && { table, origin: start - table[table.length - 1].offset };
  } catch (error) {
    if (isDamage(error)) return undefined;
    throw error;
  }
}

/** Goes back from index to index. Undefined unless they account for the whole file. */
async function indexedGroups(source: ByteSource, last?: StoredIndex): Promise<GroupSpan[] | undefined> {
  const indexes: StoredIndex[] = [];
  for (let index = last; index; index = await indexBefore(source, index.origin)) indexes.push(index);
  if (indexes.reverse()[0]?.origin !== 0) return undefined;
  let position = 0;
  return indexes.flatMap(({ table, origin }) =>
    table.slice(1).map((next, i) => {
      const { number, offset } = table[i];
      const start = position;
      position += next.number - number;
      return { start, end: position, number, bytes: { start: origin + offset, end: origin + next.offset } };
    }),
  );
}

/** One pass over the file, which decodes nothing. A group keeps the places of the frames that are lost after it. */
async function scannedGroups(source: ByteSource): Promise<GroupSpan[]> {
  const groups: GroupSpan[] = [];
  /** The position of the current sequence's frame 0, and the offset just after the last index. */
  let [zero, sequenceStart] = [0, 0];
  let isOpen = false;
  for await (const found of packetsOf(source)) {
    if (found instanceof EdgelError || found.kind === 'optional') continue;
    if (found.kind === 'index') {
      [sequenceStart, isOpen] = [found.end, false];
      continue;
    }
    const last: GroupSpan | undefined = groups[groups.length - 1];
    const [number, end] = [frameNumber(found), last?.end ?? 0];
    // Damage may have taken both the end of one sequence and the start of the next.
    const restarts = number === 0 || (zero + number < end && found.start > (last?.bytes.end ?? 0));
    if (found.kind === 'keyframe' && (!isOpen || restarts)) {
      // A recording may have joined a running stream, whose numbers then do not start at 0.
      zero = end - (found.start === sequenceStart ? number : 0);
      isOpen = true;
    }
    if (!isOpen) continue;
    const position = zero + number;
    if (position < end) throw corrupt(`frame ${number} comes after frame ${end - zero - 1}`);
    if (found.kind === 'keyframe') {
      if (last) last.end = position;
      groups.push({ start: position, end: position + 1, number, bytes: { start: found.start, end: found.end } });
    } else {
      [last.end, last.bytes.end] = [position + 1, found.end];
    }
  }
  return groups;
}

async function firstKeyframe(source: ByteSource): Promise<Packet> {
  let damage: EdgelError | undefined;
  for await (const found of packetsOf(source)) {
    if (found instanceof EdgelError) damage ??= found;
    else if (found.kind === 'keyframe') return found;
  }
  throw damage ?? truncated();
}

export async function readLayout(source: ByteSource): Promise<Layout> {
  const keyframe = await firstKeyframe(source);
  const index = await indexBefore(source, source.size);
  const groups = (await indexedGroups(source, index)) ?? (await scannedGroups(source));
  if (groups.length === 0) throw truncated();
  return { source, groups, frames: groups[groups.length - 1].end, hasIndex: index !== undefined, keyframe };
}

/** The place in `groups` of the last one that starts at or before a position, or else 0. */
export function groupAt({ groups }: Layout, position: number): number {
  let [low, high] = [0, groups.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (groups[middle].start <= position) low = middle;
    else high = middle;
  }
  return low;
}
