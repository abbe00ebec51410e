// MCAP files: by their index, or from start to end where they have none, as when the recorder was killed.

import type { Channel, DecompressHandlers, McapIndexedReader, Schema, TypedMcapRecord } from '@mcap/core';
import { expandLz4 } from '../compression/lz4.js';
import { loadZstd } from '../compression/zstd.js';
import type { Log, LogTopic, Message, Warn } from './log.js';
import type { CheckedSource } from './source.js';

export const MCAP_MAGIC = '\x89MCAP';

/** How much of a file without an index is read at a time. */
const SCAN_BYTES = 2 ** 20;
/** Going on after each takes a pass over the index. */
const MAX_DAMAGED_CHUNKS = 100;

function topicsOf(
  channels: ReadonlyMap<number, Channel>,
  schemas: ReadonlyMap<number, Schema>,
  counts: ReadonlyMap<number, number | bigint>,
): LogTopic[] {
  return [...channels.values()].map(({ id, topic, schemaId, messageEncoding }) => ({
    name: topic,
    type: schemas.get(schemaId)?.name ?? '',
    encoding: messageEncoding,
    messages: Number(counts.get(id) ?? 0),
  }));
}

/** Reading goes on after a damaged chunk, and the first damage is thrown at the end. */
async function* indexedMessages(
  reader: McapIndexedReader,
  source: CheckedSource,
  topics: readonly string[],
): AsyncGenerator<Message> {
  const faults: unknown[] = [];
  for (let startTime: bigint | undefined = 0n; startTime !== undefined && faults.length < MAX_DAMAGED_CHUNKS; ) {
    let reached: bigint = startTime;
    try {
      for await (const { channelId, logTime, data } of reader.readMessages({ topics, startTime })) {
        reached = logTime > reached ? logTime : reached;
        yield { topic: reader.channelsById.get(channelId)?.topic ?? '', time: logTime, data };
      }
      break;
    } catch (error) {
      if (!source.isDamage(error)) throw error;
      faults.push(error);
      const at = BigInt(source.lastOffset);
      const end = reader.chunkIndexes.find(
        ({ chunkStartOffset: start, chunkLength, messageIndexLength }) =>
          start <= at && at < start + chunkLength + messageIndexLength,
      )?.messageEndTime;
      startTime = end === undefined ? undefined : (end > reached ? end : reached) + 1n;
    }
  }
  if (faults.length > 0) throw faults[0];
}

/** Each part of the index is optional, and the package silently skips the messages that it does not cover. */
function indexedLog(reader: McapIndexedReader, source: CheckedSource): Log | undefined {
  const { channelsById, schemasById, chunkIndexes, statistics } = reader;
  const isWhole =
    chunkIndexes.length > 0 &&
    chunkIndexes.every((chunk) => chunk.messageIndexOffsets.size > 0 || chunk.messageEndTime === 0n) &&
    chunkIndexes.some((chunk) => chunk.messageIndexOffsets.size > 0) &&
    statistics?.channelMessageCounts.size &&
    [...statistics.channelMessageCounts.keys()].every((id) => channelsById.has(id)) &&
    [...channelsById.values()].every(({ schemaId }) => schemaId === 0 || schemasById.has(schemaId));
  if (!isWhole) return undefined;
  return {
    topics: topicsOf(channelsById, schemasById, statistics.channelMessageCounts),
    messages: (topics) => indexedMessages(reader, source, topics),
  };
}

/** The records up to the end of the data. The index, which follows, is not needed. */
async function* scan(source: CheckedSource, decompressHandlers: DecompressHandlers): AsyncGenerator<TypedMcapRecord> {
  const reader = new (await import('@mcap/core')).McapStreamReader({ decompressHandlers });
  for (let at = 0; at < source.size && !reader.done(); at += SCAN_BYTES) {
    source.checkLength(reader.bytesRemaining());
    reader.append(await source.read(at, Math.min(SCAN_BYTES, source.size - at)));
    for (let record = reader.nextRecord(); record; record = reader.nextRecord()) {
      yield record;
      if (record.type === 'DataEnd') return;
    }
  }
}

async function scannedLog(
  source: CheckedSource,
  decompressHandlers: DecompressHandlers,
  onWarning?: Warn,
): Promise<Log> {
  const channels = new Map<number, Channel>();
  const schemas = new Map<number, Schema>();
  const counts = new Map<number, number>();
  try {
    let hasEnd = false;
    for await (const record of scan(source, decompressHandlers)) {
      if (record.type === 'Channel') channels.set(record.id, record);
      if (record.type === 'Schema') schemas.set(record.id, record);
      if (record.type === 'Message') counts.set(record.channelId, (counts.get(record.channelId) ?? 0) + 1);
      hasEnd = record.type === 'DataEnd';
    }
    if (!hasEnd) onWarning?.('The MCAP file is cut short. The messages in its whole chunks are read');
  } catch (error) {
    // The messages before the damage can still be read, and reading on will meet it again.
    if (!source.isDamage(error) || counts.size === 0) throw error;
  }
  async function* messages(topics: readonly string[]): AsyncGenerator<Message> {
    for await (const record of scan(source, decompressHandlers)) {
      if (record.type !== 'Message') continue;
      const topic = channels.get(record.channelId)?.topic ?? '';
      if (topics.includes(topic)) yield { topic, time: record.logTime, data: record.data };
    }
  }
  return { topics: topicsOf(channels, schemas, counts), messages };
}

export async function openMcap(source: CheckedSource, onWarning?: Warn): Promise<Log> {
  const { McapIndexedReader } = await import('@mcap/core');
  const decompressHandlers = {
    lz4: source.checked((packed, size) => expandLz4(packed, size, source.file)),
    zstd: source.checked(await loadZstd(source.file)),
  };
  const readable = {
    size: async () => BigInt(source.size),
    read: (offset: bigint, length: bigint) => source.read(Number(offset), Number(length)),
  };
  const indexed = await McapIndexedReader.Initialize({ readable, decompressHandlers }).then(
    (reader) => indexedLog(reader, source),
    (error) => {
      if (!source.isDamage(error)) throw error;
    },
  );
  return indexed ?? scannedLog(source, decompressHandlers, onWarning);
}
