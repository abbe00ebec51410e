// What the benchmark codes: the corpus where it is found, rendered scenes otherwise, and tiny scenes for a quick run.

import { corpusList, corpusMap, hasCorpus } from '../../scripts/corpus.js';
import { asSensor, renderScene } from '../../src/scene/index.js';
import type { DepthMap, Samples } from '../../src/types.js';

export interface Size {
  width: number;
  height: number;
}

export interface NamedMap extends DepthMap {
  name: string;
}

/** x265 takes nothing under 64 pixels a side. */
const TINY: Size = { width: 96, height: 64 };

export const sizeOf = (width: number, height: number, quick: boolean): Size => (quick ? TINY : { width, height });

export const describeSize = ({ width, height }: Size): string => `${width}×${height}`;

export const usesCorpus = (quick: boolean): boolean => hasCorpus && !quick;

/** Samples without metadata, which the rivals would not store. */
const bare = ({ width, height, data }: DepthMap): DepthMap => ({ width, height, data });

export const renderedStill = (size: Size, seed?: number): DepthMap => bare(renderScene({ ...size, seed }).disparity);

export const renderedSensorFrame = (size: Size, seed = 1): DepthMap =>
  bare(asSensor(renderScene({ ...size, seed }).depth, seed));

function pick(names: string[], quick: boolean, render: (seed: number) => DepthMap): NamedMap[] {
  if (usesCorpus(quick)) return names.map((name) => ({ name, ...corpusMap(name) }));
  return names.slice(0, quick ? 1 : undefined).map((_, i) => ({ name: `rendered room ${i + 1}`, ...render(i + 1) }));
}

/** 8-bit maps without holes. */
export const stills = (quick: boolean): NamedMap[] =>
  pick(['stills/teddy.png', 'stills/art.png', 'stills/bowling1.png'], quick, (seed) =>
    renderedStill(sizeOf(640, 480, quick), seed),
  );

export const largeStill = (quick: boolean): NamedMap =>
  pick(['large/art-full.png'], quick, (seed) => renderedStill(sizeOf(1390, 1110, quick), seed))[0];

/** 16-bit frames with noise and holes. */
export const sensorFrames = (quick: boolean): NamedMap[] =>
  pick(
    ['kinect-tum', 'realsense-d435', 'azure-room'].map((camera) => `sensor/${camera}/000.png`),
    quick,
    (seed) => renderedSensorFrame(sizeOf(640, 480, quick), seed),
  );

export interface Clip {
  name: string;
  frames: DepthMap[];
}

export type Folder =
  | 'sensor'
  | 'recordings'
  | 'rendered'
  | 'network'
  | 'network-deep'
  | 'network-video'
  | 'stills'
  | 'stills-with-holes'
  | 'estimated'
  | 'float'
  | 'video';

type Scene = ReturnType<typeof renderScene>;

const inMillimeters = ({ depth }: Scene): DepthMap => ({
  ...depth,
  data: Uint16Array.from(depth.data, (meters) => Math.round(1000 * meters)),
});

/** What is coded in place of a folder when there is no corpus. Nothing stands in for a network's output. */
const STAND_INS: Partial<Record<Folder, { frames: number; mapOf(scene: Scene, time: number): DepthMap }>> = {
  sensor: { frames: 2, mapOf: ({ depth }, time) => asSensor(depth, time + 1) },
  recordings: { frames: 16, mapOf: ({ depth }, time) => asSensor(depth, time + 1) },
  rendered: { frames: 1, mapOf: inMillimeters },
  stills: { frames: 1, mapOf: ({ disparity }) => disparity },
  float: { frames: 1, mapOf: ({ depth }) => depth },
  video: { frames: 16, mapOf: ({ disparity }) => disparity },
};

const isMap = (name: string): boolean => /\.(png|pfm)$/.test(name);

/** Everything in a folder of the corpus, up to `most` frames of each. A still is a clip of one frame. */
export function clipsIn(folder: Folder, quick: boolean, most = Number.POSITIVE_INFINITY): Clip[] {
  if (usesCorpus(quick)) {
    const filesOf = (name: string) => (isMap(name) ? [name] : corpusList(name).filter(isMap).slice(0, most));
    const names = corpusList(folder).filter((name) => !name.endsWith('.json'));
    return names.map((name) => ({ name, frames: filesOf(name).map(corpusMap) }));
  }
  const standIn = STAND_INS[folder];
  if (!standIn) return [];
  const sceneAt = (time: number) => renderScene({ ...sizeOf(640, 480, quick), time, movingCamera: true });
  const length = Math.min(standIn.frames, quick ? 3 : most);
  const frames = Array.from({ length }, (_, time) => bare(standIn.mapOf(sceneAt(time), time)));
  return [{ name: 'a rendered scene', frames }];
}

/** 8-bit sequences. */
export const clips = (quick: boolean): Clip[] => clipsIn('video', quick);

export function describeClips(all: readonly Clip[]): string {
  const frames = all.reduce((sum, clip) => sum + clip.frames.length, 0);
  return frames > all.length ? `${frames} frames` : `${frames} ${frames === 1 ? 'map' : 'maps'}`;
}

/** Mirrored copies of a map, side by side: another size with the same detail for each pixel. */
export function tiled(map: DepthMap, { width, height }: Size): DepthMap {
  const mirror = (at: number, length: number) => Math.min(at % (2 * length), 2 * length - 1 - (at % (2 * length)));
  const data = new (map.data.constructor as new (length: number) => Samples)(width * height);
  for (let y = 0; y < height; y++) {
    const row = mirror(y, map.height) * map.width;
    for (let x = 0; x < width; x++) data[y * width + x] = map.data[row + mirror(x, map.width)];
  }
  return { width, height, data };
}
