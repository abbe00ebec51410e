// The files of a recording as sources. A bag may have thousands, or be too large to unpack at once, so few are open.

import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasMagic } from '../../formats/cursor.js';
import { isRecording } from '../../formats/index.js';
import { withWriteAheadLog } from '../../formats/ros/wal.js';
import { ZSTD_MAGIC } from '../../formats/ros/zstd.js';
import type { ByteSource } from '../../types.js';
import { about, Failure } from '../failure.js';
import { protect } from '../io/originals.js';
import { statOf } from '../io/paths.js';
import type { Listener } from './types.js';

const MAX_OPEN = 16;
/** Unpacked files are dropped to stay under this, short of the one in use. They are unpacked again when needed. */
const MAX_UNPACKED_BYTES = 2 ** 31;
const PIECE_BYTES = 2 ** 16;

interface OpenFile {
  handle: FileHandle;
  size: number;
  isUnpacked: boolean;
}

/** Fewer bytes than asked for means that the file ends. */
async function readAt(handle: FileHandle, offset: number, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  let filled = 0;
  for (let bytesRead = 1; filled < length && bytesRead > 0; filled += bytesRead) {
    ({ bytesRead } = await handle.read(bytes, filled, length - filled, offset + filled));
  }
  return bytes.subarray(0, filled);
}

/** Ends early, and returns false, where the data is cut short or damaged. */
async function unpackInto(output: FileHandle, input: FileHandle): Promise<boolean> {
  const decoder = new (await import('zstddec/stream')).ZSTDDecoder();
  await decoder.init();
  // The decoder pulls its input synchronously, at most one piece for each step, so one is always kept ready.
  let ready: Uint8Array | undefined;
  let [offset, idleSteps, isFirst] = [0, 0, true];
  function* pieces(): Generator<Uint8Array> {
    while (ready?.length) {
      const piece = ready;
      [ready, idleSteps] = [undefined, 0];
      yield piece;
    }
  }
  const blocks = decoder.decodeStreaming(pieces());
  // On damage the decoder gives empty blocks for ever. Short of that, each empty block uses up some input.
  while (idleSteps <= PIECE_BYTES) {
    if (!ready) {
      ready = await readAt(input, offset, PIECE_BYTES);
      offset += ready.length;
    }
    let block: IteratorResult<Uint8Array>;
    try {
      block = blocks.next();
    } catch {
      return false;
    }
    if (block.done) return true;
    if (block.value.length === 0) {
      idleSteps++;
      continue;
    }
    if (isFirst && !isRecording(block.value)) {
      throw new Failure('it is compressed with Zstandard, and is no ROS recording; unpack it with zstd -d');
    }
    isFirst = false;
    await about(`the temporary folder ${tmpdir()} (TMPDIR sets it)`, () => output.appendFile(block.value));
  }
  return false;
}

/** It has no name, so nothing is left behind however the command ends. */
async function temporaryFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `edgel-${randomUUID()}`);
  const handle = await about(`the temporary folder ${tmpdir()} (TMPDIR sets it)`, () => open(path, 'ax+', 0o600));
  await rm(path);
  return handle;
}

export class BagFiles {
  /** The bytes on disk of all files so far. */
  size = 0;
  /** The one that was used last comes last. */
  private readonly files = new Map<string, OpenFile>();
  private readonly damaged = new Set<string>();

  constructor(private readonly listener: Listener) {}

  /** The file's contents, unpacked, and with what its write-ahead log holds. */
  async add(path: string): Promise<ByteSource> {
    const [source, log] = [await this.sourceOf(path), `${path}-wal`];
    return (await statOf(log))?.size ? withWriteAheadLog(source, await this.sourceOf(log)) : source;
  }

  async close(): Promise<void> {
    for (const { handle } of this.files.values()) await handle.close();
    this.files.clear();
  }

  private async sourceOf(path: string): Promise<ByteSource> {
    await protect(path);
    this.size += (await statOf(path))?.size ?? 0;
    const { size } = await this.use(path);
    return { size, read: async (offset, length) => readAt((await this.use(path)).handle, offset, length) };
  }

  private async use(path: string): Promise<OpenFile> {
    if (!this.files.has(path)) await this.makeRoom();
    const file = this.files.get(path) ?? (await about(path, () => this.open(path)));
    this.files.delete(path);
    this.files.set(path, file);
    return file;
  }

  private async makeRoom(): Promise<void> {
    for (const [path, { handle }] of this.files) {
      const unpacked = [...this.files.values()].reduce((sum, file) => sum + (file.isUnpacked ? file.size : 0), 0);
      if (this.files.size < MAX_OPEN && unpacked < MAX_UNPACKED_BYTES) return;
      this.files.delete(path);
      await handle.close();
    }
  }

  private async open(path: string): Promise<OpenFile> {
    const handles = [await open(path)];
    try {
      const isUnpacked = hasMagic(await readAt(handles[0], 0, ZSTD_MAGIC.length), ZSTD_MAGIC);
      if (isUnpacked) {
        handles.unshift(await temporaryFile());
        if (!(await unpackInto(handles[0], handles[1]))) this.tellOfDamage(path);
      }
      const { size } = await handles[0].stat();
      return { handle: handles.shift() as FileHandle, size, isUnpacked };
    } finally {
      for (const handle of handles) await handle.close();
    }
  }

  private tellOfDamage(path: string): void {
    if (!this.damaged.has(path)) this.listener.damaged('its Zstandard is cut short or damaged', path);
    this.damaged.add(path);
  }
}
