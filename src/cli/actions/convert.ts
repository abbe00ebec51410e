import { inspect, trim } from '../../index.js';
import type { ConvertFlags } from '../commands/convert.js';
import { usage } from '../failure.js';
import { flagOf } from '../flags/terms.js';
import { readPhoto } from '../frames/color.js';
import { EDGEL_EXTENSION, formatOfPath } from '../frames/formats.js';
import { onlyFrame, withSource } from '../frames/source.js';
import { inputName, withInput } from '../io/input.js';
import { checkOutput, writeOutput } from '../io/output.js';
import { extensionOf } from '../io/paths.js';
import { announce, checkReport, terminalListener } from '../report.js';
import { size } from '../words.js';
import { exportSource } from './export.js';

async function trimFile(input: string, maxBytes: number, flags: ConvertFlags): Promise<void> {
  const { output } = flags;
  const other = Object.keys(flags).find((flag) => !['output', 'bytes', 'force', 'quiet', 'json'].includes(flag));
  if (other) throw usage(`--bytes only shortens a stream, so it cannot go with ${flagOf(other)}`);
  if (formatOfPath(output)) throw usage(`--bytes writes an ${EDGEL_EXTENSION} file, which ${output} is not`);
  checkReport(output, flags);
  await checkOutput(output, flags);
  await withInput(input, async (file) => {
    const bytes = await file.bytes();
    if (inspect(bytes).keyframes)
      throw usage('--bytes shortens a single map; for a sequence, use edgel encode --bytes');
    const length = await writeOutput(output, trim(bytes, maxBytes), flags);
    const outcome = { input, output, frames: 1, inputBytes: bytes.length, bytes: length };
    await announce(outcome, flags, [size(length), `from ${size(bytes.length)}`]);
  });
}

export async function convertAction(input: string, flags: ConvertFlags): Promise<void> {
  if (flags.bytes !== undefined) return trimFile(input, flags.bytes, flags);
  if (extensionOf(flags.output) === EDGEL_EXTENSION) {
    const other = ['format', 'scale', 'type', 'chroma', 'range', 'baseline', 'color'].find((flag) => flag in flags);
    if (other) throw usage(`--${other} does not apply here: convert writes ${EDGEL_EXTENSION} files losslessly`);
    return (await import('./encode.js')).encodeAction(input, flags);
  }
  if (flags.color !== undefined && (flags.format ?? formatOfPath(flags.output)) !== 'ply') {
    throw usage('--color is for a PLY point cloud');
  }
  const photo = flags.color === undefined ? undefined : await readPhoto(flags.color, flags);
  const listener = terminalListener(inputName(input), flags);
  await withSource(input, flags, listener, async (source) => {
    const frames = photo
      ? [{ ...(await onlyFrame(source, 'pick one with --frames')), color: () => photo }]
      : source.frames;
    await exportSource(input, { ...source, frames }, flags, listener);
  });
}
