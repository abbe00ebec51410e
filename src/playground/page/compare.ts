// The original beside the decoded map or its error: a wipe, zoom, contours and the values under the cursor.

import { CUT_EAST, CUT_SOUTH } from '../../../assembly/runtime/grid.js';
import { CONTOUR_COLOR, type Coded } from '../protocol.js';
import { byId, chosen, input, onKeys, setText } from './dom.js';
import { digits } from './units.js';
import { clamp, type Point, Viewport } from './viewport.js';

/** From this many CSS pixels a sample, contours are drawn on the cracks between samples. */
const CRACK_SCALE = 2.5;
/** How near the wipe a press must be to drag it, in CSS pixels. */
const GRIP = 14;
const ZOOM_STEP = 2;

const canvas = byId<HTMLCanvasElement>('compare');
const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
const wipe = input('wipe');
const viewport = new Viewport();

let coded: Coded | undefined;
/** The sample whose values are shown. */
let cursor: Point | undefined;
let drag: ((to: Point) => void) | undefined;

const wipeAt = () => (viewport.frame[0] * wipe.valueAsNumber) / 100;

function drawCracks(cuts: Uint8Array): void {
  const [width, height] = viewport.picture;
  const [left, top] = viewport.toPicture([0, 0]).map((at) => Math.max(0, Math.floor(at)));
  const [right, bottom] = viewport.toPicture(viewport.frame);
  pen.beginPath();
  for (let y = top; y < Math.min(bottom, height); y++) {
    for (let x = left; x < Math.min(right, width); x++) {
      if (cuts[y * width + x] & CUT_EAST) pen.rect(x + 1, y, 0, 1);
      if (cuts[y * width + x] & CUT_SOUTH) pen.rect(x, y + 1, 1, 0);
    }
  }
  pen.strokeStyle = `rgb(${CONTOUR_COLOR})`;
  pen.lineWidth = 1.5 / viewport.scale;
  pen.stroke();
}

function drawPictures({ pictures, contours }: Coded): void {
  pen.save();
  pen.translate(...viewport.toFrame([0, 0]));
  pen.scale(viewport.scale, viewport.scale);
  pen.imageSmoothingEnabled = viewport.scale < CRACK_SCALE;
  pen.drawImage(pictures.original, 0, 0);
  pen.beginPath();
  pen.rect(Math.max(0, viewport.toPicture([wipeAt(), 0])[0]), 0, ...viewport.picture);
  pen.clip();
  pen.drawImage(chosen('layer') === 'error' ? pictures.error : pictures.decoded, 0, 0);
  if (contours && pictures.contours && input('contours').checked) {
    // A second copy a little to the side keeps the lines from fading as the picture shrinks.
    const shifts = [0.5, 0.5 + 0.6 / viewport.scale];
    if (viewport.scale >= CRACK_SCALE) drawCracks(contours);
    else for (const shift of shifts) pen.drawImage(pictures.contours, shift, shift);
  }
  pen.restore();
}

function drawMarks(): void {
  pen.fillStyle = pen.strokeStyle = 'white';
  pen.fillRect(wipeAt() - 0.75, 0, 1.5, viewport.frame[1]);
  pen.beginPath();
  pen.roundRect(wipeAt() - 4, viewport.frame[1] / 2 - 16, 8, 32, 4);
  pen.fill();
  if (!cursor) return;
  const [x, y] = viewport.toFrame(cursor);
  pen.strokeRect(x - 2, y - 2, viewport.scale + 4, viewport.scale + 4);
}

function valuesAt([x, y]: Point, { original, decoded }: Coded): string {
  const [before, after] = [original, decoded].map(({ data, width }) => data[y * width + x]);
  const error = Number.isFinite(before) ? ` · error ${digits(after - before)}` : '';
  return `${x}, ${y} · original ${digits(before, 6)} · decoded ${digits(after, 6)}${error}`;
}

function draw(): void {
  if (!coded) return;
  viewport.frame = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = viewport.frame.map((side) => Math.round(side * devicePixelRatio));
  pen.scale(devicePixelRatio, devicePixelRatio);
  drawPictures(coded);
  drawMarks();
  // Until it is zoomed, a finger on the picture scrolls the page.
  canvas.style.touchAction = viewport.isZoomed ? 'none' : 'pan-y';
  const worst = digits(coded.quality?.largestError ?? 0);
  const errorScale = worst === '0' ? 'No error' : `Error: blue −${worst}, orange +${worst}`;
  setText('layer-name', chosen('layer') === 'error' ? errorScale : 'Decoded');
  byId('original-name').hidden = wipe.value === wipe.min;
  byId('layer-name').hidden = wipe.value === wipe.max;
  setText('values', cursor ? valuesAt(cursor, coded) : '');
}

export function showComparison(next: Coded): void {
  for (const picture of Object.values(coded?.pictures ?? {})) picture?.close();
  coded = next;
  const { width, height } = next.original;
  if (width !== viewport.picture[0] || height !== viewport.picture[1]) {
    viewport.picture = [width, height];
    viewport.magnify(0);
    cursor = undefined;
  }
  draw();
}

function zoom(factor: number, about = cursor && viewport.toFrame([cursor[0] + 0.5, cursor[1] + 0.5])): void {
  viewport.magnify(factor, about);
  draw();
}

function point({ offsetX, offsetY }: PointerEvent): void {
  drag?.([offsetX, offsetY]);
  const under = viewport.toPicture([offsetX, offsetY]).map(Math.floor) as Point;
  cursor = under.every((at, axis) => at >= 0 && at < viewport.picture[axis]) ? under : undefined;
  draw();
}

function dragWipe([x]: Point): void {
  wipe.valueAsNumber = (100 * x) / viewport.frame[0];
}

const stepCursor =
  (...step: Point) =>
  ({ shiftKey }: KeyboardEvent) => {
    const from = cursor ?? viewport.toPicture([viewport.frame[0] / 2, viewport.frame[1] / 2]).map(Math.floor);
    cursor = from.map((at, axis) =>
      clamp(at + step[axis] * (shiftKey ? 10 : 1), 0, viewport.picture[axis] - 1),
    ) as Point;
    viewport.reveal(cursor);
    draw();
  };

canvas.addEventListener('pointerdown', (event) => {
  const held = viewport.toPicture([event.offsetX, event.offsetY]);
  const pans = viewport.isZoomed && Math.abs(event.offsetX - wipeAt()) > GRIP;
  drag = pans ? (to) => viewport.pin(held, to) : dragWipe;
  canvas.setPointerCapture(event.pointerId);
  point(event);
});
canvas.addEventListener('pointermove', point);
canvas.addEventListener('lostpointercapture', () => {
  drag = undefined;
});
canvas.addEventListener('wheel', (event) => {
  if (event.deltaY > 0 && !viewport.isZoomed) return;
  event.preventDefault();
  zoom(ZOOM_STEP ** (-event.deltaY / 200), [event.offsetX, event.offsetY]);
});
onKeys(canvas, {
  ArrowLeft: stepCursor(-1, 0),
  ArrowRight: stepCursor(1, 0),
  ArrowUp: stepCursor(0, -1),
  ArrowDown: stepCursor(0, 1),
  '+': () => zoom(ZOOM_STEP),
  '=': () => zoom(ZOOM_STEP),
  '-': () => zoom(1 / ZOOM_STEP),
  0: () => zoom(0),
});
byId('zoom-in').addEventListener('click', () => zoom(ZOOM_STEP));
byId('zoom-out').addEventListener('click', () => zoom(1 / ZOOM_STEP));
for (const id of ['wipe', 'layer', 'contours']) byId(id).addEventListener('input', draw);
new ResizeObserver(draw).observe(canvas);
