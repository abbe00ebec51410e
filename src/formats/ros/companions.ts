// The topics that say what a topic's frames mean: its camera info, and the RealSense SDK's unit.

import { EdgelError } from '../../errors.js';
import type { DepthMap } from '../../types.js';
import { quote } from '../errors.js';
import { contentOf, firstContent, outcomeOf, type Reading } from './contents.js';
import { lensOf } from './lens.js';
import type { LogTopic, Message, Warn } from './log.js';
import { type Contents, holding } from './parsers.js';
import { givesUnitOf, isFrameMetadata, streamOf } from './realsense.js';
import { chooseCameras, kinship } from './topics.js';

/** `latest` starts as the topic's first message, which also serves the frames that were recorded before it. */
interface Companion<Key extends 'camera' | 'unit'> {
  role: Key;
  topic: LogTopic;
  latest: Contents[Key];
}

async function findCamera(images: LogTopic, reading: Reading, warn: Warn, cameraTopic?: string) {
  const cameras = chooseCameras(reading.log.topics, cameraTopic);
  if (cameras.length === 0) return undefined;
  const origin = { name: images.name, frame: (await firstContent('image', images, reading))?.frame ?? '' };
  let best: (Companion<'camera'> & { rank: number }) | undefined;
  for (const topic of cameras) {
    const latest = await firstContent('camera', topic, reading);
    if (!latest) continue;
    const rank = cameraTopic === undefined ? kinship(origin, { name: topic.name, frame: latest.frame }) : 1;
    if (rank > (best?.rank ?? 0)) best = { role: 'camera', topic, latest, rank };
  }
  if (!best) warn(`No readable camera info belongs to ${quote(images.name)}, so no camera is kept`);
  return best;
}

/** A frame's own metadata goes before its sensor's option. */
async function findUnits(images: LogTopic, reading: Reading): Promise<Companion<'unit'>[]> {
  const units: Companion<'unit'>[] = [];
  for (const topic of holding('unit', reading.log.topics).filter(({ name }) => givesUnitOf(name, images.name))) {
    units.push({ role: 'unit', topic, latest: await firstContent('unit', topic, reading) });
  }
  return units.sort((a, b) => Number(isFrameMetadata(b.topic.name)) - Number(isFrameMetadata(a.topic.name)));
}

export interface Companions {
  topics: string[];
  /** Takes note of a message on one of these topics. */
  hear(message: Message): Promise<void>;
  /** The frame with what has been heard so far. `ownUnit` is one that came in the frame's own message. */
  describe(frame: DepthMap, ownUnit?: number): DepthMap;
}

export async function findCompanions(
  images: LogTopic,
  reading: Reading,
  { cameraTopic, warn }: { cameraTopic?: string; warn: Warn },
): Promise<Companions> {
  const units = await findUnits(images, reading);
  const lens = await findCamera(images, reading, warn, cameraTopic);
  const all: Companion<'camera' | 'unit'>[] = lens ? [lens, ...units] : units;

  function withUnit(frame: DepthMap, ownUnit?: number): DepthMap {
    if (!(frame.metersPerUnit && frame.data instanceof Uint16Array)) return frame;
    const metersPerUnit = ownUnit ?? units.find(({ latest }) => latest)?.latest;
    if (metersPerUnit) return { ...frame, metersPerUnit };
    if (streamOf(images.name)) warn("The sensor's depth unit is not in the recording, so it is taken to be 1 mm");
    return frame;
  }
  function withCamera(frame: DepthMap): DepthMap {
    if (!lens) return frame;
    const { camera, doubt } = lensOf(lens.latest, frame, images.name);
    if (doubt) warn(`${quote(lens.topic.name)} ${doubt}`);
    return camera ? { ...frame, camera } : frame;
  }
  return {
    topics: all.map(({ topic }) => topic.name),
    async hear(message) {
      for (const companion of all.filter(({ topic }) => topic.name === message.topic)) {
        const content = await outcomeOf(contentOf(companion.role, companion.topic, message, reading.maxPixels));
        if (content instanceof EdgelError) warn(`A bad message on ${quote(message.topic)} is skipped`);
        else companion.latest = content ?? companion.latest;
      }
    },
    describe: (frame, ownUnit) => withCamera(withUnit(frame, ownUnit)),
  };
}
