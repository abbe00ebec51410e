// Opens recordings: MCAP files, ROS 2 bags in SQLite and ROS 1 bags.

import { checkBytes, mustBe } from '../../checks.js';
import { sourceOf } from '../../container/source.js';
import type { ByteSource, Bytes, DepthMap } from '../../types.js';
import { hasMagic } from '../cursor.js';
import { checkOptionalText, checkReadOptions } from '../options.js';
import { MAGICS, openLog } from './containers.js';
import { findDepthTopics, readFrames } from './frames.js';
import { chooseImages } from './topics.js';

/** One topic of a recording. */
export interface Topic {
  name: string;
  /** The message type, such as `sensor_msgs/msg/Image`. */
  type: string;
  /** How many messages it has. */
  messages: number;
  /** Whether it holds depth images, going by its name and its first good message. */
  isDepth: boolean;
}

/** The options of `openRecording`. */
export interface RecordingOptions {
  /** The CameraInfo topic. The default is the one beside the depth topic, or else one with the same `frame_id`. */
  cameraTopic?: string;
  /** Larger frames fail as `too-large` before anything is allocated. The default is 2^25. */
  maxPixels?: number;
  /**
   * Told of all that is left out: other topics, bad messages, a cut-off end, a lens's distortion. Without it, a bad
   * message is an error, after the last frame.
   */
  onWarning?: (message: string) => void;
}

/** An open recording. */
export interface Recording {
  topics: Topic[];
  /** A topic's frames, with timestamp, unit and camera. Without a topic, it takes the only depth topic or lists them. */
  frames(topic?: string): AsyncIterable<DepthMap>;
}

/** One file of a recording. */
export type RecordingSource = ByteSource | Blob | Bytes;

/** Whether a file that starts with these bytes is a ROS recording, or Zstandard, which may hold one. 16 are enough. */
export function isRecording(start: Bytes): boolean {
  return MAGICS.some((magic) => hasMagic(checkBytes(start, 'start'), magic));
}

/**
 * Opens an MCAP file, a `.db3` file or a ROS 1 bag, or the list of files that a recording was split into. It is read in
 * pieces, so its size does not matter, unless the whole file is compressed.
 */
export async function openRecording(
  source: RecordingSource | readonly RecordingSource[],
  options: RecordingOptions = {},
): Promise<Recording> {
  const files: ByteSource[] = (Array.isArray(source) ? source : [source]).map(sourceOf);
  mustBe(files.length > 0, 'source', 'a file or a list of at least one', source);
  checkReadOptions(options, ['cameraTopic', 'maxPixels', 'onWarning']);
  checkOptionalText(options.cameraTopic, 'options.cameraTopic');
  const log = await openLog(files, options);
  const reading = { log, maxPixels: options.maxPixels };
  const depths = await findDepthTopics(reading);
  return {
    topics: log.topics.map((topic) => {
      const { name, type, messages } = topic;
      return { name, type, messages, isDepth: depths.includes(topic) };
    }),
    async *frames(topic) {
      checkOptionalText(topic, 'topic');
      yield* readFrames(reading, chooseImages(log.topics, depths, topic), options);
    },
  };
}
