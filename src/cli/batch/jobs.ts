// The jobs of a batch. A thread reads, codes and writes its files itself, so no samples cross between threads.

import { rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { inspect, isKeyframe, type SampleType } from '../../index.js';
import { sampleTypeOf } from '../../samples.js';
import { encodeSource } from '../coding/encode.js';
import { verifyFile } from '../coding/verify.js';
import type { DecodeFlags } from '../commands/decode.js';
import type { EncodeFlags } from '../commands/encode.js';
import type { VerifyFlags } from '../commands/verify.js';
import { about, Failure } from '../failure.js';
import { isRawFormat } from '../frames/formats.js';
import { decodedFile, decodedName } from '../frames/naming.js';
import { checkSinkFlags, writeFile, writeFolder } from '../frames/sink.js';
import { onlyFrame, withSource } from '../frames/source.js';
import type { Listener, Source } from '../frames/types.js';
import { withInput } from '../io/input.js';
import { draftOf, makeFolder } from '../io/output.js';
import { extensionOf, namesFolder, statOf, withoutExtension } from '../io/paths.js';
import { recordOf } from '../report.js';
import type { Job } from './plan.js';
import { attempt } from './record.js';

export const encode = ({ job: { input, output }, flags }: { job: Job; flags: EncodeFlags }) =>
  attempt(input, flags.partial, async (listener) => {
    if (!flags.force && (await statOf(output))?.isFile()) {
      if (flags.verify) await verifyFile({ path: output, original: input, hasAllFlags: true }, flags, listener);
      return { status: 'skipped', input, output };
    }
    return withSource(input, flags, listener, async (source) => {
      const written = await encodeSource(source, output, flags, listener);
      return recordOf({ ...written, input, output, inputBytes: source.size() });
    });
  });

/** A new folder appears with all of its frames or not at all, like a file. */
async function writeWholeFolder(source: Source, folder: string, flags: DecodeFlags, listener: Listener) {
  if (await statOf(folder)) return writeFolder(source, folder, flags, listener);
  const draft = draftOf(folder);
  await about(folder, () => makeFolder(dirname(folder)));
  try {
    const written = await writeFolder(source, draft, flags, listener);
    await about(folder, () => rename(draft, folder));
    return written;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

/** The type of a still, or undefined for a sequence. It spares a resumed run the decoding of what it will skip. */
const stillType = (path: string): Promise<SampleType | undefined> =>
  withInput(path, async (input) => (isKeyframe(input.head) ? undefined : inspect(await input.bytes()).type));

export const decode = ({ job: { input, output: mirrored }, flags: given }: { job: Job; flags: DecodeFlags }) =>
  attempt(input, given.partial, async (listener) => {
    const name = decodedName(mirrored, given);
    const flags = { ...given, format: name.format };
    checkSinkFlags(flags);
    // What was a NumPy stack, and kept its extension, comes back as one.
    const isStack = name.format === 'npy' && extensionOf(withoutExtension(mirrored)) === '.npy';
    const isFolder = (type?: SampleType) => type === undefined && !isRawFormat(name.format) && !isStack;

    async function place(type?: SampleType): Promise<{ output: string; done: boolean }> {
      const output = isFolder(type) ? withoutExtension(mirrored) : decodedFile(name, flags.type ?? type ?? 'u8');
      if (isFolder(type) && (await namesFolder(withoutExtension(input)))) {
        const message = `${input}: the folder beside it would have the same output, ${output}; rename one`;
        throw new Failure(message, undefined, 'same-output');
      }
      return { output, done: !flags.force && (await statOf(output)) !== undefined };
    }

    const early = await stillType(input).then(place, () => undefined);
    if (early?.done) return { status: 'skipped', input, output: early.output };
    return withSource(input, { ...flags, edgelOnly: true }, listener, async (source) => {
      const frames = source.still ? [await onlyFrame(source)] : undefined;
      const type = frames && sampleTypeOf(frames[0].map.data);
      const { output, done } = early ?? (await place(type));
      if (done) return { status: 'skipped', input, output };
      const write = isFolder(type) ? writeWholeFolder : writeFile;
      const written = await write({ ...source, frames: frames ?? source.frames }, output, flags, listener);
      return recordOf({ ...written, input, output, inputBytes: source.size() });
    });
  });

/** The job's output is the file to check, and with `--against` its input is the original. */
export const verify = ({ job, flags }: { job: Job; flags: VerifyFlags }) =>
  attempt(job.output, flags.partial, async (listener) => {
    const original = flags.against && job.input;
    const { frames, errors } = await verifyFile({ path: job.output, original }, flags, listener);
    return { status: 'verified', input: job.output, original, frames, ...errors };
  });
