import { verify } from '../batch/jobs.js';
import { errorsOf, type JobRecord } from '../batch/record.js';
import { checkTargets } from '../coding/encode.js';
import { describeErrors } from '../coding/errors.js';
import type { VerifyFlags } from '../commands/verify.js';
import { BAD_DATA, BAD_USAGE, usage } from '../failure.js';
import { checkBatchFlags } from '../flags/checks.js';
import { inputName } from '../io/input.js';
import { print } from '../io/output.js';
import { namesFolder } from '../io/paths.js';
import { complain, say, warn } from '../terminal.js';
import { counted, jsonLine } from '../words.js';

function verdict(record: JobRecord & { status: 'verified' }): string {
  const { input, original, frames } = record;
  const found = `${inputName(input)}: ${counted(frames, 'frame')}`;
  if (original === undefined) return `${found}, undamaged`;
  const errors = errorsOf(record);
  if (!errors) return `${found}, bit for bit as in ${inputName(original)}`;
  return `${found}, within the target against ${inputName(original)}, ${describeErrors(errors)}`;
}

/** One bad file does not stop the rest. */
export async function verifyAction(paths: string[], flags: VerifyFlags): Promise<void> {
  const { against: original } = flags;
  if (paths.length > 1 && original !== undefined) throw usage('--against goes with one file, or one folder');
  checkTargets(flags);
  for (const path of paths) {
    if (await namesFolder(path)) {
      await (await import('../batch/verify.js')).verifyTree(path, flags);
      continue;
    }
    checkBatchFlags(flags);
    const record = await verify({ job: { input: original ?? path, output: path }, flags });
    for (const warning of record.warnings ?? []) warn(warning);
    if (record.status === 'failed') {
      complain(record.error);
      process.exitCode = record.code === 'usage' ? BAD_USAGE : BAD_DATA;
    }
    if (flags.json) await print(jsonLine(record));
    else if (record.status === 'verified' && !flags.quiet) say(verdict(record));
  }
}
