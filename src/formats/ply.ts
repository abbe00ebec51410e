// PLY point clouds.

import { checkObject, mustBe } from '../checks.js';
import { arrayKind, bytesOf } from '../samples.js';
import { joinBytes, textBytes } from './cursor.js';

const POSITION = ['float x', 'float y', 'float z'];
const POSITION_BYTES = 12;
const COLOR = ['uchar red', 'uchar green', 'uchar blue'];

/**
 * Writes points as a binary PLY file. `positions` holds x, y and z for each, as `depthToPoints` gives them, and
 * `colors` holds RGBA or RGB. Points that are not finite, which is what holes become, are left out.
 */
export function writePly(points: {
  positions: Float32Array;
  colors?: Uint8Array | Uint8ClampedArray;
}): Uint8Array<ArrayBuffer> {
  checkObject(points, 'points');
  const { positions, colors } = points;
  const isTriples = arrayKind(positions) === 'Float32Array' && positions.length % 3 === 0;
  mustBe(isTriples, 'points.positions', 'a Float32Array of x, y and z', positions);
  const count = positions.length / 3;
  const channels = [3, 4].find((n) => colors?.byteLength === n * count && colors.length === n * count) ?? 0;
  mustBe(colors === undefined || channels > 0, 'points.colors', `bytes of RGBA or RGB for ${count} points`, colors);

  const coordinates = bytesOf(positions);
  const vertexBytes = POSITION_BYTES + (colors ? COLOR.length : 0);
  const vertices = new Uint8Array(vertexBytes * count);
  let end = 0;
  for (let point = 0; point < count; point++) {
    if (!Number.isFinite(positions[3 * point] + positions[3 * point + 1] + positions[3 * point + 2])) continue;
    for (let byte = 0; byte < POSITION_BYTES; byte++) vertices[end++] = coordinates[POSITION_BYTES * point + byte];
    for (let color = 0; colors && color < COLOR.length; color++) vertices[end++] = colors[channels * point + color];
  }
  const header = [
    'ply',
    'format binary_little_endian 1.0',
    `element vertex ${end / vertexBytes}`,
    ...[...POSITION, ...(colors ? COLOR : [])].map((property) => `property ${property}`),
    'end_header\n',
  ];
  return joinBytes([textBytes(header.join('\n')), vertices.subarray(0, end)]);
}
