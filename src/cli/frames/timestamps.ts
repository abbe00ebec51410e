// The times of a folder's frames, from a list. `decode` writes one as in the TUM RGB-D sets: seconds, and a file's name.

import { readdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { explain, Failure } from '../failure.js';
import type { SourceFlags } from '../flags/groups.js';
import type { FrameRange } from '../flags/values.js';
import { inputName, withInput } from '../io/input.js';
import { statOf } from '../io/paths.js';
import { counted, seconds } from '../words.js';
import type { Listener } from './types.js';

export const TIMESTAMP_LIST = 'timestamps.txt';

export const timestampLine = (timestamp: bigint, name: string): string => `${seconds(timestamp)} ${name}\n`;

/** How many of the missing frames are named. */
const MAX_NAMED = 5;

interface Folder {
  folder: string;
  /** All of its frames. */
  files: string[];
  /** The part that will be read. */
  range: FrameRange;
}

/** A file that is there, and that `--include` passed over, is not missing. */
async function warnOfMissing(folder: string, others: string[], warn: (message: string) => void): Promise<void> {
  const present = new Set((await readdir(folder)).map((name) => name.normalize()));
  const missing = others.filter((name) => !present.has(name));
  if (missing.length === 0) return;
  const more = missing.length > MAX_NAMED ? ', …' : '';
  warn(
    `it lists ${counted(missing.length, 'frame')} that ${folder} lacks: ${missing.slice(0, MAX_NAMED).join(', ')}${more}`,
  );
}

const readList = (list: string, { folder, files, range }: Folder, listener: Listener): Promise<bigint[]> =>
  withInput(list, async (input) => {
    const { readTimestamps } = await import('../../formats/timestamps/list.js');
    const warn = (message: string) => listener.warn(message, inputName(list));
    const { times, others } = readTimestamps(await input.bytes(), { folder: basename(resolve(folder)), files }, warn);
    const wanted = times.slice(range.start, range.end).map((time, i) => {
      if (time === undefined) throw new Failure(`it has no line for ${files[range.start + i]}`);
      return time;
    });
    await warnOfMissing(folder, others, warn);
    const early = wanted.findIndex((time, i) => i > 0 && time < wanted[i - 1]);
    if (early > 0)
      warn(`its times go back at ${files[range.start + early]}; the frames stay in the order of their names`);
    return wanted;
  });

/** The times of the frames in the range, or none. Without a flag, the folder's own list is used if it fits. */
export async function timesOfFolder(
  frames: Folder,
  options: SourceFlags & { findTimestamps?: boolean },
  listener: Listener,
): Promise<bigint[]> {
  if (options.timestamps !== undefined) return readList(options.timestamps, frames, listener);
  const list = join(frames.folder, TIMESTAMP_LIST);
  if (!options.findTimestamps || options.fps !== undefined || !(await statOf(list))) return [];
  return readList(list, frames, listener).catch((error) => {
    listener.warn(`the frames get no timestamps: ${explain(error).message}`);
    return [];
  });
}
