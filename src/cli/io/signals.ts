// Ctrl-C and its kin. They are caught only while something needs tidying, since a handler cannot interrupt a kernel.

import { constants } from 'node:os';
import { isMainThread } from 'node:worker_threads';

export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** As a shell reports a death by this signal. */
export const statusAfter = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

const chores = new Set<() => unknown>();

function listen(method: 'on' | 'off'): void {
  if (isMainThread) for (const signal of SIGNALS) process[method](signal, stop);
}

async function stop(signal: NodeJS.Signals): Promise<void> {
  // From here on, a second signal ends the process at once.
  listen('off');
  for (const chore of chores) {
    try {
      const unfinished = chore();
      // Waiting when there is no need would let the interrupted work go on, and fail for lack of its files.
      if (unfinished) await unfinished;
    } catch {}
  }
  // Dying of the signal, unlike exiting, also stops the shell loop that ran the command.
  process.kill(process.pid, signal);
  process.exit(statusAfter(signal));
}

/** Has `chore` run before a signal ends the process. Returns the function that takes it back. */
export function onStop(chore: () => unknown): () => void {
  if (chores.size === 0) listen('on');
  chores.add(chore);
  return () => {
    if (chores.delete(chore) && chores.size === 0) listen('off');
  };
}
