// Sequential decoding: of a whole file, of packets, and of a stream of chunks.

import { checkBytes, checkChoice } from '../checks.js';
import type { EdgelError } from '../errors.js';
import type { Revision } from '../methods/method.js';
import type { Engine } from '../runtime/engine.js';
import type { Bytes, DepthMap } from '../types.js';
import { Continuity } from './continuity.js';
import { checkSequenceOptions, FrameDecoder } from './frame-decoder.js';
import { NO_PREFIX } from './packets.js';
import { isDamage, type Packet, Scanner, wholePacket } from './scanner.js';
import type { DecoderStreamOptions, SequenceDecodeOptions, SequenceDecoder } from './types.js';

/** Takes whatever a scanner finds. */
class StreamDecoder extends Continuity {
  private readonly decoder: FrameDecoder;

  constructor(engine: Engine, methods: readonly Revision[], options: SequenceDecodeOptions) {
    super(options.onDamage);
    this.decoder = new FrameDecoder(engine, methods, options);
  }

  decode(found: Packet | EdgelError): DepthMap | undefined {
    return this.accept(found, (packet) => this.decoder.decode(packet));
  }

  *decodeAll(packets: Iterable<Packet | EdgelError>): Generator<DepthMap> {
    for (const packet of packets) {
      const map = this.decode(packet);
      if (map) yield map;
    }
  }
}

export function decodeFile(
  engine: Engine,
  methods: readonly Revision[],
  bytes: Bytes,
  options: SequenceDecodeOptions = {},
): Iterable<DepthMap> {
  checkSequenceOptions(options);
  const file = checkBytes(bytes);
  return {
    [Symbol.iterator]: () => new StreamDecoder(engine, methods, options).decodeAll(new Scanner().scan(file, true)),
  };
}

export function packetDecoder(
  engine: Engine,
  methods: readonly Revision[],
  options: SequenceDecodeOptions = {},
): SequenceDecoder {
  checkSequenceOptions(options);
  const decoder = new StreamDecoder(engine, methods, options);
  return {
    decode(packet) {
      let found: Packet | EdgelError;
      try {
        found = wholePacket(checkBytes(packet, 'packet'));
      } catch (error) {
        if (!isDamage(error)) throw error;
        found = error;
      }
      return decoder.decode(found);
    },
    get needsKeyframe() {
      return decoder.needsKeyframe;
    },
  };
}

/**
 * One chunk can hold thousands of frames, and a TransformStream's transformer would have to decode them all at once.
 * So the readable side pulls: a frame is decoded when it is asked for.
 */
export function decoderStream(
  engine: Engine,
  methods: readonly Revision[],
  options: DecoderStreamOptions = {},
): TransformStream<Bytes, DepthMap> {
  checkSequenceOptions(options, ['join']);
  checkChoice(options.join, 'options.join', [true, false]);
  const decoder = new StreamDecoder(engine, methods, options);
  const scanner = new Scanner(0, options.join);
  const { readable: chunks, writable } = new TransformStream<Bytes, Uint8Array>(
    { transform: (chunk, output) => output.enqueue(checkBytes(chunk, 'chunk').slice()) },
    undefined,
    { highWaterMark: 1 },
  );
  const input = chunks.getReader();
  async function* decodeAll(): AsyncGenerator<DepthMap> {
    for (let last = false; !last; ) {
      const { value = NO_PREFIX, done } = await input.read();
      last = done;
      yield* decoder.decodeAll(scanner.scan(value, last));
    }
  }
  const frames = decodeAll();
  const readable = new ReadableStream<DepthMap>(
    {
      async pull(output) {
        try {
          const { value, done } = await frames.next();
          if (done) output.close();
          else output.enqueue(value);
        } catch (error) {
          output.error(error);
          await input.cancel(error);
        }
      },
      cancel: (reason) => input.cancel(reason),
    },
    { highWaterMark: 0 },
  );
  return { readable, writable };
}
