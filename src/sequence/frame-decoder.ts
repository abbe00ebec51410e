// Turns checked packets into frames.

import { checkFields, checkOptionalNumber, mustBe } from '../checks.js';
import { corrupt } from '../errors.js';
import type { History, Revision } from '../methods/method.js';
import type { Engine } from '../runtime/engine.js';
import { mapOf } from '../samples.js';
import type { DepthMap } from '../types.js';
import { canFollow, handOver } from './hand-over.js';
import { type Group, type ReadFrame, readKeyframe, readPredicted } from './packets.js';
import type { Packet } from './scanner.js';
import type { SequenceDecodeOptions } from './types.js';

export function checkSequenceOptions(options: SequenceDecodeOptions, otherFields: readonly string[] = []): void {
  checkFields(options, 'options', ['maxPixels', 'timeout', 'onDamage', ...otherFields]);
  checkOptionalNumber(options.maxPixels, 'options.maxPixels', 'a positive integer');
  checkOptionalNumber(options.timeout, 'options.timeout', 'a positive number');
  const { onDamage } = options;
  mustBe(onDamage === undefined || typeof onDamage === 'function', 'options.onDamage', 'a function', onDamage);
}

/** Decodes a keyframe, and then the packets that follow it in order. */
export class FrameDecoder {
  private current?: { group: Group<Revision>; history: History };

  constructor(
    private readonly engine: Engine,
    private readonly methods: readonly Revision[],
    private readonly options: SequenceDecodeOptions,
  ) {}

  decode({ kind, body }: Packet): DepthMap {
    const { current } = this;
    return this.engine.within(this.options.timeout, () =>
      kind === 'frame' && current
        ? this.decodeFrame(readPredicted(body, current.group), current.history)
        : this.decodeKeyframe(body),
    );
  }

  private decodeKeyframe(body: Uint8Array): DepthMap {
    const frame = readKeyframe(body, this.methods, this.options.maxPixels);
    const { interMethod } = frame.group;
    if (!canFollow(interMethod, frame.method)) throw corrupt(`${interMethod.name} cannot follow ${frame.method.name}`);
    const history = {};
    const map = this.decodeFrame(frame, history);
    handOver(this.engine, interMethod, history, frame.header, () => map.data);
    return map;
  }

  private decodeFrame({ header, method, payload, group }: ReadFrame<Revision>, history: History): DepthMap {
    const data = this.engine.scope(() => method.decode(this.engine, header, payload, history));
    this.current = { group, history };
    return mapOf(header, data);
  }
}
