// ROS recordings as frames.

import { openRecording } from '../../formats/index.js';
import type { SourceFlags } from '../flags/groups.js';
import type { Input } from '../io/input.js';
import { numbered } from './range.js';
import type { Listener, Source } from './types.js';
import { libraryWarnings } from './warnings.js';

/** For an input that `isRecording` accepts. */
export async function recordingSource(
  _path: string,
  input: Input,
  { cameraTopic, maxPixels, topic, frames }: SourceFlags,
  listener: Listener,
): Promise<Source> {
  const options = { cameraTopic, maxPixels, onWarning: libraryWarnings(listener) };
  const recording = await openRecording(input.file ?? (await input.bytes()), options);
  return { still: false, frames: numbered(recording.frames(topic), frames), size: () => input.size };
}

/** Undefined unless the path is a bag's folder. */
export const bagSource = async (_path: string, _flags: SourceFlags, _listener: Listener): Promise<Source | undefined> =>
  undefined;
