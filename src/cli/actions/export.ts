// What `decode`, `convert` and `upsample` share: frames into other programs' formats.

import { basename, join, resolve } from 'node:path';
import { sampleTypeOf } from '../../samples.js';
import { usage } from '../failure.js';
import type { SinkFlags } from '../flags/groups.js';
import { isRawFormat } from '../frames/formats.js';
import { decodedFile, decodedName } from '../frames/naming.js';
import { writeFrames } from '../frames/sink.js';
import { onlyFrame } from '../frames/source.js';
import type { Listener, Source } from '../frames/types.js';
import { outputName } from '../io/output.js';
import { namesFolder, withoutExtension } from '../io/paths.js';
import { checkReport, noteLostMetadata, report } from '../report.js';

interface ExportFlags extends SinkFlags {
  /** Where `decode --color` will write next. */
  photoPath?: string;
}

export async function exportSource(
  input: string,
  given: Source,
  flags: ExportFlags,
  listener: Listener,
): Promise<void> {
  let { output = input === '-' ? '-' : undefined, format } = flags;
  let source = given;
  const name = decodedName(input, flags);
  if (source.still && (output === undefined || (await namesFolder(output)))) {
    if (input === '-') throw usage(`${output} is a folder; name a file for standard input`);
    const frame = await onlyFrame(source);
    const file = decodedFile(name, flags.type ?? sampleTypeOf(frame.map.data));
    output = output === undefined ? file : join(output, basename(file));
    format ??= name.format;
    source = { ...source, frames: [frame] };
  }
  output ??= isRawFormat(name.format) ? name.stem + name.extension : `${withoutExtension(input)}/`;
  if (flags.photoPath !== undefined && resolve(flags.photoPath) === resolve(output)) {
    throw usage(`--color needs an output of its own, but the map also goes to ${outputName(output)}`);
  }
  checkReport(output, flags);
  checkReport(flags.photoPath, flags);
  const written = await writeFrames(source, output, { ...flags, format }, listener);
  await report({ ...written, input, output, inputBytes: source.size() }, flags);
  noteLostMetadata(written, flags);
}
