// From a recording's messages to depth frames with their time, unit and camera.

import { EdgelError } from '../../errors.js';
import type { DepthMap } from '../../types.js';
import { damaged, quote } from '../errors.js';
import { findCompanions } from './companions.js';
import { contentOf, firstOf, outcomeOf, PATIENCE, type Reading } from './contents.js';
import { isDepthImage, mapOfImage } from './images.js';
import type { LogTopic, Message, Warn } from './log.js';
import { holding } from './parsers.js';
import { isFrameMetadata, unitOfFloat32 } from './realsense.js';
import type { RecordingOptions } from './recording.js';
import { describeOthers } from './topics.js';

/** Skipped messages are told of one by one up to this many, and then counted. */
const MAX_TOLD = 3;

export async function findDepthTopics({ log, maxPixels }: Reading): Promise<LogTopic[]> {
  const depths: LogTopic[] = [];
  for (const topic of holding('image', log.topics)) {
    const judge = async (message: Message) =>
      isDepthImage(await contentOf('image', topic, message, maxPixels), topic.name, maxPixels);
    if (await firstOf(log, topic, judge)) depths.push(topic);
  }
  return depths;
}

/** The RealSense SDK logs a frame's metadata after the frame, at the same time. This lets it go first. */
async function* withImagesLast(messages: AsyncIterable<Message>, images: string): AsyncGenerator<Message> {
  let held: Message[] = [];
  try {
    for await (const message of messages) {
      if (message.topic === images || message.time !== held[0]?.time) yield* held.splice(0);
      if (message.topic === images) held = [message];
      else yield message;
    }
  } catch (error) {
    yield* held;
    throw error;
  }
  yield* held;
}

/** Keeps account of the messages that give no frame. */
class Skipped {
  private readonly first: EdgelError[] = [];
  private count = 0;

  constructor(
    private readonly topic: LogTopic,
    private readonly onWarning?: Warn,
  ) {}

  /** `seen` counts the topic's messages before this one. */
  add(cause: EdgelError, seen: number): void {
    const error = new EdgelError(cause.code, `${cause.message} (frame ${seen} of ${quote(this.topic.name)})`, {
      cause,
    });
    const isAllBad = this.count++ === seen;
    if (this.first.length < MAX_TOLD) this.first.push(error);
    // Colour, or frames over the limit, are a property of the topic and no accident.
    if (isAllBad && this.count >= PATIENCE && ['unsupported', 'too-large'].includes(cause.code)) throw error;
  }

  /** With no frame, or with no one to tell, the first fault is an error. */
  settle(seen: number): void {
    const { first, count, onWarning } = this;
    if (count === 0) return;
    if (count === seen || !onWarning) throw first[0];
    for (const { message } of first) onWarning(`${message}, so that frame is skipped`);
    if (count > first.length)
      onWarning(`In all, ${count} of the ${seen} frames on ${quote(this.topic.name)} are skipped`);
  }
}

/** What is wrong with one frame is usually wrong with all. */
function tellingOnce(onWarning?: Warn): Warn {
  const told = new Set<string>();
  return (message) => {
    if (!told.has(message)) onWarning?.(message);
    told.add(message);
  };
}

export async function* readFrames(
  reading: Reading,
  topic: LogTopic,
  { cameraTopic, onWarning }: RecordingOptions,
): AsyncGenerator<DepthMap> {
  const { log, maxPixels } = reading;
  const warn = tellingOnce(onWarning);
  const companions = await findCompanions(topic, reading, { cameraTopic, warn });
  const topics = [topic.name, ...companions.topics];
  const others = describeOthers(log.topics, topics);

  async function frameOf(message: Message): Promise<DepthMap> {
    const image = await contentOf('image', topic, message, maxPixels);
    const map = await mapOfImage(image, topic.name, { maxPixels, onWarning: warn });
    const frame = { ...map, timestamp: image.stamp || BigInt.asIntN(64, message.time) };
    return companions.describe(frame, unitOfFloat32('depthUnits' in image ? image.depthUnits : undefined));
  }

  const messages = log.messages(topics);
  const skipped = new Skipped(topic, onWarning);
  let seen = 0;
  try {
    for await (const message of topics.some(isFrameMetadata) ? withImagesLast(messages, topic.name) : messages) {
      if (message.topic !== topic.name) {
        await companions.hear(message);
        continue;
      }
      const frame = await outcomeOf(frameOf(message));
      if (frame instanceof EdgelError) {
        skipped.add(frame, seen++);
        continue;
      }
      seen++;
      if (others) warn(`Only ${quote(topic.name)} is read. ${others}`);
      yield frame;
    }
  } finally {
    // Also when the caller stops early, or the container's damage does.
    skipped.settle(seen);
  }
  if (seen < topic.messages) {
    throw damaged('recording', `its index promises ${topic.messages} frames, but only ${seen} were found`);
  }
}
