// `--recursive`: mirrors a tree on worker threads.

import { describeErrors, together } from '../coding/errors.js';
import type { DecodeFlags } from '../commands/decode.js';
import type { EncodeFlags } from '../commands/encode.js';
import { about, BAD_DATA, Failure, usage } from '../failure.js';
import {
  EDGEL_EXTENSION,
  MAP_EXTENSIONS,
  RAW_EXTENSIONS,
  ROS_EXTENSIONS,
  SHARED_EXTENSIONS,
} from '../frames/formats.js';
import { possibleNames } from '../frames/naming.js';
import { makeFolder, print } from '../io/output.js';
import { extensionOf, statOf, withoutExtension } from '../io/paths.js';
import { onStop } from '../io/signals.js';
import { type Listing, listFiles } from '../io/tree.js';
import { progressLine, REDRAW_MILLISECONDS, type Tally } from '../progress.js';
import { complain, say, status, warn } from '../terminal.js';
import { startThreads } from '../threads/schedule.js';
import { counted, duration, grouped, jsonLine, rounded, size } from '../words.js';
import { type Job, type Mirror, type Plan, planBatch, removeDrafts } from './plan.js';
import { errorsOf, failedRecord, type JobRecord } from './record.js';

type Direction = 'encode' | 'decode';
type Task = Direction | 'verify';
type Flags = EncodeFlags & DecodeFlags;

/** Every later file would fail in the same way. */
const FATAL_CODES = ['ENOSPC', 'EDQUOT', 'EROFS'];

export function namingOf(direction: Direction, flags: Flags): Pick<Mirror, 'outputOf' | 'claimsOf' | 'remedy'> {
  if (direction === 'decode') {
    return { outputOf: (path) => path, claimsOf: (path) => possibleNames(path, flags), remedy: 'rename one' };
  }
  return {
    outputOf: (path) => (flags.keepExtension ? path : withoutExtension(path)) + EDGEL_EXTENSION,
    claimsOf: (output) => [output],
    remedy: flags.keepExtension ? 'rename one' : 'add --keep-extension, or rename one',
  };
}

export async function listInputs(direction: Direction, root: string, flags: Flags): Promise<Listing> {
  const stats = await statOf(root);
  if (root === '-' || (stats && !stats.isDirectory())) throw usage(`--recursive takes a folder, which ${root} is not`);
  const depthFiles = [...MAP_EXTENSIONS, ...ROS_EXTENSIONS, ...(flags.raw ? RAW_EXTENSIONS : [])];
  const choices = direction === 'encode' ? [depthFiles, SHARED_EXTENSIONS] : [[EDGEL_EXTENSION]];
  const { include, output } = flags;
  for (const extensions of choices) {
    const listing = await listFiles(root, { extensions, include, recursive: true, except: output });
    if (listing.files.length + listing.unreadable.length > 0) return listing;
  }
  const wanted = include ? 'matches --include' : `ends in ${choices.flat().join(', ')}`;
  throw new Failure(`${root}: no file in this tree ${wanted}`);
}

interface Run {
  flags: Flags;
  listing: Listing;
  /** Removes what these jobs may have left behind. */
  tidy?(started: Job[]): Promise<void>;
}

function summary(task: Task, tally: Tally, seconds: number, { flags, listing: { ignored } }: Run): string {
  const { total, written, skipped, failed, inputBytes, outputBytes } = tally;
  const share = rounded((100 * outputBytes) / inputBytes, 3);
  const left = total - written - skipped - failed;
  const others = [...ignored.values()].reduce((sum, count) => sum + count, 0);
  const kinds = [...ignored.keys()].filter(Boolean).sort();
  const kindList = kinds.length > 0 ? ` (${kinds.slice(0, 6).join(', ')}${kinds.length > 6 ? ', …' : ''})` : '';
  return [
    `${counted(written, 'file')} ${task === 'verify' ? 'verified' : `written${flags.verify && written > 0 ? ' and verified' : ''}`}`,
    inputBytes > 0 && `${size(inputBytes)} to ${size(outputBytes)} (${share}%) in ${duration(seconds)}`,
    tally.errors && describeErrors(tally.errors),
    skipped > 0 && `${grouped(skipped)} already there${flags.verify ? ' and verified' : ' (--force does them again)'}`,
    failed > 0 && `${grouped(failed)} failed`,
    left > 0 && `${grouped(left)} still to do: run the same command to resume`,
    others > 0 && `${counted(others, 'other file')} left out${kindList}`,
  ]
    .filter(Boolean)
    .join('; ');
}

/** Has one job in hand for each thread and one waiting, so that memory does not grow with the tree. */
async function runJobs(
  task: Task,
  jobs: Job[],
  { flags, tidy }: Run,
  onRecord: (record: JobRecord) => Promise<void>,
): Promise<void> {
  const threads = startThreads(flags.jobs);
  const inHand = new Set<Job>();
  let next = 0;
  let stopping: Promise<void> | undefined;
  const stop = () => {
    const started = [...inHand];
    stopping ??= threads.close().then(() => tidy?.(started));
    return stopping;
  };
  async function lane(): Promise<void> {
    while (next < jobs.length && !stopping) {
      const job = jobs[next++];
      inHand.add(job);
      const record = await threads
        .run<JobRecord>(task, { job, flags })
        .catch((error) => failedRecord(job.input, error));
      if (stopping) return;
      inHand.delete(job);
      const isFatal = record.status === 'failed' && FATAL_CODES.includes(record.code);
      if (isFatal) stop();
      await onRecord(record);
    }
  }
  const finished = Promise.all(Array.from({ length: Math.min(2 * threads.count, jobs.length) }, lane)).finally(stop);
  const forget = onStop(stop);
  await finished.finally(forget);
}

export async function runPlan(task: Task, { jobs, refused }: Plan, run: Run): Promise<void> {
  const { flags } = run;
  const { quiet } = flags;
  const tally: Tally = {
    total: jobs.length + refused.length,
    written: 0,
    skipped: 0,
    failed: 0,
    inputBytes: 0,
    outputBytes: 0,
  };
  const asJson = flags.json || !(quiet || process.stdout.isTTY);
  const startedAt = performance.now();
  const seconds = () => (performance.now() - startedAt) / 1000;
  let drawnAt = 0;
  let withMetadata = 0;
  async function onRecord(record: JobRecord): Promise<void> {
    tally[record.status === 'verified' ? 'written' : record.status]++;
    const errors = errorsOf(record);
    if (errors) tally.errors = together(tally.errors, errors);
    if (record.status === 'written') {
      if (record.metadataFlags) withMetadata++;
      tally.inputBytes += record.inputBytes;
      tally.outputBytes += record.outputBytes;
    }
    for (const warning of record.warnings ?? []) warn(warning);
    if (record.status === 'failed') complain(record.error);
    if (asJson) await print(jsonLine(record));
    if (quiet || performance.now() - drawnAt < REDRAW_MILLISECONDS) return;
    status(progressLine(tally, seconds()));
    drawnAt = performance.now();
  }

  for (const { input, failure } of refused) await onRecord(failedRecord(input, failure));
  await runJobs(task, jobs, run, onRecord);
  status('');
  if (!quiet) say(summary(task, tally, seconds(), run));
  if (!quiet && withMetadata > 0) {
    say(`The format holds only samples. For ${counted(withMetadata, 'file')}, keep what edgel info or --json shows`);
  }
  if (tally.failed > 0) process.exitCode = BAD_DATA;
}

export async function runBatch(direction: Direction, inputRoot: string, flags: Flags): Promise<void> {
  const { output: outputRoot, shard } = flags;
  if (outputRoot === undefined || outputRoot === '-' || extensionOf(outputRoot) === EDGEL_EXTENSION) {
    throw usage('--recursive mirrors a tree, so -o must name a folder');
  }
  const listing = await listInputs(direction, inputRoot, flags);
  const naming = namingOf(direction, flags);
  const plan = planBatch(listing, { inputRoot, outputRoot, shard, ...naming });
  await about(outputRoot, () => makeFolder(outputRoot));
  const tidy = (some: Job[]) => removeDrafts(some.flatMap(({ output }) => naming.claimsOf(output)));
  await tidy(plan.jobs);
  await runPlan(direction, plan, { flags, listing, tidy });
}
