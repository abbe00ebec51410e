import { basename, join } from 'node:path';
import { type CodingFlags, checkTargets, encodeSource } from '../coding/encode.js';
import { isInexact } from '../coding/options.js';
import type { EncodeFlags } from '../commands/encode.js';
import { usage } from '../failure.js';
import { readPhoto } from '../frames/color.js';
import { EDGEL_EXTENSION, formatOfPath, MAP_EXTENSIONS, ROS_EXTENSIONS, SHARED_EXTENSIONS } from '../frames/formats.js';
import { withSource } from '../frames/source.js';
import type { Source } from '../frames/types.js';
import { warnOfSequenceFlags } from '../frames/warnings.js';
import { inputName } from '../io/input.js';
import { checkOutput } from '../io/output.js';
import { extensionOf, namesFolder, withoutExtension } from '../io/paths.js';
import { onStop } from '../io/signals.js';
import { checkReport, compression, report, terminalListener } from '../report.js';
import { say } from '../terminal.js';

/** Ctrl-C also reaches the program that feeds the pipe, which gets this long to hand over its last frames. */
const DRAIN_MILLISECONDS = 1000;

async function outputOf(input: string, { output }: EncodeFlags): Promise<string> {
  if (output === undefined && extensionOf(input) === EDGEL_EXTENSION) throw usage('name the new file with -o');
  if (output === undefined) return input === '-' ? '-' : withoutExtension(input) + EDGEL_EXTENSION;
  if (await namesFolder(output)) {
    if (input === '-') throw usage(`${output} is a folder; name a file for standard input`);
    if (!(await namesFolder(input))) return join(output, basename(withoutExtension(input)) + EDGEL_EXTENSION);
    throw usage('add --recursive to code each file alone, or name one .edgl file to make a sequence of them');
  }
  if (
    formatOfPath(output) ||
    [...MAP_EXTENSIONS, ...ROS_EXTENSIONS, ...SHARED_EXTENSIONS, '.jpg', '.jpeg'].includes(extensionOf(output))
  ) {
    throw usage(`encode writes ${EDGEL_EXTENSION} files; for ${output}, use edgel convert`);
  }
  return output;
}

/** A recording is ended by Ctrl-C, and then gets its index like any other file. */
async function finishingOnStop(source: Source, work: Promise<void>): Promise<void> {
  const { end } = source;
  if (!end) return work;
  const forget = onStop(() => {
    setTimeout(end, DRAIN_MILLISECONDS);
    return work;
  });
  await work.finally(forget);
}

export async function encodeAction(input: string, flags: EncodeFlags): Promise<void> {
  if (flags.colorShare !== undefined && flags.color === undefined) throw usage('--color-share needs --color');
  if (flags.color !== undefined && (flags.psnr ?? flags.bytes ?? flags.step) === undefined) {
    throw usage('--color needs --psnr, --bytes or --step');
  }
  checkTargets(flags);
  if (flags.recursive) return (await import('../batch/run.js')).runBatch('encode', input, flags);
  if ((await namesFolder(input)) && flags.output === undefined) {
    throw usage('name the output with -o: an .edgl file for a sequence, or a folder along with --recursive');
  }
  const output = await outputOf(input, flags);
  checkReport(output, flags);
  await checkOutput(output, flags);
  const coding: CodingFlags = { ...flags, photo: flags.color ? await readPhoto(flags.color, flags) : undefined };
  const listener = terminalListener(inputName(input), flags);

  async function run(source: Source): Promise<void> {
    if (source.still) warnOfSequenceFlags(flags, listener);
    const written = await encodeSource(source, output, coding, listener);
    const outcome = { ...written, input, output, inputBytes: source.size() };
    const details = coding.photo ? ['with its photo'] : compression(outcome);
    await report(outcome, flags, [...details, ...(flags.verify ? ['verified'] : [])]);
    if (source.still || extensionOf(input) !== EDGEL_EXTENSION || isInexact(flags) || flags.quiet || flags.json) return;
    say('The frames were decoded and coded losslessly. edgel cut copies them as they are, at their old size');
  }
  await withSource(input, { ...flags, findTimestamps: true }, listener, (source) =>
    finishingOnStop(source, run(source)),
  );
}
