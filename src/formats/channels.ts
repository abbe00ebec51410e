// Which of a frame's channels hold the depth. The others are entered as left out.

import { invalidArgument } from '../errors.js';
import { quote, quoteAll, unsupported } from './errors.js';
import { PACKINGS, unpack } from './packing.js';
import { indexOfName, mustChoose, type Reading } from './reading.js';
import type { Picture } from './stack.js';
import { isSamePlane, mapOfPlane, type Plane, storedBytes } from './stored.js';

export const COLORS_NOT_DEPTH =
  'The file holds colours and not depth values: it is a photo, or a false-colour picture of depth';

/** `Z`, or as renderers name it in a layer: `ViewLayer.Depth.Z`, `depth.V`. A bare `Normal.Z` is not depth. */
const DEPTH_NAME = /^z$|(^|\.)depth(\.[vz])?$/i;
const ALPHA_NAME = /(^|\.)A$/;

function isOpaque(alpha: Plane): boolean {
  const opaque = alpha.type.startsWith('f') ? 1 : 256 ** storedBytes(alpha.type) - 1;
  return mapOfPlane(alpha).data.every((value) => value === opaque);
}

/** The wanted channel; or else the one named for depth, the only one, or the three of a picture that may be grey. */
function chooseChannels(names: readonly string[], wanted?: string): number[] {
  if (wanted !== undefined) {
    const index = indexOfName(names, wanted);
    return index < 0 ? mustChoose('channel', names, wanted) : [index];
  }
  const depths = names.filter((name) => DEPTH_NAME.test(name));
  const choices = depths.length > 0 ? depths : names.filter((name) => names.length === 1 || !ALPHA_NAME.test(name));
  if (choices.length === 1) return [names.indexOf(choices[0])];
  const layer = choices[0]?.slice(0, -1);
  const colors = [...'RGB'].map((color) => names.indexOf(layer + color));
  return choices.length !== 3 || colors.includes(-1) ? mustChoose('channel', names) : colors;
}

function greyOf([first, ...others]: Plane[], names: readonly string[]): Plane {
  if (others.every((other) => isSamePlane(first, other))) return first;
  const packed = `If depth is packed into the colours, say how with the packing option: ${PACKINGS.join(', ')}. `;
  const alpha = names.some((name) => ALPHA_NAME.test(name)) ? ', such as alpha,' : '';
  throw unsupported(
    `${COLORS_NOT_DEPTH}. ${first.type === 'u8' ? packed : ''}` +
      `If one channel${alpha} does hold depth, choose it with the channel option: ${quoteAll(names)}`,
  );
}

function leaveOutAlpha(name: string, alpha: Plane, reading: Reading): void {
  if (isOpaque(alpha)) return;
  const mayBePacked = alpha.type === 'u8' && !reading.options.packing;
  const remedy = `the channel option reads it${mayBePacked ? ', and the packing option depth that is packed into it' : ''}`;
  reading.leaveOut(`the alpha channel ${quote(name)}, which is not opaque (${remedy})`);
}

async function unpacked({ names, read }: Picture, reading: Reading): Promise<Plane | undefined> {
  const { packing } = reading.options;
  if (!packing) return undefined;
  if (reading.wanted !== undefined) throw invalidArgument('options.packing takes all channels, so none can be chosen');
  const { plane, alpha } = unpack(packing, await read(names.slice(0, 5).map((_, index) => index)));
  if (alpha) leaveOutAlpha(names[3], alpha, reading);
  return plane;
}

export async function depthOf(picture: Picture, reading: Reading): Promise<Plane> {
  const plane = await unpacked(picture, reading);
  if (plane) return plane;
  const { names } = picture;
  const chosen = chooseChannels(names, reading.wanted);
  const others = names.filter((_, index) => !chosen.includes(index));
  // An opaque alpha channel holds nothing, so where it alone is left, it is worth a look.
  const onlyAlpha = others.length === 1 && ALPHA_NAME.test(others[0]);
  const planes = await picture.read(onlyAlpha ? [...chosen, names.indexOf(others[0])] : chosen);
  const depth = greyOf(planes.slice(0, chosen.length), names);
  if (onlyAlpha) leaveOutAlpha(others[0], planes[chosen.length], reading);
  else reading.leaveOutNamed('channel', others);
  return depth;
}
