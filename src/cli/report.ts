// What a command on one input tells its user.

import type { Coded } from './coding/encode.js';
import { describeErrors } from './coding/errors.js';
import { BAD_DATA, usage } from './failure.js';
import type { OutputFlags } from './flags/groups.js';
import { inFlagTerms } from './flags/terms.js';
import type { Listener, Written } from './frames/types.js';
import { isStandardOutput, outputName, print } from './io/output.js';
import { say, warn } from './terminal.js';
import { counted, jsonLine, rounded, shapeOf, size } from './words.js';

/** A folder of frames would otherwise give one warning a thousand times. */
export function listenerFor(
  subject: string,
  tell: (message: string) => void,
  onDamage: (message: string, file: string) => void,
): Listener {
  const told = new Set<string>();
  return {
    warn(message, file = subject) {
      if (!told.has(message)) tell(`${file}: ${message}`);
      told.add(message);
    },
    damaged: (message, file = subject) => onDamage(inFlagTerms(message), file),
  };
}

/** The whole frames of a damaged input are written in any case. Without `--partial`, the command then fails. */
export const terminalListener = (subject: string, { partial }: { partial?: boolean }): Listener =>
  listenerFor(subject, warn, (message, file) => {
    warn(`${file}: ${message}`);
    if (!partial) process.exitCode = BAD_DATA;
  });

export function checkReport(output: string | undefined, { json }: OutputFlags): void {
  if (!json || output === undefined || !isStandardOutput(output)) return;
  throw usage(`--json and -o ${output} would both write to standard output`);
}

export interface Outcome extends Coded {
  input: string;
  output: string;
  inputBytes: number;
  /** More for `--json`. */
  extra?: object;
}

/** The same fields as in a batch's lines. */
export function recordOf(outcome: Outcome) {
  const { input, output, frames, inputBytes, bytes: outputBytes, metadataFlags, errors, missedTarget, extra } = outcome;
  const sizes = { frames, inputBytes, outputBytes };
  return { status: 'written', input, output, ...sizes, metadataFlags, ...errors, missedTarget, ...extra } as const;
}

/** Says that an output has been written: as JSON, or as its name and then `details`. */
export async function announce(outcome: Outcome, flags: OutputFlags, details: string[]): Promise<void> {
  if (flags.json) await print(jsonLine(recordOf(outcome)));
  else if (!flags.quiet) say(`${outputName(outcome.output)}: ${details.join(', ')}`);
}

/** As `announce`, for an output that holds maps. */
export function report(outcome: Outcome, flags: OutputFlags, details: string[] = []): Promise<void> {
  const { frames, first, type, bytes } = outcome;
  const shape = first ? `${frames > 1 ? `${counted(frames, 'frame')} of ` : ''}${shapeOf(first, type)}` : 'no frames';
  const { errors, missedTarget } = outcome;
  const losses = [errors && describeErrors(errors), missedTarget && `${counted(missedTarget, 'frame')} off the target`];
  return announce(outcome, flags, [
    shape,
    size(bytes),
    ...details,
    ...losses.filter((loss) => typeof loss === 'string'),
  ]);
}

export function compression({ first, frames, bytes, inputBytes }: Outcome): string[] {
  const pixels = frames * (first?.data.length ?? 0);
  return [
    `${rounded((8 * bytes) / pixels, 3)} bits a pixel`,
    `${rounded((100 * bytes) / inputBytes, 3)}% of the input`,
  ];
}

export function noteLostMetadata({ metadataFlags, lostTimestamps }: Written, { quiet, json }: OutputFlags): void {
  if (quiet || json) return;
  if (metadataFlags) say(`The format holds only samples. Keep this with them: ${metadataFlags}`);
  if (lostTimestamps) say('The timestamps are left out. A sequence that is written to a folder gets a list of them');
}
