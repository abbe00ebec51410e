import { Plane } from '../../runtime/grid';
import { Pointer } from '../../runtime/mem';
import { describeSpan, openRow } from './features';

/** Writes a plane's features, in rows that are `pitch` bytes apart. `setSensitivity` comes first. */
export function describe(plane: Plane, width: i32, height: i32, stride: i32, features: Pointer, pitch: i32): void {
  for (let y = 0; y < height; y++) {
    openRow(plane, y, width, height, stride);
    describeSpan(features + y * pitch, 0, width);
  }
}
