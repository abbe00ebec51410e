// The playground's worker. All reading, coding and per-pixel work happens here.

import { previewDepth } from '../../formats/index.js';
import { synthesizeView } from '../../index.js';
import { farValues } from '../../measure/far-values.js';
import { survey } from '../../measure/survey.js';
import { sampleTypeOf } from '../../samples.js';
import type { ColorImage, DepthMap } from '../../types.js';
import type { Cloud, Coded, Coding, Opened, Recipe, Reply, Request, Subject } from '../protocol.js';
import { type FrameCoder, frameCoder, type Outcome, wholeStream } from './coder.js';
import { asDisparity, cloudOf, depthScale } from './geometry.js';
import { decodePhoto, jpegOfSize } from './photo-codecs.js';
import { bitmapOf, contourPicture, errorPicture } from './pictures.js';
import { openSource, withPhotoApart } from './source.js';
import { curve, time } from './studies.js';

const SKY_WARNING =
  'Some samples lie far beyond the rest, like a rendered sky, so PSNR says little here. ' +
  'Cap the error, or give their value as the hole value under "Reading options".';

/** Set by `open`. The first frame fixes the colours and the scale, so that playback does not flicker. */
let scene: {
  code: FrameCoder;
  photo?: ColorImage;
  falseColor(map: DepthMap): ColorImage;
  depthOf(value: number): number;
};
/** The frame that was coded last; the uncoded first frame until then. */
let shown: Pick<Outcome, 'original' | 'decoded' | 'bytes'>;

async function open(request: Recipe, previous?: Recipe): Promise<Opened> {
  const warnings = new Set<string>();
  const recipe = await withPhotoApart(request, previous);
  const source = await openSource(recipe, (message) => warnings.add(message));
  const { name, frames, photo, stored } = source;
  const first = await source.frame(0);
  const samples = survey(first);
  const range: Opened['range'] = [samples.low, samples.high];
  if (farValues(first)) warnings.add(SKY_WARNING);
  const falseColor = (map: DepthMap) => previewDepth(map, { range });
  scene = { code: frameCoder(source), photo, falseColor, depthOf: depthScale(first, samples, recipe.meaning) };
  shown = { original: first, decoded: first, bytes: first.data.byteLength };
  const type = sampleTypeOf(first.data);
  return {
    recipe,
    name,
    frames,
    first,
    type,
    range,
    hasPhoto: !!photo,
    storedAs: stored?.method,
    warnings: [...warnings],
  };
}

async function code(number: number, coding: Coding): Promise<Coded> {
  const outcome = await scene.code(number, coding);
  const { original, decoded, quality, contours } = outcome;
  shown = outcome;
  const pictures = {
    original: await bitmapOf(scene.falseColor(original)),
    decoded: await bitmapOf(scene.falseColor(decoded)),
    error: await bitmapOf(errorPicture(original, decoded, quality?.largestError ?? 0)),
    contours: contours && (await bitmapOf(contourPicture(original, contours))),
  };
  return { ...outcome, pictures };
}

async function cloud(subject: Subject): Promise<Cloud> {
  const { original, bytes } = shown;
  const colors = scene.photo ?? scene.falseColor(original);
  if (subject !== 'jpeg') return cloudOf(shown[subject], colors, scene.depthOf);
  const file = await jpegOfSize(original, bytes);
  return { ...cloudOf(await decodePhoto(file, original), colors, scene.depthOf), bytes: file.size };
}

function view(position: number): Promise<ImageBitmap> {
  const left = { color: scene.photo as ColorImage, depth: asDisparity(shown.decoded, scene.depthOf) };
  return bitmapOf(synthesizeView({ left, position }));
}

const tasks = {
  open,
  code,
  cloud,
  view,
  curve,
  time,
  wholeStream: async (recipe: Recipe, coding: Coding) => wholeStream(await openSource(recipe), coding),
};

export type Tasks = typeof tasks;

const reply: (message: Reply) => void = postMessage;

addEventListener('message', async ({ data: { id, task, args } }: MessageEvent<Request>) => {
  try {
    reply({ id, value: await Reflect.apply(tasks[task as keyof Tasks], undefined, args) });
  } catch (error) {
    reply({ id, error: (error as Error).message });
  }
});
