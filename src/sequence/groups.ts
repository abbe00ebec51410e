// What lets several encoders share one sequence. Frames 0, n, 2n and so on, for a keyframe interval of n, are always
// keyframes, and the packets from each of them on depend only on their frames, their numbers and the options.

import { checkOptionalNumber } from '../checks.js';
import type { SequenceEncodeOptions, SequenceEncoder } from './types.js';

export function keyframeIntervalOf({ keyframeInterval }: Pick<SequenceEncodeOptions, 'keyframeInterval'>): number {
  checkOptionalNumber(keyframeInterval, 'options.keyframeInterval', 'a positive integer');
  return keyframeInterval ?? 60;
}

/** A frame's number, and the size and type of the frames before it. */
export interface Place {
  number: number;
  shape?: string;
}

/** What `createSequenceEncoder` returns, as the pool and the command see it. */
export interface GroupEncoder extends SequenceEncoder {
  /** Makes the next frame a keyframe at this place. The index is then the caller's to write. */
  resumeAt(place: Place): void;
}
