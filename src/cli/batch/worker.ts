// One thread of a batch. It reads, codes and writes its files itself, so no samples cross between threads.

import { rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { inspect, isKeyframe, type SampleType } from '../../index.js';
import { serve } from '../../pool/serve.js';
import { sampleTypeOf } from '../../samples.js';
import { encodeSource, verifyFile } from '../coding/encode.js';
import type { DecodeFlags } from '../commands/decode.js';
import type { EncodeFlags } from '../commands/encode.js';
import { about, Failure, naming } from '../failure.js';
import { isRawFormat } from '../frames/formats.js';
import { decodedFile, decodedName } from '../frames/naming.js';
import { checkSinkFlags, writeFile, writeFolder } from '../frames/sink.js';
import { onlyFrame, withSource } from '../frames/source.js';
import type { Listener, Source } from '../frames/types.js';
import { limitGarbage } from '../garbage.js';
import { withInput } from '../io/input.js';
import { forgetOriginals } from '../io/originals.js';
import { draftOf, makeFolder } from '../io/output.js';
import { namesFolder, statOf, withoutExtension } from '../io/paths.js';
import { listenerFor, recordOf } from '../report.js';
import type { Job } from './plan.js';
import { failedRecord, type JobRecord } from './record.js';

/** A damaged input gets no output, short of `--partial`: a later run would take that for finished work. */
async function attempt(input: string, partial: boolean | undefined, work: (listener: Listener) => Promise<JobRecord>) {
  const warnings: string[] = [];
  const onDamage = (message: string, file: string) => {
    if (!partial) throw naming(file, new Failure(`${message}; --partial takes what is left`, undefined, 'corrupt'));
    warnings.push(`${file}: ${message}`);
  };
  const listener = listenerFor(input, (message) => warnings.push(message), onDamage);
  const record = await work(listener).catch((error) => failedRecord(input, error));
  forgetOriginals();
  limitGarbage();
  return warnings.length > 0 ? { ...record, warnings } : record;
}

const encode = ({ job: { input, output }, flags }: { job: Job; flags: EncodeFlags }) =>
  attempt(input, flags.partial, async (listener) => {
    if (!flags.force && (await statOf(output))?.isFile()) {
      const verify = (source: Source) => verifyFile(source, output, flags, listener);
      if (flags.verify) await withSource(input, flags, listener, verify);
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

const decode = ({ job: { input, output: mirrored }, flags: given }: { job: Job; flags: DecodeFlags }) =>
  attempt(input, given.partial, async (listener) => {
    const name = decodedName(mirrored, given);
    const flags = { ...given, format: name.format };
    checkSinkFlags(flags);
    const isFolder = (type?: SampleType) => type === undefined && !isRawFormat(name.format);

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

serve({ encode, decode });
