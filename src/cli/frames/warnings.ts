// Warnings about inputs.

import { isFloat, sampleBytes, sampleTypeOf } from '../../samples.js';
import type { DepthMap } from '../../types.js';
import type { MetadataFlags, SourceFlags } from '../flags/groups.js';
import { flagOf, inFlagTerms } from '../flags/terms.js';
import type { Listener } from './types.js';

/** An `onWarning` for the library. The command's own messages are not reworded, since they may hold file names. */
export const libraryWarnings =
  (listener: Listener) =>
  (message: string): void =>
    listener.warn(inFlagTerms(message));

/** `--invalid -1` on 16 bits, where 65535 was meant, would leave the holes to be coded as measurements. */
export function warnOfIdleHoleValue({ data }: DepthMap, { invalid }: MetadataFlags, listener: Listener): void {
  const type = sampleTypeOf(data);
  if (typeof invalid !== 'number' || isFloat(type)) return;
  const largest = 256 ** sampleBytes(type) - 1;
  if (Math.round(invalid) >= 0 && Math.round(invalid) <= largest) return;
  listener.warn(`--invalid ${invalid} marks no hole, since ${type} samples are 0 to ${largest}`);
}

export function warnOfSequenceFlags(flags: SourceFlags & { keyframeInterval?: number }, listener: Listener): void {
  for (const flag of ['fps', 'keyframeInterval', 'topic', 'cameraTopic'] as const) {
    if (flags[flag] !== undefined) listener.warn(`${flagOf(flag)} has no effect on a single map`);
  }
}

/** For a command in a message, so that it can be pasted whatever the name holds. */
export function shellWord(text: string): string {
  const word = text.startsWith('-') ? `./${text}` : text;
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** A folder's files tend to be alike, so each warning is given for the first that earns it. */
export function onceEach(listener: Listener): Listener {
  const told = new Set<string>();
  return {
    damaged: (message, file) => listener.damaged(message, file),
    warn(message, file) {
      if (!told.has(message)) listener.warn(message, file);
      told.add(message);
    },
  };
}
