// Stands in for a camera: three seconds of the project's sample, as an MP4 and as depth of another size. It needs ffmpeg.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { encodeSequence } from 'edgel';
import { renderScene } from '../../src/scene/index.js';

const FRAMES_A_SECOND = 10;

const scenes = (width, height) =>
  Array.from({ length: 3 * FRAMES_A_SECOND }, (_, i) => renderScene({ width, height, time: 3 * i }));

export function depthFile() {
  const frames = scenes(256, 192).map(({ depth }, i) => ({ ...depth, timestamp: BigInt((1e9 * i) / FRAMES_A_SECOND) }));
  return encodeSequence(frames, { maxError: 0.001, keyframeInterval: FRAMES_A_SECOND });
}

export function colorFile() {
  const input = Buffer.concat(scenes(320, 240).map(({ color }) => color.data));
  const flags = `-v error -f rawvideo -pix_fmt rgba -s 320x240 -r ${FRAMES_A_SECOND} -i - -pix_fmt yuv420p -crf 18`;
  const folder = mkdtempSync(join(tmpdir(), 'edgel-'));
  try {
    execFileSync('ffmpeg', [...flags.split(' '), join(folder, 'color.mp4')], { input });
    return readFileSync(join(folder, 'color.mp4'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
