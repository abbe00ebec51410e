import { upsampleDepth } from '../../index.js';
import type { UpsampleFlags } from '../commands/upsample.js';
import { readPhoto } from '../frames/color.js';
import { EDGEL_EXTENSION } from '../frames/formats.js';
import { onlyFrame, withSource } from '../frames/source.js';
import { inputName } from '../io/input.js';
import { extensionOf } from '../io/paths.js';
import { checkReport, report, terminalListener } from '../report.js';
import { exportSource } from './export.js';

export async function upsampleAction(input: string, flags: UpsampleFlags): Promise<void> {
  const { output, factor, baseline, force } = flags;
  checkReport(output, flags);
  const photo = (path?: string) => (path === undefined ? undefined : readPhoto(path, flags));
  const color = await readPhoto(flags.color, flags);
  const [left, right] = [await photo(flags.leftColor), await photo(flags.rightColor)];
  const listener = terminalListener(inputName(input), flags);
  await withSource(input, flags, listener, async (small) => {
    const map = upsampleDepth((await onlyFrame(small)).map, { color, left, right, factor, baseline });
    const isStream = extensionOf(output) === EDGEL_EXTENSION;
    const source = { ...small, still: true, frames: [{ map, number: 0, color: isStream ? undefined : () => color }] };
    if (!isStream) return exportSource(input, source, flags, listener);
    const written = await (await import('../coding/encode.js')).encodeSource(source, output, { force }, listener);
    await report({ ...written, input, output, inputBytes: small.size() }, flags);
  });
}
