// The graph of one block. The block is tiled with cells, a node is a linked part of a cell, and a piece is a linked set
// of nodes. Pieces are transformed apart, so nothing is ever mixed across a contour.

import { CUT_EAST, CUT_SOUTH, EAST, HOLE, isCut, isHole, LinkMask, SOUTH, stepX, stepY } from '../../runtime/grid';
import { fillBytes, getI32, getU8, Pointer, setI32, setU8 } from '../../runtime/mem';
import { pitchOf } from './eigen';
import { MAX_NODES, SIDE_BITS } from './format';

/** The largest block's side, which is also the pitch of arrays with an entry for each of a block's pixels. */
export const SIDE: i32 = 1 << SIDE_BITS;
export const NO_NODE: i32 = 255;
/** Each piece's nodes take consecutive slots, padded to whole vectors. */
export const MAX_SLOTS: i32 = 4 * MAX_NODES;

// The frame.
export let links: LinkMask = 0;
export let frameWidth: i32 = 0;
export let frameHeight: i32 = 0;
export let stride: i32 = 0;

// The current block, cut off at the frame's border.
export let left: i32 = 0;
export let top: i32 = 0;
export let width: i32 = 0;
export let height: i32 = 0;
/** The index of its first pixel. */
export let corner: i32 = 0;
export let cellBits: i32 = 0;
export let nodeCount: i32 = 0;
export let pieceCount: i32 = 0;

let memory: Pointer = 0;
// Bytes for each pixel, and for each pair of nodes; then i32s for each node, each piece and each slot.
const NODE_AT = 0;
const SHARED_LINKS = SIDE * SIDE;
const AREAS = SHARED_LINKS + MAX_NODES * MAX_NODES;
const PIECES = AREAS + 4 * MAX_NODES;
const SLOTS = PIECES + 4 * MAX_NODES;
const FIRST_SLOTS = SLOTS + 4 * MAX_NODES;
const SIZES = FIRST_SLOTS + 4 * MAX_NODES;
const PIECE_AREAS = SIZES + 4 * MAX_NODES;
const NODES = PIECE_AREAS + 4 * MAX_NODES;
const STACK = NODES + 4 * MAX_SLOTS;
/** The stack holds at most a cell of 16×16. */
export const BLOCK_BYTES: i32 = STACK + 4 * 256;

export function openBlocks(scratch: Pointer, linkMask: LinkMask, columns: i32, rows: i32, rowStride: i32): void {
  memory = scratch;
  links = linkMask;
  frameWidth = columns;
  frameHeight = rows;
  stride = rowStride;
}

/** @inline */
export function nodeAt(x: i32, y: i32): i32 {
  return getU8(memory + NODE_AT, (y << SIDE_BITS) + x);
}

/** @inline */
export function sharedLinks(node: i32, other: i32): i32 {
  return getU8(memory + SHARED_LINKS, node * MAX_NODES + other);
}

/** @inline */
export function areaOf(node: i32): i32 {
  return getI32(memory + AREAS, node);
}

/** @inline */
export function pieceOf(node: i32): i32 {
  return getI32(memory + PIECES, node);
}

/** @inline */
export function slotOf(node: i32): i32 {
  return getI32(memory + SLOTS, node);
}

/** @inline */
export function nodeIn(slot: i32): i32 {
  return getI32(memory + NODES, slot);
}

/** @inline */
export function firstSlotOf(piece: i32): i32 {
  return getI32(memory + FIRST_SLOTS, piece);
}

/** In nodes. @inline */
export function sizeOf(piece: i32): i32 {
  return getI32(memory + SIZES, piece);
}

/** In pixels. @inline */
export function pieceArea(piece: i32): i32 {
  return getI32(memory + PIECE_AREAS, piece);
}

export function selectBlock(x: i32, y: i32, side: i32): void {
  left = x;
  top = y;
  width = min(side, frameWidth - x);
  height = min(side, frameHeight - y);
  corner = y * stride + x;
}

/** Whether the block is a full square with no contour or hole inside it. */
export function isPlain(side: i32): bool {
  if (width < side || height < side) return false;
  for (let y = 0; y < side; y++) {
    const row = links + corner + y * stride;
    let cuts = getU8(row, side - 1) & ~CUT_EAST;
    for (let x = 0; x < side - 1; x++) cuts |= getU8(row, x);
    if ((cuts & (y < side - 1 ? HOLE | CUT_EAST | CUT_SOUTH : HOLE | CUT_EAST)) !== 0) return false;
  }
  return true;
}

/** Describes a plain block as one node, for a caller that needs no graph for it. */
export function makeOnePiece(): void {
  fillBytes(memory + NODE_AT, 0, SIDE * height);
  nodeCount = 1;
  setI32(memory + AREAS, 0, width * height);
  groupPieces();
}

/** Gives the pixels that are linked to (x, y) inside its cell to a new node. */
function growNode(startX: i32, startY: i32): void {
  const node = nodeCount++;
  let area = 0;
  let pending = 1;
  setI32(memory + STACK, 0, (startY << SIDE_BITS) + startX);
  setU8(memory + NODE_AT, (startY << SIDE_BITS) + startX, node);
  for (; pending > 0; area++) {
    const at = getI32(memory + STACK, --pending);
    const x = at & (SIDE - 1);
    const y = at >> SIDE_BITS;
    for (let direction = 0; direction < 4; direction++) {
      const nextX = x + stepX(direction);
      const nextY = y + stepY(direction);
      if (((nextX ^ x) | (nextY ^ y)) >> cellBits !== 0 || isCut(links, corner + y * stride + x, direction)) continue;
      if (nodeAt(nextX, nextY) !== NO_NODE) continue;
      setU8(memory + NODE_AT, (nextY << SIDE_BITS) + nextX, node);
      setI32(memory + STACK, pending++, (nextY << SIDE_BITS) + nextX);
    }
  }
  setI32(memory + AREAS, node, area);
}

/** @inline */
function joinNodes(node: i32, other: i32): void {
  const count = sharedLinks(node, other) + 1;
  setU8(memory + SHARED_LINKS, node * MAX_NODES + other, count);
  setU8(memory + SHARED_LINKS, other * MAX_NODES + node, count);
}

/** Numbers the pieces by their first nodes, and gives their nodes slots in rising order. */
function groupPieces(): void {
  fillBytes(memory + PIECES, 255, 4 * nodeCount);
  pieceCount = 0;
  for (let first = 0, slot = 0; first < nodeCount; first++) {
    if (pieceOf(first) >= 0) continue;
    const piece = pieceCount++;
    setI32(memory + PIECES, first, piece);
    setI32(memory + STACK, 0, first);
    for (let pending = 1; pending > 0; ) {
      const node = getI32(memory + STACK, --pending);
      for (let other = first + 1; other < nodeCount; other++) {
        if (sharedLinks(node, other) === 0 || pieceOf(other) >= 0) continue;
        setI32(memory + PIECES, other, piece);
        setI32(memory + STACK, pending++, other);
      }
    }
    let size = 0;
    let area = 0;
    for (let node = first; node < nodeCount; node++) {
      if (pieceOf(node) !== piece) continue;
      setI32(memory + SLOTS, node, slot + size);
      setI32(memory + NODES, slot + size++, node);
      area += areaOf(node);
    }
    setI32(memory + FIRST_SLOTS, piece, slot);
    setI32(memory + SIZES, piece, size);
    setI32(memory + PIECE_AREAS, piece, area);
    slot += pitchOf(size);
  }
}

/** Builds the block's graph on cells of 2^bits pixels a side. Returns false if that takes more than MAX_NODES. */
export function buildGraph(bits: i32): bool {
  cellBits = bits;
  nodeCount = 0;
  fillBytes(memory + NODE_AT, NO_NODE, SIDE * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (nodeAt(x, y) !== NO_NODE || isHole(links, corner + y * stride + x)) continue;
      if (nodeCount === MAX_NODES) return false;
      growNode(x, y);
    }
  }
  fillBytes(memory + SHARED_LINKS, 0, MAX_NODES * nodeCount);
  const cell = 1 << bits;
  for (let y = 0; y < height; y++) {
    for (let x = cell - 1; x + 1 < width; x += cell) {
      if (!isCut(links, corner + y * stride + x, EAST)) joinNodes(nodeAt(x, y), nodeAt(x + 1, y));
    }
  }
  for (let y = cell - 1; y + 1 < height; y += cell) {
    for (let x = 0; x < width; x++) {
      if (!isCut(links, corner + y * stride + x, SOUTH)) joinNodes(nodeAt(x, y), nodeAt(x, y + 1));
    }
  }
  groupPieces();
  return true;
}
