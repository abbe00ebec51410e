// Runs a stream of calls on several threads, and gives their results in order, in bounded memory.

import { onAbort } from './abort.js';
import { Budget, type Counted } from './budget.js';
import type { Session, Workers } from './workers.js';

/** A call that has not been made yet. */
export interface Step<Result> {
  /** What it holds while it runs. */
  bytes: number;
  /** Steps in a row that have the same group run in one session. */
  group?: number;
  start(on: Pick<Session, 'run'>, signal?: AbortSignal): Promise<Result>;
}

export interface Schedule {
  workers: Workers;
  /** The default is no limit. */
  budget?: Budget;
  signal?: AbortSignal;
  /** It may throw, to end the stream after the calls that have been made. */
  beforeCall?(): void;
}

/** For each thread, where long groups of small frames would fit in any budget. */
const MOST_CALLS_AHEAD = 256;
/** Reading whole groups ahead only adds speed, so it leaves some of a budget to other callers. */
const SHARE_FOR_GROUPS = 0.75;

/**
 * A result is yielded as soon as it is ready, even while a live source has nothing new. A failure of the source is
 * thrown in its turn, after the results before it. Calls that are left when the reader stops are dropped.
 */
export async function* inOrder<Result>(
  steps: AsyncIterable<Step<Result>> | Iterable<Step<Result>>,
  { workers, budget = new Budget(Number.POSITIVE_INFINITY), signal, beforeCall }: Schedule,
): AsyncGenerator<Result, void> {
  signal?.throwIfAborted();
  /** Made and not yet taken. `turn` counts the groups, with each lone call as one. */
  const calls: (Counted<Result> & { turn: number })[] = [];
  const stop = new AbortController();
  let current: { turn: number; group?: number; session?: Session } = { turn: 0 };
  let isFed = false;

  /** A group keeps one thread busy, so there has to be one in hand for each thread, and one that is being taken. */
  function wantsMore(): boolean {
    const { count, callsAhead } = workers;
    if (calls.length < callsAhead) return true;
    const hasRoom = calls.length < MOST_CALLS_AHEAD * count && budget.heldBytes < SHARE_FOR_GROUPS * budget.maxBytes;
    return count > 1 && hasRoom && current.turn - calls[0].turn <= count;
  }

  async function feed(): Promise<void> {
    for await (const { bytes, group, start } of steps) {
      while (!stop.signal.aborted && !budget.admits(bytes, calls.length > 0)) await budget.changed();
      stop.signal.throwIfAborted();
      beforeCall?.();
      if (group === undefined || group !== current.group) {
        current.session?.end();
        current = { turn: current.turn + 1, group, session: group === undefined ? undefined : workers.session() };
      }
      calls.push({ ...budget.count(bytes, start(current.session ?? workers, stop.signal)), turn: current.turn });
      while (!stop.signal.aborted && !wantsMore()) await budget.changed();
      stop.signal.throwIfAborted();
    }
  }

  function close(): void {
    unwatch();
    stop.abort(signal?.reason);
    current.session?.end();
    for (const { release } of calls.splice(0)) release();
    budget.notify();
  }

  const unwatch = onAbort(signal, close);
  // It is not waited for at the end: a live source may never answer the request that is ahead.
  const feeding = feed().finally(() => {
    isFed = true;
    current.session?.end();
    budget.notify();
  });
  feeding.catch(() => {});
  try {
    for (;;) {
      while (!stop.signal.aborted && calls.length === 0 && !isFed) await budget.changed();
      stop.signal.throwIfAborted();
      if (calls.length === 0) return await feeding;
      const result = await calls[0].result;
      stop.signal.throwIfAborted();
      calls.shift()?.release();
      yield result;
    }
  } finally {
    close();
  }
}
