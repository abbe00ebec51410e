// Progress bars: for the files of a batch, and for the frames of a sequence.

import type { ErrorFigures } from './coding/errors.js';
import type { OutputFlags } from './flags/groups.js';
import { status } from './terminal.js';
import { duration, grouped, rounded } from './words.js';

export interface Tally {
  total: number;
  /** Or verified. */
  written: number;
  skipped: number;
  failed: number;
  /** Of the files that were written. */
  inputBytes: number;
  outputBytes: number;
  errors?: ErrorFigures;
}

const BAR_CELLS = 20;
export const REDRAW_MILLISECONDS = 100;

function bar(done: number, total: number): string {
  const filled = Math.min(Math.floor((BAR_CELLS * done) / total), BAR_CELLS);
  return `${'█'.repeat(filled)}${'░'.repeat(BAR_CELLS - filled)} ${grouped(done)}/${grouped(total)}`;
}

const timeLeft = (elapsedSeconds: number, done: number, left: number): string =>
  `${duration(Math.ceil((elapsedSeconds * left) / done))} left`;

/** The time left goes by the files that took work, so that the skipped ones of a resumed run do not flatter it. */
export function progressLine(tally: Tally, elapsedSeconds: number): string {
  const { total, written, skipped, failed, inputBytes, outputBytes } = tally;
  const done = written + skipped + failed;
  const parts = [bar(done, total)];
  if (written > 0) parts.push(timeLeft(elapsedSeconds, written, total - done));
  if (inputBytes > 0) parts.push(`${rounded((100 * outputBytes) / inputBytes, 3)}% of the input`);
  if (failed > 0) parts.push(`${grouped(failed)} failed`);
  return parts.join('  ');
}

/** `total` is unknown for a pipe. */
export function frameLine(done: number, total: number | undefined, elapsedSeconds: number): string {
  const rate = `${rounded(done / elapsedSeconds, 3)} frames a second`;
  if (total === undefined) return `frame ${grouped(done)}  ${rate}`;
  return [bar(done, total), timeLeft(elapsedSeconds, done, Math.max(total - done, 0)), rate].join('  ');
}

/** Returns the function to call after each frame. It shows on a terminal how far a sequence has come. */
export function frameCounter(total: number | undefined, { quiet }: OutputFlags): () => void {
  const startedAt = performance.now();
  let [done, shownAt] = [0, startedAt];
  return () => {
    const now = performance.now();
    if (++done === total) status('');
    if (quiet || done === total || now - shownAt < REDRAW_MILLISECONDS) return;
    shownAt = now;
    status(frameLine(done, total, (now - startedAt) / 1000));
  };
}
