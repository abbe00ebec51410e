// From the files of a recording, in whichever container, to one log.

import { sourceOf } from '../../container/source.js';
import { EdgelError } from '../../errors.js';
import type { ByteSource } from '../../types.js';
import { hasMagic } from '../cursor.js';
import { checkInflatedSize, unsupported } from '../errors.js';
import { BAG_MAGIC, openBag } from './bag.js';
import { openDb3, SQLITE_MAGIC } from './db3.js';
import type { Log, Message, Warn } from './log.js';
import { MCAP_MAGIC, openMcap } from './mcap.js';
import type { RecordingOptions } from './recording.js';
import { CheckedSource } from './source.js';
import { mergeTopics } from './topics.js';
import { unpackZstd, ZSTD_MAGIC } from './zstd.js';

interface Container {
  magic: string;
  /** What to call it in an error. */
  file: string;
  open(source: CheckedSource, onWarning?: Warn): Promise<Log>;
}

const CONTAINERS: Container[] = [
  { magic: MCAP_MAGIC, file: 'MCAP file', open: openMcap },
  { magic: SQLITE_MAGIC, file: 'SQLite bag', open: openDb3 },
  { magic: BAG_MAGIC, file: 'ROS bag', open: openBag },
];

export const MAGICS = [...CONTAINERS.map(({ magic }) => magic), ZSTD_MAGIC];

const MAGIC_BYTES = 16;
const PACKED = 'compressed recording';

/** A file's log, whose damage is given as an `EdgelError`. Any other error is the caller's own, and is thrown. */
interface Part {
  topics: Log['topics'];
  messages(topics: readonly string[]): AsyncGenerator<Message, EdgelError | undefined>;
}

const startOf = (bytes: ByteSource): Promise<Uint8Array> =>
  new CheckedSource(bytes, 'recording').read(0, Math.min(MAGIC_BYTES, bytes.size));

async function openPart(bytes: ByteSource, { maxPixels, onWarning }: RecordingOptions): Promise<Part | EdgelError> {
  const start = await startOf(bytes);
  const container = CONTAINERS.find(({ magic }) => hasMagic(start, magic));
  if (!container) return unsupported('The file is neither an MCAP file, a ROS 2 bag in SQLite nor a ROS 1 bag');
  const source = new CheckedSource(bytes, container.file, maxPixels);
  const log = await container.open(source, onWarning).catch((error) => source.blame(error));
  if (log instanceof EdgelError) return log;
  return {
    topics: log.topics,
    async *messages(topics) {
      try {
        yield* log.messages(topics);
        return undefined;
      } catch (error) {
        return source.blame(error);
      }
    },
  };
}

/** Zstandard cannot be read from the middle, so such files are unpacked. Together they keep to the limit of one chunk. */
function unpacker(maxPixels?: number): (file: ByteSource) => Promise<ByteSource> {
  let held = 0;
  return async (file) => {
    if (!hasMagic(await startOf(file), ZSTD_MAGIC)) return file;
    checkInflatedSize(PACKED, held + file.size, maxPixels);
    const packed = await new CheckedSource(file, PACKED, maxPixels).read(0, file.size);
    const plain = sourceOf(await unpackZstd(packed, PACKED, maxPixels));
    held += plain.size;
    return plain;
  };
}

/** The files follow each other. Damage in one of them does not hide the later ones: it is thrown after the last. */
export async function openLog(files: readonly ByteSource[], options: RecordingOptions): Promise<Log> {
  const placed = (message: string, i: number) =>
    files.length > 1 ? `${message} (file ${i + 1} of ${files.length})` : message;
  const placedError = (cause: EdgelError, i: number) =>
    files.length > 1 ? new EdgelError(cause.code, placed(cause.message, i), { cause }) : cause;
  const parts: (Part | EdgelError)[] = [];
  const [unpack, tell] = [unpacker(options.maxPixels), options.onWarning];
  for (const [i, file] of files.entries()) {
    const onWarning = tell && ((message: string) => tell(placed(message, i)));
    parts.push(await openPart(await unpack(file), { ...options, onWarning }));
  }
  if (parts.every((part) => part instanceof EdgelError)) throw placedError(parts[0], 0);
  return {
    topics: mergeTopics(parts.flatMap((part) => (part instanceof EdgelError ? [] : part.topics))),
    async *messages(topics) {
      const faults: EdgelError[] = [];
      for (const [i, part] of parts.entries()) {
        const fault = part instanceof EdgelError ? part : yield* part.messages(topics);
        if (fault) faults.push(placedError(fault, i));
      }
      for (const { message } of faults.slice(1)) tell?.(message);
      if (faults.length > 0) throw faults[0];
    },
  };
}
