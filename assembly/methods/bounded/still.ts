// Stops noise from costing bytes where a scene stands still. There a pixel keeps its last value while the bound allows.
// One that flickers between two cells of the quantiser moves to their border, where it can stay.

import { getI32, getU8, Pointer } from '../../runtime/mem';
import { roundToType, Size, setValue, valueAt } from '../exact/samples';
import { isMeasured, mayReplace, slackOf } from './bound';
import { latticePoint } from './lattice';

/** Tiles are judged one by one. Smaller ones follow moving objects more closely, and are misjudged more often. */
const TILE = 32;
const SURVEY_ROW_STEP = 3;
// Holding a moving surface costs more than it saves, so changes have to look like noise in three ways.
/** At most this share of them is larger than LARGE_CHANGE bounds. */
const MAX_LARGE_SHARE: f64 = 0.03;
const LARGE_CHANGE: f64 = 1.5;
/** Their sum is at most this share of the sum of their sizes. */
const MAX_DRIFT: f64 = 0.35;
/** Neighbours' changes differ by at least this share of their size. Independent noise gives 1.4. */
const MIN_ROUGHNESS: f64 = 0.7;

let size: Size = 0;
let width: i32 = 0;

function isStill(source: Pointer, lastSource: Pointer, corner: i32, columns: i32, rows: i32): bool {
  let compared: f64 = 0;
  let large: f64 = 0;
  let drift: f64 = 0;
  let magnitude: f64 = 0;
  let roughness: f64 = 0;
  for (let y = 0; y < rows; y += SURVEY_ROW_STEP) {
    let lastChange: f64 = 0;
    for (let i = corner + y * width, end = i + columns; i < end; i++) {
      const value = valueAt(source, size, i);
      const before = valueAt(lastSource, size, i);
      if (!isMeasured(value) || !isMeasured(before)) continue;
      const change = value - before;
      compared += 1;
      if (abs(change) > LARGE_CHANGE * slackOf(value)) {
        large += 1;
        continue;
      }
      drift += change;
      magnitude += abs(change);
      roughness += abs(change - lastChange);
      lastChange = change;
    }
  }
  return (
    large <= MAX_LARGE_SHARE * compared && abs(drift) <= MAX_DRIFT * magnitude && roughness >= MIN_ROUGHNESS * magnitude
  );
}

/** @inline */
function holdPixel(source: Pointer, lastOutput: Pointer, chosen: Pointer, output: Pointer, i: i32): void {
  const value = valueAt(source, size, i);
  const last = valueAt(lastOutput, size, i);
  if (!isMeasured(value) || !isMeasured(last)) return;
  let held = last;
  if (!mayReplace(value, last)) {
    const wasQuantized = size === 2 ? getU8(chosen, i32(last)) !== 0 : latticePoint(last, size) === last;
    if (!wasQuantized || abs(value - last) > LARGE_CHANGE * slackOf(value) + f64(i32(size === 2))) return;
    held = roundToType(0.5 * (last + valueAt(output, size, i)), size);
  }
  if (mayReplace(value, held)) setValue(output, size, i, held);
}

export enum HoldField {
  source,
  lastSource,
  lastOutput,
  /** For integers: marks the quantiser's values. */
  chosen,
  width,
  height,
  size,
}

/** `output` holds the quantised source. */
export function holdStillTiles(frames: Pointer, output: Pointer): void {
  const source = getI32(frames, HoldField.source);
  const lastSource = getI32(frames, HoldField.lastSource);
  const lastOutput = getI32(frames, HoldField.lastOutput);
  const chosen = getI32(frames, HoldField.chosen);
  const height = getI32(frames, HoldField.height);
  size = getI32(frames, HoldField.size);
  width = getI32(frames, HoldField.width);
  for (let top = 0; top < height; top += TILE) {
    for (let left = 0; left < width; left += TILE) {
      const corner = top * width + left;
      const columns = min(TILE, width - left);
      const rows = min(TILE, height - top);
      if (!isStill(source, lastSource, corner, columns, rows)) continue;
      for (let y = 0; y < rows; y++) {
        for (let x = 0; x < columns; x++) holdPixel(source, lastOutput, chosen, output, corner + y * width + x);
      }
    }
  }
}
