// Times jobs in turns, so that they share the machine's noise and their ratios hold where their times do not.

export interface Job {
  run(): unknown;
  /** The milliseconds of the run that checked it, where that was timed. */
  first?: number;
  /** How many times `run` does the work. The default is once. */
  copies?: number;
  /** For another program: prepares the same command with next to nothing to do, whose time is taken off. */
  startUp?(): () => unknown;
}

/** A job, or the milliseconds that a harness measured for it just before the race. */
export type Entrant = Job | number;

const ROUNDS = 9;
/** A job sits out the remaining rounds once it has used this much. If its first run took as long, that one stands. */
const BUDGET_MS = 300;
/** Shorter jobs are run twice a turn, since the first run pays for the caches and garbage of the job before. */
const SHORT_MS = 50;

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];

/** Runs a job for the first time, for the result that is to be checked. */
export async function attempt<T>(run: () => T): Promise<[Awaited<T>, Job]> {
  const start = performance.now();
  const result = await run();
  return [result, { run, first: performance.now() - start }];
}

async function time(run: () => unknown): Promise<number> {
  const start = performance.now();
  await run();
  return performance.now() - start;
}

async function turn(run: () => unknown): Promise<number> {
  const first = await time(run);
  return first < SHORT_MS ? Math.min(first, await time(run)) : first;
}

/** The median milliseconds of each job. Each has been run before, which checked it and warmed it up. */
export async function race(entrants: readonly Entrant[], quick: boolean): Promise<number[]> {
  const records = entrants.map((job) => ({ job, spent: 0, times: typeof job === 'number' ? [job] : [] }));
  for (let round = 0; round < (quick ? 1 : ROUNDS); round++) {
    for (const record of records) {
      if (typeof record.job === 'number' || record.spent >= BUDGET_MS) continue;
      const { run, first = 0, copies = 1, startUp } = record.job;
      const whole = first >= BUDGET_MS ? first : await turn(run);
      record.times.push((whole - (startUp ? await turn(startUp()) : 0)) / copies);
      record.spent += whole;
    }
  }
  // Where the noise of starting a program hides its work, there is no figure.
  return records.map(({ times }) => (median(times) > 0 ? median(times) : Number.NaN));
}
