// Choosing among a recording's topics, by their types and names.

import { invalidArgument } from '../../errors.js';
import { damaged, quote, quoteAll, unsupported } from '../errors.js';
import type { LogTopic } from './log.js';
import { holding, parsersOf } from './parsers.js';
import { streamOf } from './realsense.js';

/** Far beyond what ROS allows. It bounds the time that matching names takes. */
const MAX_NAME_LENGTH = 1024;
/** What ROS puts after the namespace that an image and its camera info share. */
const LEAF = /[^/]*(\/(compressed\w*|zstd))?$/;
/** How many of the topics that are left out are named. */
const MAX_NAMED = 4;

/** ROS 1 tools record a name with or without its first slash, as it was typed. */
const absolute = (name: string): string => (name.startsWith('/') ? name : `/${name}`);

const named = (name: string, topics: readonly LogTopic[]): LogTopic | undefined =>
  topics.find((topic) => topic.name === name) ?? topics.find((topic) => absolute(topic.name) === absolute(name));

const namespaceOf = (name: string): string => streamOf(absolute(name)) ?? absolute(name).replace(LEAF, '');

const listOf = (kind: string, topics: readonly LogTopic[]): string | undefined =>
  topics.length > 0 ? `Its ${kind} are ${quoteAll(topics.map(({ name }) => name))}` : undefined;

/** One entry a name, in order. */
export function mergeTopics(topics: readonly LogTopic[]): LogTopic[] {
  const merged = new Map<string, LogTopic>();
  for (const topic of topics) {
    if (topic.name.length > MAX_NAME_LENGTH) throw damaged('recording', "a topic's name is too long");
    const earlier = merged.get(topic.name);
    merged.set(topic.name, earlier?.messages ? { ...earlier, messages: earlier.messages + topic.messages } : topic);
  }
  return [...merged.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The image topic of this name, or else the only depth topic. */
export function chooseImages(topics: readonly LogTopic[], depths: readonly LogTopic[], name?: string): LogTopic {
  if (name === undefined && depths.length === 1) return depths[0];
  const images = holding('image', topics);
  const chosen = name === undefined ? undefined : named(name, images);
  if (chosen) return chosen;
  const foreign = topics.find(
    (topic) => /Image$/.test(topic.type) && !parsersOf(topic) && named(name ?? topic.name, [topic]),
  );
  if (foreign && (name !== undefined || images.length === 0)) {
    const { type, encoding } = foreign;
    throw unsupported(
      `The images on ${quote(foreign.name)} are ${quote(type)} in ${quote(encoding)}, which cannot be read`,
    );
  }
  const count = depths.length > 0 ? 'several depth topics, so choose one' : 'no depth topic';
  const problem = name === undefined ? count : `no ROS images on the topic ${quote(name)}`;
  const choices = listOf('depth topics', depths) ?? listOf('image topics', images) ?? listOf('topics', topics);
  throw invalidArgument(`The recording has ${problem}. ${choices ?? 'It is empty'}`);
}

/** The camera topic of this name, or else all of them. */
export function chooseCameras(topics: readonly LogTopic[], name?: string): LogTopic[] {
  const cameras = holding('camera', topics);
  if (name === undefined) return cameras;
  const chosen = named(name, cameras);
  if (chosen) return [chosen];
  const choices = listOf('camera topics', cameras) ?? 'It has none at all';
  throw invalidArgument(`The recording has no camera info on the topic ${quote(name)}. ${choices}`);
}

/** Names the topics that are not read, images first. Undefined if there are none. */
export function describeOthers(topics: readonly LogTopic[], read: readonly string[]): string | undefined {
  const others = topics.filter(({ name, messages }) => messages > 0 && !read.includes(name));
  if (others.length === 0) return undefined;
  const shown = [...new Set([...holding('image', others), ...others])].slice(0, MAX_NAMED);
  const more = others.length > shown.length ? ` and ${others.length - shown.length} more` : '';
  const subject = others.length > 1 ? 'These topics are' : 'This topic is';
  return `${subject} left out: ${quoteAll(shown.map(({ name }) => name))}${more}`;
}

/** A topic's name, and the `frame_id` of its messages. */
interface Origin {
  name: string;
  frame: string;
}

/** How surely a camera topic describes an image topic. At 0, it does not. */
export function kinship(image: Origin, camera: Origin): number {
  const name = absolute(image.name);
  const namespace = namespaceOf(camera.name);
  const bothHaveFrames = image.frame !== '' && camera.frame !== '';
  const signs = [
    !bothHaveFrames && name.startsWith(namespace),
    bothHaveFrames && image.frame === camera.frame,
    namespace === namespaceOf(name),
    namespace === `${name}/`,
  ];
  // Each sign outweighs all those before it.
  return signs.reduce((sum, isTrue, i) => sum + (isTrue ? 2 ** i : 0), 0);
}
