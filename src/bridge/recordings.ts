// The recordings that Python has open. Each request says all that is needed to open its file again, so this is only a
// cache: Python may hold any number of recordings, and carry them to another process.

import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { type DepthMap, EdgelError, openSequence, type SequenceDecodeOptions, type SequenceReader } from '../index.js';

/** Each holds a descriptor. */
const MAX_OPEN = 64;
/** A reader that has been asked for single frames also keeps tens of megabytes of them. */
const MAX_SEEKING = 8;
/** How many loops over one recording can take turns without losing their places. */
const MAX_PASSES = 4;
/** A file ends in a checksum, and so does each packet. */
const FINGERPRINT_BYTES = 32;

/** A file as it was when Python opened it. One that has grown since still reads as it did then. */
export interface Snapshot {
  size: number;
  fingerprint: string;
}

export interface RecordingName {
  id: string;
  options: SequenceDecodeOptions;
  /** Absent when the file is first opened. */
  snapshot?: Snapshot;
}

function readAt(file: number, offset: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  for (let count = 1; count > 0 && filled < length; filled += count) {
    count = readSync(file, bytes, filled, length - filled, offset + filled);
  }
  return bytes.subarray(0, filled);
}

function snapshotOf(file: number, size = fstatSync(file).size): Snapshot {
  const length = Math.min(size, FINGERPRINT_BYTES);
  const offsets = [0, Math.floor((size - length) / 2), size - length];
  return { size, fingerprint: offsets.map((offset) => readAt(file, offset, length).toString('base64')).join('') };
}

function checkUnchanged(file: number, { size, fingerprint }: Snapshot): void {
  if (snapshotOf(file, size).fingerprint !== fingerprint) {
    throw new EdgelError('invalid-argument', 'The file has been rewritten since it was opened: open it again');
  }
}

/** Makes `key` the newest of a map's entries. If there are then more than `limit`, it gives the oldest one's key. */
function touch<Key, Value>(map: Map<Key, Value>, key: Key, value: Value, limit: number): Key | undefined {
  map.delete(key);
  map.set(key, value);
  return map.size > limit ? map.keys().next().value : undefined;
}

export class Recording {
  /** By the number of the frame that each gives next. */
  private readonly passes = new Map<number, AsyncIterator<DepthMap>>();

  constructor(
    readonly file: number,
    readonly snapshot: Snapshot,
    readonly reader: SequenceReader,
  ) {}

  /** A frame for a loop, which will ask for the one after it next. */
  async next(number: number): Promise<DepthMap> {
    const pass = this.passes.get(number) ?? this.reader.frames(number)[Symbol.asyncIterator]();
    this.passes.delete(number);
    const { value } = await pass.next();
    const oldest = touch(this.passes, number + 1, pass, MAX_PASSES);
    if (oldest !== undefined) this.passes.delete(oldest);
    return value;
  }
}

async function open(path: Uint8Array, { options, snapshot: expected }: RecordingName): Promise<Recording> {
  const file = openSync(Buffer.from(path), 'r');
  try {
    if (expected) checkUnchanged(file, expected);
    const snapshot = expected ?? snapshotOf(file);
    const read = (offset: number, length: number) => readAt(file, offset, length);
    return new Recording(file, snapshot, await openSequence({ size: snapshot.size, read }, options));
  } catch (error) {
    closeSync(file);
    throw error;
  }
}

const recordings = new Map<string, Recording>();
const seeking = new Map<string, Recording>();

export function closeRecording(id: string): void {
  const recording = recordings.get(id);
  if (recording) closeSync(recording.file);
  recordings.delete(id);
  seeking.delete(id);
}

export async function recordingAt(path: Uint8Array, name: RecordingName): Promise<Recording> {
  const known = recordings.get(name.id);
  if (known) checkUnchanged(known.file, known.snapshot);
  const recording = known ?? (await open(path, name));
  const oldest = touch(recordings, name.id, recording, MAX_OPEN);
  if (oldest) closeRecording(oldest);
  return recording;
}

export async function readerForSeeking(path: Uint8Array, name: RecordingName): Promise<SequenceReader> {
  const recording = await recordingAt(path, name);
  const oldest = touch(seeking, name.id, recording, MAX_SEEKING);
  if (oldest) closeRecording(oldest);
  return recording.reader;
}
