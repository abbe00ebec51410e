// Coding a sequence group by group, for the pool and the command. Frames go to their group's thread one at a time, as
// they come, so a live source is not delayed, and a long group need not fit in memory.

import { EdgelError } from '../errors.js';
import { headerOf } from '../samples.js';
import { Continuity } from '../sequence/continuity.js';
import { keyframeIntervalOf, type Place } from '../sequence/groups.js';
import { keyframeHeader, NO_PREFIX, shapeOf } from '../sequence/packets.js';
import { asDamage, type Found } from '../sequence/ranges.js';
import { type Packet, Scanner } from '../sequence/scanner.js';
import type { SequenceDecodeOptions, SequenceEncodeOptions } from '../sequence/types.js';
import type { DepthMap } from '../types.js';
import { decodedBytes } from './calls.js';
import type { PacketTask } from './group-worker.js';
import { inOrder, type Schedule, type Step } from './order.js';

/** Returns the function that is given each frame of a sequence in turn, and says where that belongs. */
export function framePlacer(
  options: Pick<SequenceEncodeOptions, 'keyframeInterval'>,
): (map: DepthMap) => { place: Place; group: number } {
  const interval = keyframeIntervalOf(options);
  let number = 0;
  let shape: string | undefined;
  return (map) => {
    shape ??= shapeOf(headerOf(map));
    return { group: Math.floor(number / interval), place: { number: number++, shape } };
  };
}

/** What a packet decodes to, if the packets before it in its group did. A failure waits until it is known to matter. */
type Outcome = DepthMap | EdgelError | undefined;

/** Decodes the packet of each item. Anything that is not a frame's packet passes through, in its turn. */
function decodeEach<Item>(
  items: AsyncIterable<Item>,
  packetOf: (item: Item) => Packet | EdgelError,
  options: PacketTask['options'],
  schedule: Schedule,
): AsyncGenerator<[() => Item, Outcome]> {
  async function* steps(): AsyncGenerator<Step<[() => Item, Outcome]>> {
    let [group, frameBytes] = [0, 0];
    for await (const item of items) {
      const found = packetOf(item);
      // Behind a function, so that the budget does not look for a result's buffers in it.
      const paired = (outcome: Outcome): [() => Item, Outcome] => [() => item, outcome];
      if (found instanceof EdgelError || !['keyframe', 'frame'].includes(found.kind)) {
        yield { bytes: 0, group, start: async () => paired(undefined) };
        continue;
      }
      if (found.kind === 'keyframe') [group, frameBytes] = [group + 1, frameBytesOf(found, options.maxPixels)];
      yield {
        bytes: found.bytes.length + frameBytes,
        group,
        start(on, signal) {
          const packet = new Uint8Array(found.bytes);
          const call = on.run<Outcome>('decodePacket', { packet, options }, { transfer: [packet.buffer], signal });
          return call.then(paired, (error) => (error instanceof EdgelError ? paired(error) : Promise.reject(error)));
        },
      };
    }
  }
  return inOrder(steps(), schedule);
}

function frameBytesOf({ body }: Packet, maxPixels?: number): number {
  try {
    return decodedBytes(keyframeHeader(body), maxPixels);
  } catch {
    // Its decoder will say what is wrong.
    return 0;
  }
}

/** Decodes a stream as `createDecoderStream` does. The chunks must not be changed afterwards. */
export async function* decodeChunks(
  chunks: AsyncIterable<Uint8Array>,
  { onDamage, ...options }: SequenceDecodeOptions,
  schedule: Schedule,
): AsyncGenerator<{ map: DepthMap; packet: Packet }, void> {
  async function* packets(): AsyncGenerator<Packet | EdgelError> {
    const scanner = new Scanner();
    for await (const chunk of chunks) yield* scanner.scan(chunk, false);
    yield* scanner.scan(NO_PREFIX, true);
  }
  const continuity = new Continuity(onDamage);
  for await (const [found, outcome] of decodeEach(packets(), (packet) => packet, options, schedule)) {
    const map = continuity.accept(found(), () => {
      if (outcome instanceof EdgelError) throw outcome;
      return outcome as DepthMap;
    });
    if (map) yield { map, packet: found() as Packet };
  }
}

/** Decodes what `packetsFor` finds in a file, for `undamaged` to go through. */
export async function* decodeFound(
  packets: AsyncIterable<Found<Packet>>,
  options: PacketTask['options'],
  schedule: Schedule,
): AsyncGenerator<Found<DepthMap>> {
  for await (const [item, outcome] of decodeEach(packets, ({ content }) => content, options, schedule)) {
    const found = item();
    if (found.content instanceof EdgelError) yield { ...found, content: found.content };
    else if (outcome) yield { ...found, content: outcome instanceof EdgelError ? asDamage(outcome) : outcome };
  }
}
