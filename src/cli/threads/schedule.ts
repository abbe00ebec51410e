// Reading, decoding, encoding and writing a sequence all share one set of threads.

import { availableParallelism, totalmem } from 'node:os';
import { isMainThread } from 'node:worker_threads';
import { Budget } from '../../pool/budget.js';
import { copyOf } from '../../pool/calls.js';
import type { Schedule } from '../../pool/order.js';
import { Threads } from '../../pool/threads.js';
import { inPlace } from '../../pool/workers.js';
import type { DepthMap } from '../../types.js';

/** Fewer frames than this do not pay for starting a thread. */
const FRAMES_PER_THREAD = 30;
/** A default group of 1280×720 frames. Larger groups still go through, but overlap only by this much. */
const BYTES_PER_THREAD = 2 ** 27;
/** For the frames that wait in one stage. There are at most two that hold whole groups. */
const SHARE_OF_MEMORY = 1 / 6;

export const startThreads = (count?: number): Threads =>
  new Threads(new URL('./cli-worker.js', import.meta.url), count);

let shared: Threads | undefined;

/** `frames` is how many there are, if that is known. A thread of a batch keeps its file to itself. */
export async function scheduleFor({ jobs }: { jobs?: number }, frames = Number.POSITIVE_INFINITY): Promise<Schedule> {
  const count = Math.min(jobs ?? Math.min(availableParallelism(), Math.floor(frames / FRAMES_PER_THREAD)), frames);
  if (count <= 1 || !isMainThread) return { workers: inPlace(await import('./functions.js')) };
  shared ??= startThreads(count);
  const memory = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  return {
    workers: shared,
    budget: new Budget(Math.min((shared.count + 1) * BYTES_PER_THREAD, SHARE_OF_MEMORY * memory)),
  };
}

/** A map to put in a task. Its samples move to another thread, while a source may go on using them. */
export const mapFor = ({ workers }: Schedule, map: DepthMap): DepthMap => (workers === shared ? copyOf(map) : map);
