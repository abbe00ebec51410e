// One frame as a file of another program's format.

import { previewDepth, writeColor, writeDepth, writePly } from '../../formats/index.js';
import { depthToPoints } from '../../index.js';
import { sampleTypeOf } from '../../samples.js';
import type { ColorImage, DepthMap } from '../../types.js';
import { Failure } from '../failure.js';
import type { SinkFlags } from '../flags/groups.js';
import { defaultFormat, type Format } from './formats.js';
import type { Frame, Listener } from './types.js';
import { libraryWarnings } from './warnings.js';

export interface FileTask extends Pick<Frame, 'map' | 'camera'> {
  /** For a point cloud's colours. */
  photo?: ColorImage;
  flags: SinkFlags;
}

export const formatFor = (map: DepthMap, flags: SinkFlags): Format =>
  flags.format ?? defaultFormat(flags.type ?? sampleTypeOf(map.data));

function pointCloud({ map, photo, camera, flags: { baseline } }: FileTask): Uint8Array {
  if (photo && (photo.width !== map.width || photo.height !== map.height)) {
    throw new Failure(`it is ${map.width}×${map.height}, but the photo is ${photo.width}×${photo.height}`);
  }
  return writePly({ positions: depthToPoints(map, { camera, baseline }), colors: photo?.data });
}

export async function fileOf(task: FileTask, listener: Listener): Promise<Uint8Array> {
  const { map, flags } = task;
  const { scale, type, chroma, range } = flags;
  const format = formatFor(map, flags);
  if (format === 'ply') return pointCloud(task);
  if (format === 'preview') return writeColor(previewDepth(map, { range }));
  const options = { scale, type, onWarning: libraryWarnings(listener) };
  return format === 'yuv'
    ? writeDepth(map, 'raw', { ...options, chroma: chroma ?? '420' })
    : writeDepth(map, format, options);
}
