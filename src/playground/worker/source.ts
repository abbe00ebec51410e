// Turns a recipe into frames that can be read in any order.

import { isRecording, openDepth, openRecording, rawFrameBytes, readColor } from '../../formats/index.js';
import {
  type ColorImage,
  type DepthMap,
  decode,
  decodeWithColor,
  EdgelError,
  inspect,
  isKeyframe,
  openSequence,
} from '../../index.js';
import type { Recipe } from '../protocol.js';
import { openSample } from './samples.js';

/** An .edgl file. Only a still's bytes are held in memory. */
export interface Stored {
  file: File;
  method: string;
  still?: Uint8Array;
}

export interface Source {
  name: string;
  frames: number;
  frame(number: number): DepthMap | Promise<DepthMap>;
  photo?: ColorImage;
  stored?: Stored;
}

type Reading = Recipe['reading'] & { onWarning(message: string): void };

const bytesIn = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());

/** Puts the file's name in front of a failure. */
async function naming<T>(file: File, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw new Error(`${file.name}: ${(error as Error).message}`, { cause: error });
  }
}

/** A recording is read forwards, so a step back starts again. Its frames are counted as messages. */
async function openTopic(file: File, { channel, onWarning }: Reading): Promise<Source> {
  const recording = await openRecording(file, { onWarning });
  const topic = recording.topics.find(({ name, isDepth }) => (channel ? name === channel : isDepth));
  const rewind = () => recording.frames(channel)[Symbol.asyncIterator]();
  let [reader, read] = [rewind(), 0];
  let latest: DepthMap;
  async function frame(number: number): Promise<DepthMap> {
    if (number < read - 1) [reader, read] = [rewind(), 0];
    for (; read <= number; read++) latest = (await reader.next()).value ?? latest;
    if (!latest) throw new Error('The topic has no frames');
    return latest;
  }
  await frame(0);
  return { name: file.name, frames: topic?.messages ?? 1, frame };
}

async function openStoredSequence(file: File, { onWarning }: Reading): Promise<Source> {
  const reader = await openSequence(file, { onDamage: ({ message }) => onWarning(message) });
  const { frames, method } = reader.info;
  return { name: file.name, frames, frame: (number) => reader.frame(number), stored: { file, method } };
}

async function openStoredStill(file: File): Promise<Source> {
  const bytes = await bytesIn(file);
  const { method, parts } = inspect(bytes);
  const hasColor = parts.some(({ name }) => name === 'color');
  const { depth, color } = hasColor ? decodeWithColor(bytes) : { depth: decode(bytes), color: undefined };
  return { name: file.name, frames: 1, frame: () => depth, photo: color, stored: { file, method, still: bytes } };
}

/** Whether a file that starts so is an edgel stream. */
function isStream(start: Uint8Array): boolean {
  try {
    return Boolean(inspect(start));
  } catch (error) {
    return !(error instanceof EdgelError && error.code === 'not-edgel');
  }
}

/** The first frame is read at once, so that a file fails, and says what it leaves out, as it is opened. */
async function openStack(file: File, reading: Reading): Promise<Source> {
  const { frames, frame } = await openDepth(file, reading);
  const first = await frame(0);
  return { name: file.name, frames, frame: (number) => (number === 0 ? first : frame(number)) };
}

async function openFile(file: File, reading: Reading): Promise<Source> {
  if (file.size === 0) throw new Error('The file is empty');
  if (reading.raw) {
    const size = rawFrameBytes(reading.raw);
    if (file.size % size !== 0) throw new Error(`Its ${file.size} bytes are not whole frames of ${size} bytes`);
    return openStack(file, reading);
  }
  const start = await bytesIn(file.slice(0, 16));
  if (isRecording(start)) return openTopic(file, reading);
  if (isKeyframe(start)) return openStoredSequence(file, reading);
  return isStream(start) ? openStoredStill(file) : openStack(file, reading);
}

/** Several files are the frames of a sequence, in the order of their names. */
async function openFiles(files: File[], reading: Reading): Promise<Source> {
  const open = (file: File) => naming(file, () => openFile(file, reading));
  if (files.length === 1) return open(files[0]);
  const sorted = [...files].sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  async function frame(at: number): Promise<DepthMap> {
    const source = await open(sorted[at]);
    if (source.frames > 1) throw new Error(`${source.name} holds ${source.frames} frames, so open it alone`);
    return source.frame(0);
  }
  return { name: sorted[0].name, frames: sorted.length, frame };
}

function withHoleValue(source: Source, { invalid }: Recipe): Source {
  if (invalid === undefined) return source;
  return { ...source, frame: async (number) => ({ ...(await source.frame(number)), invalid }) };
}

export async function openSource(recipe: Recipe, onWarning: Reading['onWarning'] = () => {}): Promise<Source> {
  const opened =
    'sample' in recipe ? openSample(recipe.sample) : await openFiles(recipe.files, { ...recipe.reading, onWarning });
  const source = withHoleValue(opened, recipe);
  const { photo: file } = recipe;
  if (!file) return source;
  const photo = await readColor(await bytesIn(file));
  const { width, height } = await source.frame(0);
  if (photo.width !== width || photo.height !== height) {
    throw new Error(
      `${file.name} holds colours and not depth values. As a photo for ${source.name} it would have to be ` +
        `${width} × ${height}, but it is ${photo.width} × ${photo.height}`,
    );
  }
  return { ...source, photo };
}

/** A colour picture that does not read as depth. */
async function isPhoto(file: File): Promise<boolean> {
  if (!/^image\/(png|jpeg)$/.test(file.type) && !/\.(png|jpe?g)$/i.test(file.name)) return false;
  const bytes = await bytesIn(file);
  const [depth] = await Promise.allSettled([openDepth(bytes).then(({ frame }) => frame(0))]);
  return depth.status === 'rejected' && (await Promise.allSettled([readColor(bytes)]))[0].status === 'fulfilled';
}

/** Finds the photo among one or two files. Alone, it belongs to the source that was open before. */
export async function withPhotoApart(recipe: Recipe, previous?: Recipe): Promise<Recipe> {
  if ('sample' in recipe || recipe.files.length > 2) return recipe;
  // Naming a channel or a packing is how colour pictures are read as depth.
  const { channel, packing } = recipe.reading ?? {};
  if (packing || (recipe.files.length === 1 && channel)) return recipe;
  for (const photo of recipe.files) {
    if (!(await isPhoto(photo))) continue;
    const files = recipe.files.filter((file) => file !== photo);
    if (files.length > 0) return { ...recipe, files, photo };
    return previous ? { ...previous, photo } : recipe;
  }
  return recipe;
}
