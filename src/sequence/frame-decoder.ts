// Turns checked packets into frames. It notices lost frames, and after any trouble waits for a keyframe.

import { checkFields, checkOptionalNumber, mustBe } from '../checks.js';
import { corrupt, EdgelError } from '../errors.js';
import type { History, Revision } from '../methods/method.js';
import type { Engine } from '../runtime/engine.js';
import { mapOf } from '../samples.js';
import type { DepthMap } from '../types.js';
import { canFollow, handOver } from './hand-over.js';
import { frameNumber, type Group, type ReadFrame, readKeyframe, readPredicted, shapeOf } from './packets.js';
import { isDamage, type Packet } from './scanner.js';
import { readIndex } from './seek-table.js';
import type { SequenceDecodeOptions } from './types.js';

export function checkSequenceOptions(options: SequenceDecodeOptions, otherFields: readonly string[] = []): void {
  checkFields(options, 'options', ['maxPixels', 'onDamage', ...otherFields]);
  checkOptionalNumber(options.maxPixels, 'options.maxPixels', 'a positive integer');
  const { onDamage } = options;
  mustBe(onDamage === undefined || typeof onDamage === 'function', 'options.onDamage', 'a function', onDamage);
}

export function gapError(expected: number, number: number): EdgelError {
  if (number < expected) return corrupt(`frame ${number} comes where frame ${expected} should`);
  return corrupt(number > expected + 1 ? `frames ${expected} to ${number - 1} are lost` : `frame ${expected} is lost`);
}

export class FrameDecoder {
  /** The number of the frame after the last one decoded. */
  next = 0;
  /** Undefined while a keyframe is needed. */
  private current?: { group: Group<Revision>; history: History };

  constructor(
    private readonly engine: Engine,
    private readonly methods: readonly Revision[],
    private readonly options: SequenceDecodeOptions,
    /** The size and type of all frames, if they are known. */
    private shape?: string,
  ) {}

  get needsKeyframe(): boolean {
    return !this.current;
  }

  /** Takes what a scanner found. */
  accept(found: Packet | EdgelError): DepthMap | undefined {
    if (found instanceof EdgelError) return this.fail(found);
    const expected = this.current && this.next;
    let number: number;
    let map: DepthMap | undefined;
    try {
      if (found.kind === 'optional') return undefined;
      number = found.kind === 'index' ? readIndex(found.body).slice(-1)[0].number : frameNumber(found);
      if (found.kind === 'keyframe') map = this.decodeKeyframe(found.body);
      else if (found.kind === 'frame' && number === expected) map = this.decodePredicted(found.body);
      else this.current = undefined;
    } catch (error) {
      this.current = undefined;
      if (!isDamage(error)) throw error;
      return this.fail(error);
    }
    if (expected !== undefined && number !== expected) this.report(gapError(expected, number));
    return map;
  }

  private fail(error: EdgelError): undefined {
    this.current = undefined;
    if (!isDamage(error) || this.next === 0) this.report(error);
    else this.report(new EdgelError(error.code, `${error.message}, after frame ${this.next - 1}`));
  }

  private report(error: EdgelError): void {
    if (!this.options.onDamage) throw error;
    this.options.onDamage(error);
  }

  private decodeKeyframe(body: Uint8Array): DepthMap {
    const frame = readKeyframe(body, this.methods, this.options.maxPixels);
    // Frame 0 opens a new sequence, as when a live sender restarts.
    if (frame.number === 0 || !this.shape) this.shape = shapeOf(frame.header);
    if (shapeOf(frame.header) !== this.shape) throw corrupt(`frame ${frame.number} is not ${this.shape}`);
    const { interMethod } = frame.group;
    if (!canFollow(interMethod, frame.method)) throw corrupt(`${interMethod.name} cannot follow ${frame.method.name}`);
    const history = {};
    const map = this.decode(frame, history);
    handOver(this.engine, interMethod, history, frame.header, () => map.data);
    return map;
  }

  private decodePredicted(body: Uint8Array): DepthMap | undefined {
    return this.current && this.decode(readPredicted(body, this.current.group), this.current.history);
  }

  private decode({ number, header, method, payload, group }: ReadFrame<Revision>, history: History): DepthMap {
    const data = this.engine.scope(() => method.decode(this.engine, header, payload, history));
    this.current = { group, history };
    this.next = number + 1;
    return mapOf(header, data);
  }
}
