// ROS 2 bags in SQLite: a table of topics, and a table of messages.

import { cutShort, damaged, unsupported } from '../errors.js';
import type { Log, LogTopic, Message, Warn } from './log.js';
import { parsersOf } from './parsers.js';
import type { CheckedSource } from './source.js';
import { Database } from './sqlite.js';

export const SQLITE_MAGIC = 'SQLite format 3';

/** About what a topic or an entry takes in memory. */
const ENTRY_BYTES = 128;

/** Where to find a message. */
interface Entry {
  id: number;
  topic: string;
  time: bigint;
  length: number;
}

const inOrderOfRecording = (a: Entry, b: Entry): number => Number(a.time - b.time) || a.id - b.id;

/** A view or a computed column would run the file's own SQL, which need never end. */
async function checkTables(database: Database): Promise<void> {
  const isPlain = `SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?1 AND rootpage > 0
    AND sql LIKE 'CREATE TABLE%' AND NOT EXISTS (SELECT 1 FROM pragma_table_xinfo(?1) WHERE hidden)`;
  for (const table of ['topics', 'messages']) {
    if (await database.row(isPlain, [table])) continue;
    throw unsupported(`The file is an SQLite database, but not a ROS 2 bag: it has no plain table of ${table}`);
  }
}

/** Counts all messages, and lists those that can be read. No message's data is touched. */
async function readIndex(database: Database, source: CheckedSource) {
  const topics = new Map<unknown, { topic: LogTopic; entries?: Entry[] }>();
  let [held, strays] = [0, 0];
  const hold = () => source.checkLength(++held * ENTRY_BYTES);
  await checkTables(database);
  await database.scan('topics', 'id, name, type, serialization_format', ([, id, name, type, encoding]) => {
    hold();
    const topic = { name: String(name), type: String(type), encoding: String(encoding), messages: 0 };
    topics.set(id, { topic, entries: parsersOf(topic) && [] });
  });
  let damage: unknown;
  try {
    await database.scan('messages', 'topic_id, timestamp, length(data)', ([id, topicId, time, length]) => {
      const { topic, entries } = topics.get(topicId) ?? {};
      if (topic) topic.messages++;
      else strays++;
      if (!topic || !entries) return;
      hold();
      entries.push({ id: Number(id), topic: topic.name, time: BigInt(time as number), length: Number(length) });
    });
  } catch (error) {
    // The messages before the damage can still be read.
    if (!source.isDamage(error) || held === topics.size) throw error;
    damage = error;
  }
  return { topics: [...topics.values()], strays, damage };
}

async function readMessage(database: Database, source: CheckedSource, entry: Entry): Promise<Message> {
  const { id, topic, time, length } = entry;
  try {
    source.checkLength(length);
    if (length > source.size) throw cutShort(source.file);
    // Each page of a long value starts with a pointer to the next, which is under 1% of it.
    const [data] = (await database.row('SELECT data FROM messages WHERE rowid = ?', [id], 1.01 * length + 1)) ?? [];
    if (!(data instanceof Uint8Array)) throw damaged(source.file, 'a message is not binary data');
    return { topic, time, data };
  } catch (error) {
    return { topic, time, data: source.blame(error) };
  }
}

async function* readMessages(source: CheckedSource, entries: readonly Entry[]): AsyncGenerator<Message> {
  const database = await Database.open(source);
  try {
    for (const entry of entries) yield await readMessage(database, source, entry);
  } finally {
    database.close();
  }
}

export async function openDb3(source: CheckedSource, onWarning?: Warn): Promise<Log> {
  const database = await Database.open(source);
  const { topics, strays, damage } = await readIndex(database, source).finally(() => database.close());
  if (database.isCutShort) onWarning?.(`The ${source.file} is cut short. The messages that are whole are read`);
  if (strays > 0) onWarning?.(`The ${source.file} has ${strays} messages of no topic, which are left out`);

  async function* messages(names: readonly string[]): AsyncGenerator<Message> {
    const wanted = topics.flatMap(({ topic, entries = [] }) => (names.includes(topic.name) ? entries : []));
    if (wanted.length > 0) yield* readMessages(source, wanted.sort(inOrderOfRecording));
    if (damage && !(database.isCutShort && onWarning)) throw damage;
  }
  return { topics: topics.map(({ topic }) => topic), messages };
}
