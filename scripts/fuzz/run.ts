// Runs the cases of a fuzzer that the command line asks for: [CASES] [FIRST CASE].
// A case's number is its seed, so a fault is repeated by running that one case.

import { Worker } from 'node:worker_threads';

/** A sound case takes about a millisecond of processor time, and at most the few tens of MiB that a chunk may have. */
const MAX_SECONDS = 2;
const MAX_BYTES = 128 * 2 ** 20;
const HANG_SECONDS = 60;

/** Starts measuring. The function that it returns throws if a case has passed a cap. Its first call stops the clock. */
function startCaps(): () => void {
  const before = { time: process.cpuUsage(), bytes: process.memoryUsage().arrayBuffers };
  let seconds: number | undefined;
  return () => {
    seconds ??= process.cpuUsage(before.time).user / 1e6;
    const bytes = process.memoryUsage().arrayBuffers - before.bytes;
    if (seconds > MAX_SECONDS || bytes > MAX_BYTES) throw new Error(`it took ${seconds} s and ${bytes} bytes`);
  };
}

/**
 * `runCase` returns the name of an outcome, and throws on a fault. It may call `checkCaps` once it has read the damaged
 * input, so that its own cross-checks do not count against its time. Case n damages seed n modulo their count.
 * The next case goes to the seed that has had the least time, so that slow seeds do not hold up the others.
 */
export async function runFuzzer(
  seedNames: readonly string[],
  runCase: (number: number, checkCaps: () => void) => string | Promise<string>,
): Promise<void> {
  const [count = 10_000, first = 0] = process.argv.slice(2).map(Number);
  if (![count, first].every((value) => Number.isInteger(value) && value >= 0))
    throw new Error('The arguments are [CASES] [FIRST CASE]');

  // A parser that hangs blocks this thread, so another one names the case and ends the run.
  const current = new Int32Array(new SharedArrayBuffer(4));
  const watchdog = `
  const { workerData: current } = require('node:worker_threads');
  let last = -1;
  setInterval(() => {
    if (current[0] === last) {
      require('node:fs').writeSync(2, 'Case ' + last + ' hangs\\n');
      process.kill(process.pid, 'SIGKILL');
    }
    last = current[0];
  }, ${HANG_SECONDS * 1000});`;
  new Worker(watchdog, { eval: true, execArgv: [], workerData: current }).unref();

  const outcomes: Record<string, number> = { fault: 0 };
  const turns = seedNames.map((_, i) => ({ next: first + i, milliseconds: 0 }));
  for (let done = 0; done < count; done++) {
    const turn = turns.reduce((least, other) => (other.milliseconds < least.milliseconds ? other : least));
    const [number, start] = [turn.next, performance.now()];
    current[0] = number;
    const checkCaps = startCaps();
    try {
      const outcome = await runCase(number, checkCaps);
      checkCaps();
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    } catch (error) {
      outcomes.fault++;
      console.error(
        `Case ${number}, from ${seedNames[number % seedNames.length]}: ${(error as Error).stack?.slice(0, 500)}`,
      );
    }
    turn.next += seedNames.length;
    turn.milliseconds += performance.now() - start;
  }
  const fewest = Math.floor(Math.min(...turns.map(({ next }) => next - first)) / seedNames.length);
  console.log(`${count} cases from ${seedNames.length} seeds, at least ${fewest} from each:`, outcomes);
  process.exitCode = outcomes.fault > 0 ? 1 : 0;
}
