// Flags for going through a sequence: which stretch of time, on how many threads, and with how much patience.

import { type Command, InvalidArgumentError, type Option } from 'commander';
import { addGroup, valued } from './groups.js';
import { count, plain } from './values.js';

/** Nanoseconds from the first frame, or on the frames' own clock. */
export interface Moment {
  nanoseconds: bigint;
  isTimestamp: boolean;
}

/** The one frame that shows at a moment, or those between two, with both included. */
export type TimeRange = { at: Moment } | { from: Moment; to?: Moment };

export interface SequenceFlags {
  time?: TimeRange;
  /** In milliseconds. */
  timeout?: number;
  jobs?: number;
}

const SECOND = 10n ** 9n;
const UNITS: Record<string, bigint> = { ms: SECOND / 1000n, s: SECOND, min: 60n * SECOND, h: 3600n * SECOND };

/** Exact, but for digits past the nanosecond. Undefined if the text is not a number and a unit, or a clock's reading. */
function nanosecondsOf(text: string): bigint | undefined {
  const [, clock, whole, decimals = '', unit] =
    /^(\d+:(?:[0-5]\d:)?(?=[0-5]\d(?:\.\d+)?$))?(\d*)(?:\.(\d+))? ?(ms|s|min|h)?$/.exec(text) ?? [];
  if (!whole && !decimals) return undefined;
  const minutes = (clock ?? '0:')
    .slice(0, -1)
    .split(':')
    .reduce((sum, field) => 60n * sum + BigInt(field), 0n);
  return minutes * UNITS.min + (BigInt(whole + decimals) * UNITS[unit ?? 's']) / 10n ** BigInt(decimals.length);
}

function momentOf(text: string): Moment | undefined {
  const nanoseconds = nanosecondsOf(text.replace(/^@/, ''));
  return nanoseconds === undefined ? undefined : { nanoseconds, isTimestamp: text.startsWith('@') };
}

export function timeRange(text: string): TimeRange {
  const ends = plain(text).split(/ ?- ?/);
  const [from, to] = ends.map(momentOf);
  if (from && ends.length === 1) return { at: from };
  if (from && ends.length === 2 && ends[1] === '') return { from };
  // In 10-20ms or @10-20, nobody can tell what was meant for the other end.
  const [first, second] = ends.map((end) => /ms|min|h/.test(end) || (/[s:]/.test(end) ? undefined : false));
  const isClear =
    from?.isTimestamp === to?.isTimestamp &&
    (first === undefined || second === undefined || first === second || from?.nanoseconds === 0n);
  if (from && to && ends.length === 2 && isClear && from.nanoseconds <= to.nanoseconds) return { from, to };
  throw new InvalidArgumentError(
    'It must be a time from the first frame, such as 12.5, 1:30 or 500ms, or a range such as 10-20 or 10-. Timestamps start with @.',
  );
}

/** A bare number is milliseconds, as in the library. One with a point was probably meant as seconds, and is refused. */
export function timeout(text: string): number {
  const nanoseconds = /[a-z]$/.test(plain(text)) && nanosecondsOf(plain(text));
  if (nanoseconds) return Number(nanoseconds) / 1e6;
  if (/^[1-9]\d*$/.test(plain(text))) return Number(plain(text));
  throw new InvalidArgumentError('It must be whole milliseconds, or a time with its unit, such as 500ms or 2s.');
}

export const timeFlag = (): Option =>
  valued(
    '--time <range>',
    'only the frames in it, from the first: 12.5, 10-20, 1:30- or @timestamps',
    timeRange,
  ).conflicts('frames');

export const timeoutFlag = (): Option =>
  valued('--timeout <ms>', 'refuse an .edgl frame that takes longer to decode: 500 or 2s', timeout);

/** A command that has the flags of a batch has `--jobs` already, so those come first. */
export function addSequenceFlags(command: Command): void {
  const hasJobs = command.options.some(({ long }) => long === '--jobs');
  const jobs = valued('-j, --jobs <count>', 'worker threads (default: one for each core)', count);
  addGroup(command, 'Reading', [timeFlag(), timeoutFlag(), ...(hasJobs ? [] : [jobs])]);
}
