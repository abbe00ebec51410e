// Seeking in a sequence file that is read a piece at a time.

import { checkBytes, mustBe } from '../checks.js';
import { ByteReader } from '../container/bytes.js';
import { framedLength, truncated } from '../container/parts.js';
import { sourceOf } from '../container/source.js';
import { corrupt, EdgelError } from '../errors.js';
import type { Revision } from '../methods/method.js';
import type { Engine } from '../runtime/engine.js';
import type { ByteSource, DepthMap } from '../types.js';
import { checkSequenceOptions, FrameDecoder } from './frame-decoder.js';
import { infoOf } from './info.js';
import { frameNumber, readKeyframe, shapeOf } from './packets.js';
import { isDamage, type Packet, Scanner, wholePacket } from './scanner.js';
import { LENGTH_BYTES, type Mark, readIndex, type SeekTable } from './seek-table.js';
import type { SequenceDecodeOptions, SequenceReader } from './types.js';

/** Reads start small, so that a seek fetches little more than it needs, and double up to the limit. */
const FIRST_READ = 1 << 14;
const LONGEST_READ = 1 << 20;

/** The caller's source, held to giving exactly the bytes that are asked for. */
const strict = (source: ByteSource): ByteSource => ({
  size: source.size,
  async read(offset, length) {
    const bytes = checkBytes(await source.read(offset, length), 'the result of source.read');
    mustBe(bytes.length === length, `the length of source.read(${offset}, ${length})`, `${length}`, bytes.length);
    return bytes;
  },
});

async function* packetsOf(source: ByteSource, start: number, end = source.size): AsyncGenerator<Packet | EdgelError> {
  const scanner = new Scanner(start);
  let offset = start;
  let wanted = FIRST_READ;
  do {
    const length = Math.min(wanted, end - offset);
    yield* scanner.scan(await source.read(offset, length), offset + length === end);
    offset += length;
    wanted = Math.min(2 * wanted, LONGEST_READ);
  } while (offset < end);
}

/** The index that ends the file. It does not `fit` if bytes have been lost or added before it. */
async function storedIndex(source: ByteSource): Promise<{ table: SeekTable; fits: boolean } | undefined> {
  const tail = 2 * LENGTH_BYTES;
  if (source.size < tail) return undefined;
  const length = framedLength(new ByteReader(await source.read(source.size - tail, tail)).u32());
  const start = source.size - length;
  if (start < 0) return undefined;
  try {
    // A cut file ends in any number: see that a tag agrees with it before fetching that much.
    const tag = new ByteReader(await source.read(start, Math.min(tail, length))).varint();
    if (framedLength(Math.floor(tag / 16)) !== length) return undefined;
    const { kind, body } = wholePacket(await source.read(start, length));
    const table = kind === 'index' ? readIndex(body) : undefined;
    return table && { table, fits: table[table.length - 1].offset === start };
  } catch (error) {
    if (isDamage(error)) return undefined;
    throw error;
  }
}

/** Makes the table in one pass over the file, which decodes nothing. It ends after the last whole frame. */
async function scannedTable(source: ByteSource): Promise<SeekTable> {
  const table: SeekTable = [];
  let end: Mark = { number: 0, offset: 0 };
  let damage: EdgelError | undefined;
  for await (const found of packetsOf(source, 0)) {
    if (found instanceof EdgelError) damage ??= found;
    else if (found.kind === 'keyframe' || found.kind === 'frame') {
      const number = frameNumber(found);
      if (number < end.number) throw corrupt(`frame ${number} comes after frame ${end.number - 1}`);
      if (found.kind === 'keyframe') table.push({ number, offset: found.start });
      end = { number: number + 1, offset: found.end };
    }
  }
  if (table.length === 0) throw damage ?? truncated();
  return [...table, end];
}

/** The last group that starts at or before a frame. */
function groupOf(table: SeekTable, number: number): number {
  let [low, high] = [0, table.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (table[middle].number <= number) low = middle;
    else high = middle;
  }
  return low;
}

async function firstKeyframe(source: ByteSource): Promise<Packet> {
  let damage: EdgelError | undefined;
  for await (const found of packetsOf(source, 0)) {
    if (found instanceof EdgelError) damage ??= found;
    else if (found.kind === 'keyframe') return found;
  }
  throw damage ?? truncated();
}

export async function openReader(
  engine: Engine,
  methods: readonly Revision[],
  input: ByteSource | Blob | Uint8Array,
  options: SequenceDecodeOptions = {},
): Promise<SequenceReader> {
  checkSequenceOptions(options);
  const source = strict(sourceOf(input));
  const opening = await firstKeyframe(source);
  const first = readKeyframe(opening.body, methods, options.maxPixels);
  const index = await storedIndex(source);
  const table = index?.fits ? index.table : await scannedTable(source);
  // A recording may have joined a running stream, whose numbers then do not start at 0.
  const base = opening.start === 0 ? first.number : 0;
  const numbers = table.map(({ number }) => number - base);
  const info = infoOf(first, numbers[numbers.length - 1], numbers.slice(0, -1));

  /** Decodes a group up to the frame before `end`. It ends early, with the error, at damage. */
  async function* decodeGroup(group: number, end: number): AsyncGenerator<DepthMap, EdgelError | undefined> {
    const decoder = new FrameDecoder(engine, methods, { maxPixels: options.maxPixels }, shapeOf(first.header));
    let number = table[group].number;
    try {
      for await (const found of packetsOf(source, table[group].offset, table[group + 1].offset)) {
        const map = decoder.accept(found);
        if (!map) continue;
        if (decoder.next !== ++number) break;
        yield map;
        if (number - base >= Math.min(end, numbers[group + 1])) return undefined;
      }
    } catch (error) {
      if (isDamage(error) || (error instanceof EdgelError && table[group].offset < opening.start)) return error;
      throw error;
    }
    return corrupt('its packets do not match its index');
  }

  async function* frames(start: number, end: number, onDamage?: (error: EdgelError) => void): AsyncGenerator<DepthMap> {
    const report = (from: number, to: number, cause?: EdgelError): void => {
      const which = to > from + 1 ? `Frames ${from} to ${to - 1} are` : `Frame ${from} is`;
      const error = new EdgelError('corrupt', `${which} lost to damage`, { cause });
      if (!onDamage) throw error;
      onDamage(error);
    };
    if (start < Math.min(end, numbers[0])) report(start, Math.min(end, numbers[0]));
    for (let group = groupOf(table, start + base); start < end && numbers[group] < end; group++) {
      const maps = decodeGroup(group, end);
      let number = numbers[group];
      let next = await maps.next();
      for (; !next.done; next = await maps.next()) if (number++ >= start) yield next.value;
      if (next.value) report(Math.max(number, start), Math.min(end, numbers[group + 1]), next.value);
    }
  }

  /** Where the last call of `frame` stopped. A call takes it for itself, so calls may overlap. */
  let cursor: { next: number; maps: AsyncGenerator<DepthMap> } | undefined;

  function checkPosition(value: number, name: string, low: number, high: number): void {
    mustBe(Number.isInteger(value) && value >= low && value <= high, name, `an integer from ${low} to ${high}`, value);
  }

  return {
    info,
    hasIndex: index !== undefined,
    async frame(number) {
      checkPosition(number, 'number', 0, info.frames - 1);
      const near = cursor && cursor.next <= number && cursor.next >= numbers[groupOf(table, number + base)];
      const own = (near && cursor) || { next: number, maps: frames(number, info.frames) };
      cursor = undefined;
      let map: DepthMap;
      do map = (await own.maps.next()).value;
      while (own.next++ < number);
      cursor = own;
      return map;
    },
    frames(start = 0, end = info.frames) {
      checkPosition(start, 'start', 0, info.frames);
      checkPosition(end, 'end', start, info.frames);
      return { [Symbol.asyncIterator]: () => frames(start, end, options.onDamage) };
    },
  };
}
