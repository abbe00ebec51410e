// What a TIFF page says besides its pixels.

import { quote } from '../errors.js';
import type { Reading } from '../reading.js';
import type { Page } from './directory.js';
import { TAG } from './tags.js';

/** They name the program, the date or the page, give a range or a print size, or say how to show the picture. */
const IDLE_TAGS = [255, 269, 280, 281, 282, 283, 296, 297, 301, 305, 306, 316, 318, 319, 340, 341, 34675];
const KNOWN_TAGS: readonly number[] = [...Object.values(TAG), ...IDLE_TAGS];
const MEANINGS: [what: string, tags: number[]][] = [
  ['its georeferencing', [33550, 33920, 33922, 34264, 34735, 34736, 34737, 50844]],
  ["GDAL's metadata, which may hold a scale, an offset or a unit", [42112]],
  ['its position', [286, 287]],
  ['its sub-images', [330]],
  ['its Exif, GPS or XMP data', [700, 34665, 34853]],
  ["ImageJ's labels and overlays", [50838, 50839]],
];
/** By the orientation's code, from 2: the corner that the first pixel belongs in, and whether rows are columns. */
const ORIENTATIONS = [
  'mirrored',
  'turned by 180°',
  'upside down',
  'transposed',
  'turned right',
  'transposed and turned',
  'turned left',
];
/** The lines of ImageJ's description that only count frames or set up its window. */
const IDLE_IMAGEJ_LINE = /^(ImageJ|images|slices|frames|hyperstack|mode|loop|min|max)=|^channels=1$|^$/;
/** What tifffile writes if it is given no metadata. */
const IDLE_DESCRIPTION = /^(\{(("shape": \[[\d, ]*\]|"truncated": true|"axes": "\w*")(, )?)+\})?\s*$/;

function accountForDescription(text: string, reading: Reading): void {
  if (text.startsWith('ImageJ=')) {
    reading.leaveOutNamed(
      'ImageJ setting',
      text.split('\n').filter((line) => !IDLE_IMAGEJ_LINE.test(line)),
    );
  } else if (!IDLE_DESCRIPTION.test(text)) {
    reading.leaveOut(`its description, ${quote(text)}`);
  }
}

export function accountForTags(page: Page, reading: Reading): void {
  const orientation = page.number('orientation', 1);
  if (orientation > 1) {
    const shown = ORIENTATIONS[orientation - 2] ?? 'in some other way';
    reading.leaveOut(`its orientation, which asks for it to be shown ${shown} (the rows stay as stored)`);
  }
  if (page.number('photometric', 1) === 0) reading.leaveOut('that 0 stands for white (the values stay as stored)');
  if (page.has('colorMap') && page.has('gdalNoData')) reading.leaveOut('which entry of its palette marks holes');
  accountForDescription(page.text('description'), reading);
  const others = page.tags.filter((tag) => !KNOWN_TAGS.includes(tag));
  for (const [what, tags] of MEANINGS) if (others.some((tag) => tags.includes(tag))) reading.leaveOut(what);
  reading.leaveOutNamed('tag', others.filter((tag) => !MEANINGS.some(([, tags]) => tags.includes(tag))).map(String));
}

/**
 * How many frames the description says that the file has. ImageJ and tifffile may write one directory for them all,
 * with the others' pixels behind the first's.
 */
export function describedFrames(page: Page, valuesInFrame: number): number {
  const text = page.text('description');
  if (text.startsWith('ImageJ=')) return Number(/^images=(\d{1,9})$/m.exec(text)?.[1] ?? 1) || 1;
  const shape = /"shape": \[([\d, ]+)\]/.exec(text)?.[1];
  const frames = (shape?.split(',').reduce((values, length) => values * Number(length), 1) ?? 0) / valuesInFrame;
  return text.includes('"truncated": true') && Number.isSafeInteger(frames) && frames > 0 ? frames : 1;
}
