// Lays out the stages' working memory, and runs them over a frame.

import { Grid, gridHeight, gridStride, gridWidth } from '../../runtime/grid';
import { fillBytes, getI32, Pointer } from '../../runtime/mem';
import { cacheBytes, clearCache, openCache } from './bases';
import { BLOCK_BYTES, openBlocks } from './block';
import { DCT_BYTES, openDct } from './dct';
import { LEAF_BYTES, openLeaves } from './leaf';
import { openPredictor, PREDICTOR_BYTES } from './predict';
import { COUNTER_BYTES, openSyntax } from './syntax';
import { openTransform, TRANSFORM_BYTES } from './transform';
import { codeTrees, Job, JobField, TREE_BYTES } from './tree';

const BLOCK = DCT_BYTES;
const PREDICTOR = BLOCK + BLOCK_BYTES;
const TRANSFORM = PREDICTOR + PREDICTOR_BYTES;
const LEAF = TRANSFORM + TRANSFORM_BYTES;
const TREE = LEAF + LEAF_BYTES;
const COUNTERS = TREE + TREE_BYTES;
const CACHE = COUNTERS + ((COUNTER_BYTES + 15) & ~15);

export function workspaceBytes(): i32 {
  return CACHE + cacheBytes();
}

/** A workspace keeps the bases that it has found, for every pass over a frame. */
export function clearWorkspace(workspace: Pointer): void {
  fillBytes(workspace, 0, DCT_BYTES);
  clearCache(workspace + CACHE);
}

/** Codes a frame on the open stream. */
export function codeFrame(workspace: Pointer, job: Job, grid: Grid, step: f64): void {
  const decoded = getI32(job, JobField.decoded);
  fillBytes(workspace + COUNTERS, 0, COUNTER_BYTES);
  openDct(workspace);
  openBlocks(workspace + BLOCK, getI32(job, JobField.links), gridWidth(grid), gridHeight(grid), gridStride(grid));
  openPredictor(workspace + PREDICTOR, decoded);
  openTransform(workspace + TRANSFORM);
  openLeaves(workspace + LEAF, step);
  openSyntax(workspace + COUNTERS);
  openCache(workspace + CACHE);
  codeTrees(workspace + TREE, job);
}
