// Holds what has to be read again, or in another order than it came, and may not fit in memory.

import { type FileHandle, mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ByteSource } from '../../index.js';
import { about } from '../failure.js';

/** More than this goes to a temporary file. */
const MEMORY_BYTES = 2 ** 25;

export class Spool implements ByteSource {
  size = 0;
  private held: Uint8Array[] = [];
  private file?: FileHandle;
  private folder?: string;

  async write(bytes: Uint8Array): Promise<void> {
    this.held.push(bytes);
    this.size += bytes.length;
    if (this.size <= MEMORY_BYTES) return;
    await about(`a temporary file in ${tmpdir()}`, async () => {
      this.file ??= await this.create();
      for (const piece of this.held.splice(0)) await this.file.appendFile(piece);
    });
  }

  /** Where the system allows, the file loses its name at once, so that nothing is left of it however the run ends. */
  private async create(): Promise<FileHandle> {
    this.folder = await mkdtemp(join(tmpdir(), 'edgel-'));
    const file = await open(join(this.folder, 'spool'), 'a+');
    await rm(this.folder, { recursive: true }).catch(() => {});
    return file;
  }

  async read(offset: number, length: number): Promise<Uint8Array> {
    if (!this.file) {
      if (this.held.length !== 1) this.held = [Buffer.concat(this.held)];
      return this.held[0].subarray(offset, offset + length);
    }
    const { buffer, bytesRead } = await this.file.read(new Uint8Array(length), 0, length, offset);
    return buffer.subarray(0, bytesRead);
  }

  async close(): Promise<void> {
    await this.file?.close();
    if (this.folder) await rm(this.folder, { recursive: true, force: true });
  }
}

export async function withSpool<Result>(work: (spool: Spool) => Promise<Result>): Promise<Result> {
  const spool = new Spool();
  try {
    return await work(spool);
  } finally {
    await spool.close();
  }
}
