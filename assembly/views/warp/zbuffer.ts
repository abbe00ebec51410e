// Warps a source's depth into the target. Colours follow later, by sampling backwards.

import { copyBytes, getF32, getI32, setF32 } from '../../runtime/mem';
import { View } from './layout';
import { BOTTOM, BOX_NEARNESS, Boxes, LEFT, projectRow, RIGHT, TOP } from './project';
import { EMPTY, heightOf, MAX_NEARNESS, strideOf, warpedOf, widthOf } from './view';

export function warpNearness(source: View, target: View, boxes: Boxes): void {
  const warped = warpedOf(source);
  const stride = strideOf(target);
  const field = strideOf(source);
  for (let x = 0; x < stride; x++) setF32(warped, x, EMPTY);
  for (let y = 1; y < heightOf(target); y++) copyBytes(warped + 4 * y * stride, warped, 4 * stride);

  for (let y = 0; y < heightOf(source); y++) {
    projectRow(source, target, y, boxes);
    for (let x = 0, end = widthOf(source); x < end; x++) {
      const nearness = getF32(boxes, BOX_NEARNESS * field + x);
      if (!(abs(nearness) <= MAX_NEARNESS)) continue;
      const left = getI32(boxes, LEFT * field + x);
      const right = getI32(boxes, RIGHT * field + x);
      const lastRow = getI32(boxes, BOTTOM * field + x) * stride;
      for (let row = getI32(boxes, TOP * field + x) * stride; row <= lastRow; row += stride) {
        for (let pixel = row + left; pixel <= row + right; pixel++) {
          if (nearness > getF32(warped, pixel)) setF32(warped, pixel, nearness);
        }
      }
    }
  }
}
