import type { ErrorFigures } from '../coding/errors.js';
import { explain, Failure, naming } from '../failure.js';
import type { Listener } from '../frames/types.js';
import { inputName } from '../io/input.js';
import { forgetOriginals } from '../io/originals.js';
import { listenerFor } from '../report.js';

/** What became of one file. `--json` prints these. */
export type JobRecord = { input: string; warnings?: string[] } & Partial<ErrorFigures> &
  (
    | {
        status: 'written';
        output: string;
        frames: number;
        inputBytes: number;
        outputBytes: number;
        metadataFlags?: string;
      }
    | { status: 'verified'; original?: string; frames: number }
    | { status: 'skipped'; output: string }
    | { status: 'failed'; code: string; error: string }
  );

export const errorsOf = (record: JobRecord): ErrorFigures | undefined =>
  record.maxError === undefined ? undefined : (record as ErrorFigures);

export function failedRecord(input: string, error: unknown): JobRecord {
  const { code, message } = explain(error);
  return {
    status: 'failed',
    input,
    code,
    error: message.includes(inputName(input)) ? message : `${input}: ${message}`,
  };
}

/** A damaged input gets no output, short of `--partial`: a later run would take that for finished work. */
export async function attempt(
  input: string,
  partial: boolean | undefined,
  work: (listener: Listener) => Promise<JobRecord>,
): Promise<JobRecord> {
  const warnings: string[] = [];
  const onDamage = (message: string, file: string) => {
    if (!partial) throw naming(file, new Failure(`${message}; --partial takes what is left`, undefined, 'corrupt'));
    warnings.push(`${file}: ${message}`);
  };
  const listener = listenerFor(input, (message) => warnings.push(message), onDamage);
  const record = await work(listener).catch((error) => failedRecord(input, error));
  forgetOriginals();
  return warnings.length > 0 ? { ...record, warnings } : record;
}
