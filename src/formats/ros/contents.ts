// From a topic's messages to what they hold. A bad message is an outcome, and not the end of the topic.

import { EdgelError } from '../../errors.js';
import { hasMagic } from '../cursor.js';
import { damaged } from '../errors.js';
import type { Log, LogTopic, Message } from './log.js';
import { type Contents, parsersOf, type Role } from './parsers.js';
import { unpackZstd, ZSTD_MAGIC } from './zstd.js';

const FILE = 'ROS message';

/** A topic is judged by its first good message, if that is among this many. A camera's first are often empty. */
export const PATIENCE = 100;

/** An open recording, and the limit on its frames. */
export interface Reading {
  log: Log;
  maxPixels?: number;
}

/** Gives an `EdgelError` in place of throwing it. */
export const outcomeOf = <Value>(work: Promise<Value>): Promise<Value | EdgelError> =>
  work.catch((error) => (error instanceof EdgelError ? error : Promise.reject(error)));

/** The topic must be one that `holding` gives for the role. */
export async function contentOf<Key extends Role>(
  role: Key,
  topic: LogTopic,
  { data }: Message,
  maxPixels?: number,
): Promise<Contents[Key]> {
  if (data instanceof EdgelError) throw data;
  if (data.length === 0) throw damaged(FILE, 'it is empty');
  // Only a bag's metadata.yaml says that its messages are compressed. But no message in CDR or Protobuf starts like this.
  const isPacked = topic.encoding !== 'ros1' && hasMagic(data, ZSTD_MAGIC);
  const parse = parsersOf(topic)?.[role] as (data: Uint8Array, encoding: string) => Contents[Key];
  return parse(isPacked ? await unpackZstd(data, FILE, maxPixels) : data, topic.encoding);
}

/** What `read` makes of the first message that it takes. The topic is looked up alone, so that an index can skip to it. */
export async function firstOf<Value>(
  log: Log,
  topic: LogTopic,
  read: (message: Message) => Promise<Value>,
): Promise<Value | undefined> {
  let tries = 0;
  for await (const message of log.messages([topic.name])) {
    const outcome = await outcomeOf(read(message));
    if (!(outcome instanceof EdgelError)) return outcome;
    if (++tries === Math.min(PATIENCE, topic.messages)) break;
  }
  return undefined;
}

export const firstContent = <Key extends Role>(role: Key, topic: LogTopic, { log, maxPixels }: Reading) =>
  firstOf(log, topic, (message) => contentOf(role, topic, message, maxPixels));
