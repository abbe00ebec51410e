// Lists of timestamps, as in the TUM RGB-D sets: on each line, seconds and then a file's name.

import { join } from 'node:path';
import { explain, Failure } from '../failure.js';
import type { SourceFlags } from '../flags/groups.js';
import type { FrameRange } from '../flags/values.js';
import { withInput } from '../io/input.js';
import { statOf } from '../io/paths.js';
import { seconds } from '../words.js';
import type { Listener } from './types.js';

export const TIMESTAMP_LIST = 'timestamps.txt';

export const timestampLine = (timestamp: bigint, name: string): string => `${seconds(timestamp)} ${name}\n`;

/** Windows programs mark UTF-16 at the start of the file. Anything unmarked must be UTF-8. */
function textOf(bytes: Uint8Array): string {
  const mark = (bytes[0] << 8) | bytes[1];
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Failure('it is not text in UTF-8; save it as that');
  }
}

/** A name is separated from its time by blanks, or by a comma or semicolon that no digit and blank follow. */
const LINE = /^"?(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d\d?))?"?(?:\s+|[,;](?!\d+[\s;])\s*)"?([^"]+)"?$/i;
/** In a list that pairs photos with maps, the first time is not that of the last name. */
const SECOND_TIME = /\.[a-z]\w*[\s,;]+\d+(\.\d+)?[\s,;]/i;

/** Exact. Digits past the nanosecond are dropped. */
function nanoseconds(digits: string, power: number): bigint {
  return power < 0 ? BigInt(digits) / 10n ** BigInt(-power) : BigInt(digits) * 10n ** BigInt(power);
}

export function parseTimestamps(text: string): Map<string, bigint> {
  const times = new Map<string, bigint>();
  for (const [i, typed] of text.split(/\r\n?|\n/).entries()) {
    const line = typed.replace(/(?<![\s,;])[\s,;]+$/, '').trim();
    if (line === '' || line.startsWith('#')) continue;
    const refuse = (why: string) => new Failure(`line ${i + 1} ${why}: ${line.slice(0, 80)}`);
    const [, sign, whole, decimals = '', exponent = 0, path] = LINE.exec(line) ?? [];
    if (!path) throw refuse('is not seconds and a file name, such as 12.5 000001.png');
    if (SECOND_TIME.test(path)) throw refuse("has two times; keep only the depth map's time and name");
    const time = nanoseconds(sign + whole + decimals, 9 + Number(exponent) - decimals.length);
    if (BigInt.asIntN(64, time) !== time) throw refuse('has a time too large to be seconds');
    const name = path.replace(/^.*[/\\]/, '').normalize();
    if ((times.get(name) ?? time) !== time) throw refuse('gives a second time to a file');
    times.set(name, time);
  }
  return times;
}

/** The time of each of these files, all of which must be in the list. */
export const readTimestamps = (list: string, names: string[]): Promise<bigint[]> =>
  withInput(list, async (input) => {
    const times = parseTimestamps(textOf(await input.bytes()));
    return names.map((name) => {
      const time = times.get(name.normalize());
      if (time === undefined) throw new Failure(`it has no line for ${name}`);
      return time;
    });
  });

/** The times of a folder's frames, or none. `files` are all of them, and `range` is the part that will be read. */
export async function timesOfFolder(
  { folder, files, range }: { folder: string; files: string[]; range: FrameRange },
  options: SourceFlags & { findTimestamps?: boolean },
  listener: Listener,
): Promise<bigint[]> {
  const names = files.slice(range.start, range.end);
  if (options.timestamps !== undefined) return readTimestamps(options.timestamps, names);
  const list = join(folder, TIMESTAMP_LIST);
  if (!options.findTimestamps || options.fps !== undefined || !(await statOf(list))) return [];
  return readTimestamps(list, names).catch((error) => {
    listener.warn(`the frames get no timestamps: ${explain(error).message}`);
    return [];
  });
}
