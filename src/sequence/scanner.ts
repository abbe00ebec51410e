// Splits bytes, which may come in chunks of any size, into checked packets. After damage it finds the next keyframe.

import { ByteReader, ByteWriter } from '../container/bytes.js';
import {
  checkSignature,
  framedLength,
  PART_KINDS,
  type Part,
  readPart,
  SIGNATURE,
  truncated,
} from '../container/parts.js';
import { corrupt, EdgelError, invalidArgument } from '../errors.js';
import type { Header } from '../samples.js';
import { hasSignature, isKeyframe, keyframeHeader } from './packets.js';

/** A part whose CRC holds, with offsets in the stream. A keyframe's `start` is that of its signature. */
export interface Packet extends Part {
  /** All of it, as it stands in the stream. */
  bytes: Uint8Array;
}

/** The shortest packet; the longest signature and tag. */
const LEAST_BYTES = 5;
const HEAD_BYTES = 11;

/**
 * False keyframes can overlap, and checking them all would take quadratic time. So failed checksums may cover the
 * stream only this many times.
 */
const MAX_WASTED_PASSES = 64;

/** No frame's packet is longer, so a damaged length cannot make a reader wait for, and hold, much more than a frame. */
const longestPacket = ({ width, height }: Header): number => 32 * width * height + 65536;

/** The packet at `at`, or the bytes it needs, if more. Throws at nonsense. `mayCheck` can decline a packet's CRC. */
function readPacket(bytes: Uint8Array, at: number, mayCheck: (length: number) => boolean): Packet | number {
  const signed = hasSignature(bytes, at);
  const start = at + (signed ? SIGNATURE.length : 0);
  const head = bytes.subarray(start, at + HEAD_BYTES);
  if (head.length < LEAST_BYTES) return start - at + LEAST_BYTES;
  const length = start - at + framedLength(Math.floor(new ByteReader(head).varint() / 16));
  if (at + length > bytes.length) return length;
  const part = mayCheck(length) ? readPart(bytes, start) : undefined;
  if (!part?.whole) throw corrupt('a packet has a wrong length');
  if (signed && part.kind === 'picture') throw invalidArgument('This stream is a single map: read it with decode');
  if (!(signed ? ['keyframe'] : ['frame', 'index', 'optional']).includes(part.kind)) {
    throw corrupt(`a part of kind ${part.kind} is out of place`);
  }
  return { ...part, start: at, bytes: bytes.subarray(at, part.end) };
}

/** The packet that fills `bytes`. */
export function wholePacket(bytes: Uint8Array): Packet {
  const packet = readPacket(bytes, 0, () => true);
  if (typeof packet === 'number') throw truncated();
  if (packet.end < bytes.length) throw corrupt(`${bytes.length - packet.end} bytes follow the end of a packet`);
  return packet;
}

export const isDamage = (error: unknown): error is EdgelError =>
  error instanceof EdgelError && (error.code === 'corrupt' || error.code === 'truncated');

export class Scanner {
  /** Bytes that are not yet packets, their total, and the total at which it is worth looking again. */
  private chunks: Uint8Array[] = [];
  private held = 0;
  private needed = 0;
  private state: 'start' | 'packets' | 'searching' | 'ended';
  /** What to throw if the stream turns out to hold no keyframe at all. */
  private foreign?: EdgelError;
  private longest = Number.POSITIVE_INFINITY;
  private wasted = 0;
  private reach = 0;

  /** `offset` is where in the stream the first chunk lies. With `join`, that need not be the start of a keyframe. */
  constructor(
    private offset = 0,
    join = false,
  ) {
    this.state = join ? 'searching' : offset === 0 ? 'start' : 'packets';
    if (join) this.foreign = new EdgelError('not-edgel', 'The stream ended before any edgel keyframe');
  }

  /** The packets that `chunk` completes, and an error for each damaged stretch. With `last`, the stream ends here. */
  *scan(chunk: Uint8Array, last: boolean): Generator<Packet | EdgelError> {
    if (chunk.length > 0) this.chunks.push(chunk);
    this.held += chunk.length;
    if (this.held < this.needed && !last) return;
    const bytes = this.chunks.length === 1 ? this.chunks[0] : concatenate(this.chunks);
    const used = yield* this.split(bytes, last);
    this.chunks = used < bytes.length ? [bytes.subarray(used)] : [];
    this.held -= used;
    this.offset += used;
    if (last && this.foreign) throw this.foreign;
  }

  /** Returns how many bytes it is done with. */
  private *split(bytes: Uint8Array, last: boolean): Generator<Packet | EdgelError, number> {
    this.needed = LEAST_BYTES;
    if (this.state === 'start') {
      if (bytes.length < LEAST_BYTES && !last) return 0;
      yield* this.open(bytes);
    }
    let cut = false;
    let at = 0;
    for (;;) {
      if (this.state === 'searching') at = nextKeyframe(bytes, at);
      if (at === bytes.length) break;
      const found = this.tryPacket(bytes, at, last);
      if (typeof found === 'number' && !last) {
        this.needed = found;
        return at;
      }
      if (typeof found === 'number' || found instanceof EdgelError) {
        // A packet that runs past the end is a cut, unless a keyframe follows: then its length was damaged.
        if (this.state !== 'searching' && typeof found === 'number') cut = true;
        else if (this.state !== 'searching') yield found as EdgelError;
        at++;
        this.state = 'searching';
        continue;
      }
      if (cut) yield corrupt('a packet has a wrong length');
      cut = false;
      this.foreign = undefined;
      this.state = found.kind === 'index' ? 'ended' : 'packets';
      yield { ...found, start: this.offset + at, end: this.offset + found.end };
      at = found.end;
    }
    if (last && (cut || this.state === 'packets')) yield truncated();
    return at;
  }

  private *open(bytes: Uint8Array): Generator<EdgelError> {
    try {
      checkSignature(bytes);
      this.state = 'packets';
    } catch (error) {
      this.state = 'searching';
      if (!isDamage(error)) this.foreign = error as EdgelError;
      yield error as EdgelError;
    }
  }

  private tryPacket(bytes: Uint8Array, at: number, last: boolean): Packet | number | EdgelError {
    if (this.state === 'ended') {
      // Another sequence may follow, with frames of any size.
      if (bytes.length - at < LEAST_BYTES && !last) return LEAST_BYTES;
      if (!isKeyframe(bytes.subarray(at))) return corrupt('bytes follow the end of the stream');
      this.longest = Number.POSITIVE_INFINITY;
    }
    let checked = 0;
    try {
      const found = readPacket(bytes, at, (length) => {
        this.reach = Math.max(this.reach, this.offset + at + length);
        if (this.wasted <= MAX_WASTED_PASSES * this.reach) checked = length;
        return checked > 0;
      });
      // An index takes fewer bytes than the packets that it lists.
      const longest =
        this.longest +
        (PART_KINDS[(bytes[at] & 15) >> 1] === 'index' && !hasSignature(bytes, at) ? this.offset + at : 0);
      if (typeof found === 'number') return found > longest ? corrupt('a packet has a wrong length') : found;
      if (found.kind === 'keyframe') this.longest = longestPacket(keyframeHeader(found.body));
      return found;
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.wasted += checked;
      return error;
    }
  }
}

/** The first place from `from` on where a keyframe may start; the last few bytes always may. */
function nextKeyframe(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(SIGNATURE[0], from); at >= 0; at = bytes.indexOf(SIGNATURE[0], at + 1)) {
    if (at + LEAST_BYTES > bytes.length || isKeyframe(bytes.subarray(at))) return at;
  }
  return bytes.length;
}

export const concatenate = (chunks: Uint8Array[]): Uint8Array<ArrayBuffer> =>
  chunks.reduce((writer, chunk) => writer.bytes(chunk), new ByteWriter()).finish();
