// Left alone, V8 lets 64 MB of dead sample arrays pile up in each thread, and the allocator keeps what they took.

import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** A VGA file leaves a few megabytes. Nearly all of it is young, and collecting that takes under a millisecond. */
const MINOR_GARBAGE_BYTES = 4 * 2 ** 20;
/** A full collection takes several milliseconds, and throws away optimised code, such as the inflater's. */
const MAJOR_GARBAGE_BYTES = 16 * 2 ** 20;

setFlagsFromString('--expose-gc');
// Nor may the young generation grow with the length of a run: it would reach 32 MB, for objects that die at once.
setFlagsFromString('--semi-space-growth-factor=1');
// Sample arrays count towards the heap's limit. Left close above a small heap, it starts a full collection every few frames.
setFlagsFromString('--heap-growing-percent=400');
const collect: (options?: { type: 'minor' }) => void = runInNewContext('gc');

/** The least that was held since the last collection of each kind, which is about what is alive. */
const lowest = { minor: Number.POSITIVE_INFINITY, major: Number.POSITIVE_INFINITY };

/** For a thread that is between two files or frames. */
export function limitGarbage(): void {
  const held = getHeapStatistics().external_memory;
  lowest.minor = Math.min(lowest.minor, held);
  lowest.major = Math.min(lowest.major, held);
  // Frames that wait for their turn grow old, and where there are many, a full collection for every few is too costly.
  if (held - lowest.major >= Math.max(MAJOR_GARBAGE_BYTES, lowest.major / 2)) {
    collect();
    lowest.major = lowest.minor = Number.POSITIVE_INFINITY;
  } else if (held - lowest.minor >= MINOR_GARBAGE_BYTES) {
    collect({ type: 'minor' });
    lowest.minor = Number.POSITIVE_INFINITY;
  }
}
