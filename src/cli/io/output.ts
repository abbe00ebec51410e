// Outputs appear whole or not at all: each is written under a temporary name, flushed to the disk, and then named.

import { createHash, randomBytes } from 'node:crypto';
import { rmSync, type Stats, writeFile } from 'node:fs';
import { type FileHandle, link, lstat, mkdir, open, realpath, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { about, BAD_USAGE, Failure, usage } from '../failure.js';
import { status } from '../terminal.js';
import { checkNotOriginal } from './originals.js';
import { descriptorOf, extensionOf, namesFolder, statOf } from './paths.js';
import { onStop } from './signals.js';

interface Output {
  write(bytes: Uint8Array): Promise<void>;
  commit(): Promise<void>;
  /** After a failure. */
  discard(): Promise<void>;
}

export interface OutputOptions {
  force?: boolean;
  /**
   * For a recording, whose source cannot be read again. The file gets its name with its first write, and after a
   * failure it keeps every write that was whole.
   */
  growing?: boolean;
}

export const outputName = (path: string): string => (path === '-' ? 'standard output' : path);

export const isStandardOutput = (path: string): boolean => path === '-' || descriptorOf(path) === 1;

const alreadyThere = (path: string): Failure =>
  new Failure(`${path} is already there; add --force to replace it`, BAD_USAGE, 'exists');

/** How the drafts of an output start. It is a hash, since the output's own name may be as long as a name can be. */
export const draftPrefix = (path: string): string =>
  `.edgel-${createHash('sha256').update(basename(path)).digest('hex').slice(0, 16)}`;

/** The random end keeps two runs that write one output out of each other's way. */
export const draftOf = (path: string): string =>
  join(dirname(path), `${draftPrefix(path)}.${randomBytes(6).toString('hex')}`);

/** Fails early, before any work is done, for an output that `commit` would refuse. */
export async function checkOutput(path: string, { force }: OutputOptions): Promise<void> {
  if (path === '-') {
    if (process.stdout.isTTY) throw usage('binary data would go to the terminal; pipe it, or name a file with -o');
    return;
  }
  if (await namesFolder(path)) throw usage(`${path} is a folder, but this writes one file`);
  await checkNotOriginal(path);
  if (!force && (await statOf(path))?.isFile() && descriptorOf(path) === undefined) throw alreadyThere(path);
}

/** Colour pictures are always PNG. */
export async function checkPictureOutput(path: string, options: OutputOptions): Promise<void> {
  if (!['.png', ''].includes(extensionOf(path)))
    throw usage(`pictures are written as PNG, so ${path} must end in .png`);
  await checkOutput(path, options);
}

// A failed write reports to its callback. Without a listener, the same error would also end the process.
process.stdout.on('error', () => {});

/** Resolves once the data has left, so that a slow reader holds the command back. */
export function print(data: string | Uint8Array): Promise<void> {
  if (typeof data === 'string' && process.stdout.isTTY) status('');
  return about(
    outputName('-'),
    () => new Promise<void>((done, fail) => process.stdout.write(data, (error) => (error ? fail(error) : done()))),
  );
}

/** Writes to what the shell has opened, which stays open. */
const inherited = (write: Output['write']): Output => ({ write, commit: async () => {}, discard: async () => {} });

/** Writes to a named pipe or a device, which has no whole state to protect and must not be replaced. */
const direct = (file: FileHandle): Output => ({
  write: (bytes) => file.writeFile(bytes),
  commit: () => file.close(),
  discard: () => file.close(),
});

/** A hard link fails if the name is taken, with no moment between looking and writing. */
async function claimName(draft: string, path: string): Promise<void> {
  try {
    await link(draft, path);
  } catch {
    if (await lstat(path).catch(() => undefined)) throw alreadyThere(path);
  }
  // For FAT and the network file systems that have no links, or make a copy for one. After a true link it does nothing.
  await rename(draft, path);
}

/** How a file system, or a sandbox, says that it has no such call. Any other failure to flush may have lost data. */
const NOT_OFFERED = ['EINVAL', 'ENOSYS', 'ENOTSUP', 'EOPNOTSUPP', 'EPERM'];

function unlessNotOffered(error: NodeJS.ErrnoException): void {
  if (!NOT_OFFERED.includes(error.code ?? '')) throw error;
}

const flush = (file: FileHandle): Promise<void> =>
  file.datasync().catch((error) => {
    unlessNotOffered(error);
    return file.sync().catch(unlessNotOffered);
  });

/** Gives a draft the owner and the mode of the file that it will replace, as far as the system allows. */
async function takeOver(file: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  await file.chown(uid, gid).catch(() => file.chown(-1, gid).catch(() => {}));
  await file.chmod(mode & 0o777).catch(() => {});
}

/** A new name outlasts a power cut only once its folder is flushed. Windows and some file systems cannot do that. */
async function flushFolder(path: string): Promise<void> {
  const folder = await open(path).catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close();
}

/** What a power cut may take from a growing file. */
const FLUSH_MILLISECONDS = 1000;

async function regularFile(path: string, { force, growing }: OutputOptions, replaced?: Stats): Promise<Output> {
  const draft = draftOf(path);
  const forget = onStop(() => rmSync(draft, { force: true }));
  const file = await open(draft, 'wx', replaced?.mode).catch((error) => {
    forget();
    throw error;
  });
  if (replaced) await takeOver(file, replaced);
  let length = 0;
  let named = false;
  let flushed: Promise<unknown> | undefined;
  let flusher: NodeJS.Timeout | undefined;

  const dropDraft = () => rm(draft, { force: true }).finally(forget);
  async function name(): Promise<void> {
    await flush(file);
    if (named) return;
    await (force ? rename(draft, path) : claimName(draft, path));
    named = true;
    await dropDraft();
    if (growing) await flushFolder(dirname(path));
  }
  function flushLater(): void {
    // In the background, so that a slow disk drops no frames. A failure is thrown by `commit`.
    flusher = setTimeout(() => {
      flushed = flush(file).then(() => (flusher = undefined));
      flushed.catch(() => {});
    }, FLUSH_MILLISECONDS).unref();
  }
  return {
    async write(bytes) {
      await file.writeFile(bytes);
      length += bytes.length;
      if (growing && !named) await name();
      else if (growing && !flusher) flushLater();
    },
    async commit() {
      clearTimeout(flusher);
      await flushed;
      await name();
      await file.close();
    },
    async discard() {
      clearTimeout(flusher);
      if (named) await file.truncate(length).catch(() => {});
      await file.close().catch(() => {});
      await dropDraft();
    },
  };
}

async function openOutput(path: string, options: OutputOptions): Promise<Output> {
  await checkOutput(path, options);
  if (isStandardOutput(path)) return inherited(print);
  const existing = await statOf(path);
  if (existing && !existing.isFile()) return direct(await open(path, 'w'));
  const descriptor = existing && descriptorOf(path);
  if (descriptor !== undefined) return inherited((bytes) => promisify(writeFile)(descriptor, bytes));
  if (existing) return regularFile(await realpath(path), options, existing);
  await makeFolder(dirname(path));
  return regularFile(path, options);
}

export async function makeFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true }).catch((error) => {
    // What exists is a file of that name.
    throw error.code === 'EEXIST' ? Object.assign(error, { code: 'ENOTDIR' }) : error;
  });
}

/** Commits what `produce` writes, or discards it if that fails. Returns the number of bytes. */
export async function withOutput(
  path: string,
  options: OutputOptions,
  produce: (write: Output['write']) => Promise<void>,
): Promise<number> {
  const name = outputName(path);
  const output = await about(name, () => openOutput(path, options));
  let length = 0;
  try {
    await produce(async (bytes) => {
      await about(name, () => output.write(bytes));
      length += bytes.length;
    });
    await about(name, () => output.commit());
    return length;
  } catch (error) {
    await output.discard();
    throw error;
  }
}

export const writeOutput = (path: string, bytes: Uint8Array, { force }: OutputOptions): Promise<number> =>
  withOutput(path, { force }, (write) => write(bytes));
