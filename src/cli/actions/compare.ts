import { previewDepth, writeColor } from '../../formats/index.js';
import { combine, type Difference, difference, psnr, rmsError } from '../../measure/difference.js';
import { validity } from '../../measure/validity.js';
import { sampleTypeOf } from '../../samples.js';
import type { ColorImage, DepthMap } from '../../types.js';
import { metadataChanges } from '../coding/metadata.js';
import { inSampleUnits } from '../coding/options.js';
import { farValueWarning } from '../coding/peak-warning.js';
import type { CompareFlags } from '../commands/compare.js';
import { Failure, usage } from '../failure.js';
import { withSource } from '../frames/source.js';
import type { Frame, Source } from '../frames/types.js';
import { inputName } from '../io/input.js';
import { checkPictureOutput, print, writeOutput } from '../io/output.js';
import { frameCounter } from '../progress.js';
import { terminalListener } from '../report.js';
import { counted, grouped, inUnits, jsonLine, rounded, shapeOf, table } from '../words.js';

const CHANGED_HOLE = [255, 0, 0];

type Pair = [original: DepthMap, copy: DepthMap];

/** A PNG cannot say what its holes or its unit are, so each map takes what it lacks from the other. */
function reconciled(original: DepthMap, copy: DepthMap): Pair {
  if (original.width !== copy.width || original.height !== copy.height) {
    throw new Failure(`it is ${shapeOf(copy)}, but the original is ${shapeOf(original)}`);
  }
  const { invalid: ofCopy = sampleTypeOf(original.data) === 'u8' ? null : 0 } = copy;
  const { invalid = ofCopy, metersPerUnit = copy.metersPerUnit } = original;
  return [
    { ...original, invalid, metersPerUnit },
    { ...copy, invalid: copy.invalid === undefined ? invalid : copy.invalid },
  ];
}

/** Frames with equal numbers. With `partial`, those that the copy has lost are passed over. */
async function* pairs(originals: Source, copies: Source, partial?: boolean): AsyncGenerator<Pair> {
  const rest = (async function* () {
    yield* copies.frames;
  })();
  const next = async () => (await rest.next()).value as Frame | undefined;
  let copy = await next();
  for await (const { map, number } of originals.frames) {
    while (partial && copy && copy.number < number) copy = await next();
    if (copy?.number === number) {
      yield [map, copy.map];
      copy = await next();
    } else if (!partial) {
      throw new Failure(`it lacks frame ${number} of the original; --partial compares the frames that both have`);
    }
  }
  if (copy && !partial) throw new Failure(`its frame ${copy.number} is not in the original; --partial passes over it`);
}

/** From indigo for no error to yellow for the largest. Holes are black, and those that changed are red. */
function errorPicture([original, copy]: Pair, largest: number): ColorImage {
  const [wasValid, isValid] = [validity(original), validity(copy)];
  const data = Float64Array.from(original.data, (sample, i) =>
    wasValid(sample) && isValid(copy.data[i]) ? Math.abs(copy.data[i] - sample) : Number.NaN,
  );
  const { width, height } = original;
  const picture = previewDepth({ width, height, data, invalid: null }, { range: [0, Math.min(largest, 1e308)] });
  for (let i = 0; i < data.length; i++) {
    if (wasValid(original.data[i]) !== isValid(copy.data[i])) picture.data.set(CHANGED_HOLE, 4 * i);
  }
  return picture;
}

export async function compareAction(originalPath: string, copyPath: string, flags: CompareFlags): Promise<void> {
  const { errorMap } = flags;
  if (errorMap === '-') throw usage('--error-map needs a file, since the figures go to standard output');
  if (errorMap !== undefined) await checkPictureOutput(errorMap, flags);
  const listener = terminalListener(inputName(originalPath), flags);

  const changes = new Set<string>();
  const { frames, total, worst } = await withSource(originalPath, flags, listener, (originals) =>
    withSource(copyPath, flags, listener, async (copies) => {
      let sum: { frames: number; total: Difference; worst: { pair: Pair; found: Difference } } | undefined;
      const progress = frameCounter(originals.count, flags);
      for await (const read of pairs(originals, copies, flags.partial)) {
        for (const change of metadataChanges(...read)) changes.add(change);
        progress();
        const pair = reconciled(...read);
        const found = difference(...pair);
        const worst = sum && badness(sum.worst.found) >= badness(found) ? sum.worst : { pair, found };
        sum = { frames: (sum?.frames ?? 0) + 1, total: sum ? combine(sum.total, found) : found, worst };
      }
      if (!sum) throw new Failure('it has no frame in common with the original');
      return sum;
    }),
  );

  const [original] = worst.pair;
  const peak = inSampleUnits(flags.peak, '--peak', original) ?? total.peak;
  const warning = flags.peak === undefined && total.squaredError > 0 && farValueWarning(original);
  if (warning) listener.warn(warning);
  if (errorMap !== undefined)
    await writeOutput(errorMap, await writeColor(errorPicture(worst.pair, total.maxError)), flags);

  const { identical, samples, maxError, holesChanged } = total;
  const figures = { identical, psnr: psnr(total, peak), peak, maxError, rmsError: rmsError(total), holesChanged };
  if (flags.json) return print(jsonLine({ ...figures, samples, frames, metadataChanges: [...changes] }));
  await print(
    table([
      ['identical', identical ? `${changes.size > 0 ? 'the samples are' : 'yes'}, bit for bit` : 'no'],
      ['PSNR', total.squaredError > 0 && `${figures.psnr.toFixed(2)} dB, at a peak of ${rounded(peak, 6)}`],
      ['largest error', inUnits(maxError, original)],
      ['RMS error', inUnits(figures.rmsError, original)],
      ['holes changed', grouped(holesChanged)],
      ['metadata', [...changes].join(', ')],
      ['compared', `${counted(samples, 'valid sample')}${frames > 1 ? ` in ${counted(frames, 'frame')}` : ''}`],
    ]),
  );
}

/** The error picture shows the frame with the largest error, or failing that, one whose holes changed. */
const badness = ({ maxError, holesChanged }: Difference): number => maxError || (holesChanged > 0 ? 0 : -1);
