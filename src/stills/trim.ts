import { checkBytes, checkNumber } from '../checks.js';
import { framedLength } from '../container/parts.js';
import { bodyRoom, type Payload, pictureLength, readPicture, writePicture } from '../container/picture.js';
import { EdgelError, invalidArgument } from '../errors.js';
import { REVISIONS } from '../methods/registry.js';
import type { Bytes } from '../types.js';

/**
 * Shortens a `wavelet` or `diffusion` stream to at most `maxBytes` without encoding it again. The result is whole,
 * with checksums of its own. Depth and colour lose the same share of their refinements.
 */
export function trim(bytes: Bytes, maxBytes: number): Uint8Array<ArrayBuffer> {
  checkNumber(maxBytes, 'maxBytes', 'a positive integer');
  const source = checkBytes(bytes);
  const { header, method, payload } = readPicture(source, REVISIONS, { maxPixels: Number.POSITIVE_INFINITY });
  if (!method.cutsAt)
    throw invalidArgument(`Only wavelet and diffusion streams can be trimmed, and this one is ${method.name}`);
  if (source.length <= maxBytes) return source.slice();

  const kept: Payload = { sections: payload.sections, color: payload.color?.subarray(0, 0) };
  const picture = { header, method, payload: kept };
  const least = pictureLength(picture);
  if (least > maxBytes) {
    throw new EdgelError(
      'target-unreachable',
      `This stream cannot be trimmed below ${least} bytes, and maxBytes is ${maxBytes}`,
    );
  }
  const colorShare = (payload.color?.length ?? 0) / (source.length - least);
  const depthLimit = maxBytes - Math.floor(colorShare * (maxBytes - least));
  kept.layers = [];
  for (const layer of payload.layers ?? []) {
    const room = bodyRoom(depthLimit - pictureLength(picture));
    if (layer.length <= room || (method.cutsAt === 'byte' && room > 0)) kept.layers.push(layer.subarray(0, room));
    if (layer.length > room) break;
  }
  kept.color = payload.color?.subarray(0, bodyRoom(maxBytes - pictureLength(picture) + framedLength(0)));
  return writePicture(picture);
}
