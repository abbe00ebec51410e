// Follows the packets of a stream: it notices lost frames, and after any trouble waits for a keyframe.

import { corrupt, EdgelError } from '../errors.js';
import type { DepthMap } from '../types.js';
import { frameNumber, keyframeHeader, shapeOf } from './packets.js';
import { isDamage, type Packet } from './scanner.js';
import { readIndex } from './seek-table.js';

export function gapError(expected: number, number: number): EdgelError {
  if (number < expected) return corrupt(`frame ${number} comes where frame ${expected} should`);
  return corrupt(number > expected + 1 ? `frames ${expected} to ${number - 1} are lost` : `frame ${expected} is lost`);
}

export class Continuity {
  needsKeyframe = true;
  /** The number of the frame after the last one decoded. */
  private next = 0;
  /** The size and type of all frames of the sequence. */
  private shape?: string;

  constructor(private readonly onDamage?: (error: EdgelError) => void) {}

  /** Takes what a scanner found. `decode` is called for a keyframe, and for the frame after one that it decoded. */
  accept(found: Packet | EdgelError, decode: (packet: Packet) => DepthMap): DepthMap | undefined {
    if (found instanceof EdgelError) return this.fail(found);
    if (found.kind === 'optional') return undefined;
    const expected = this.needsKeyframe ? undefined : this.next;
    let number: number;
    let map: DepthMap | undefined;
    this.needsKeyframe = true;
    try {
      number = found.kind === 'index' ? readIndex(found.body).slice(-1)[0].number : frameNumber(found);
      if (found.kind === 'index') this.shape = undefined;
      if (found.kind === 'keyframe') this.checkShape(found, number);
      if (found.kind === 'keyframe' || (found.kind === 'frame' && number === expected)) map = decode(found);
    } catch (error) {
      if (!isDamage(error)) throw error;
      return this.fail(error);
    }
    if (map) [this.next, this.needsKeyframe] = [number + 1, false];
    if (expected !== undefined && number !== expected) this.report(gapError(expected, number));
    return map;
  }

  private checkShape({ body }: Packet, number: number): void {
    const shape = shapeOf(keyframeHeader(body));
    // Frame 0 opens a new sequence, as when a live sender restarts.
    if (number === 0 || !this.shape) this.shape = shape;
    if (shape !== this.shape) throw corrupt(`frame ${number} is not ${this.shape}`);
  }

  private fail(error: EdgelError): undefined {
    this.needsKeyframe = true;
    if (!isDamage(error) || this.next === 0) this.report(error);
    else this.report(new EdgelError(error.code, `${error.message}, after frame ${this.next - 1}`, { cause: error }));
  }

  private report(error: EdgelError): void {
    if (!this.onDamage) throw error;
    this.onDamage(error);
  }
}
