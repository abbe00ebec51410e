// COLMAP's cameras.txt: on each line a number, a model, the size, and the model's parameters.

import { damaged, quote, unsupported } from '../errors.js';
import { DISTORTION_NOTE, type Entry, FILE } from './entry.js';
import { matrixOf } from './matrices.js';
import { numbersOfText } from './numbers.js';

const LINE = /^\s*(\d+)[\s,;]+([A-Z][A-Z_]{2,})[\s,;]+(\d.*)$/;

/** How many focal lengths come before the principal point. The distortion follows it. */
const FOCAL_LENGTHS = new Map([
  ...['SIMPLE_PINHOLE', 'SIMPLE_RADIAL', 'RADIAL', 'SIMPLE_RADIAL_FISHEYE', 'RADIAL_FISHEYE'].map(
    (model) => [model, 1] as const,
  ),
  ...[
    'PINHOLE',
    'OPENCV',
    'FULL_OPENCV',
    'FOV',
    'OPENCV_FISHEYE',
    'THIN_PRISM_FISHEYE',
    'RAD_TAN_THIN_PRISM_FISHEYE',
  ].map((model) => [model, 2] as const),
]);

export const isColmap = (lines: string[]): boolean => lines.some((line) => LINE.test(line));

function entryOf([, name, model, parameters]: string[]): Entry {
  const focalLengths = FOCAL_LENGTHS.get(model);
  if (!focalLengths) throw unsupported(`The ${FILE} has COLMAP's camera model ${quote(model)}, which is not known`);
  const [width, height, ...numbers] = numbersOfText(parameters) ?? [];
  const [cx, cy, ...distortion] = numbers.slice(focalLengths);
  if (cy === undefined) throw damaged(FILE, `its camera ${name} lacks some of the numbers of ${model}`);
  return {
    name,
    // COLMAP has the centre of the first pixel at (0.5, 0.5), and edgel at (0, 0).
    intrinsics: matrixOf([numbers[0], numbers[focalLengths - 1], cx - 0.5, cy - 0.5]),
    size: { width, height },
    notes: model.includes('FISHEYE') || distortion.some(Boolean) ? [DISTORTION_NOTE] : [],
  };
}

/** Any title above the first camera is passed over. */
export function entriesOfColmap(lines: string[]): Entry[] {
  const first = lines.findIndex((line) => LINE.test(line));
  return lines.flatMap((line, i) => {
    const match = LINE.exec(line);
    if (!match && i > first && /\w/.test(line)) throw damaged(FILE, `line ${i + 1} is not one of COLMAP's cameras`);
    return match ? entryOf(match) : [];
  });
}
