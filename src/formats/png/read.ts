// Reads PNG, still or animated.

import { sourceOf } from '../../container/source.js';
import { depthOf } from '../channels.js';
import { joinBytes, utf8, viewOf } from '../cursor.js';
import { damaged } from '../errors.js';
import type { ReadOptions } from '../options.js';
import { Reading } from '../reading.js';
import { endedBy, formOf, interleaved, type Picture, type Stack } from '../stack.js';
import type { Plane } from '../stored.js';
import { FileView } from '../view.js';
import { player, type Region, regionOf } from './animation.js';
import { type Chunk, chunkAt, contentsOf, FILE, PNG_MAGIC } from './chunks.js';
import { decodePixels, headerOf, PALETTE, type PngHeader, type PngPixels } from './pixels.js';

/** Chunks that say how to show a picture, or when it was saved. */
const IDLE_CHUNKS = 'bKGD cHRM cICP gAMA hIST iCCP iDOT pHYs sBIT sPLT sRGB tIME'.split(' ');
const IDLE_TEXT = /^(software|creation time|date:.*)$/i;
const MEANINGS: Record<string, string | undefined> = {
  eXIf: 'its Exif data, such as an orientation',
  oFFs: 'its offset',
  pCAL: 'its calibration of values',
  sCAL: 'the size of its pixels',
};

/** Where an image's run of IDAT or fdAT chunks lies. */
interface Run {
  start: number;
  end: number;
}

interface Contents {
  header: PngHeader;
  /** The IDAT chunks: the image of a still, and what a program that knows no animation shows. */
  cover?: Run;
  frames: (Region & { run?: Run })[];
  /** As acTL says. */
  claimed?: number;
  end: number;
}

async function accountFor(file: FileView, chunk: Chunk, reading: Reading): Promise<void> {
  if (/^(tEX|zTX|iTX)t$/.test(chunk.name)) {
    const [keyword] = utf8(await file.read(chunk.start, Math.min(chunk.length, 80))).split('\0');
    if (!IDLE_TEXT.test(keyword)) reading.leaveOutNamed('text', [keyword]);
  } else if (!IDLE_CHUNKS.includes(chunk.name)) {
    const meaning = MEANINGS[chunk.name];
    if (meaning) reading.leaveOut(meaning);
    else reading.leaveOutNamed('chunk', [chunk.name]);
  }
}

/** Fills in `contents` as it goes, so that the frames in front of any damage are known. */
async function listChunks(file: FileView, contents: Contents, reading: Reading): Promise<void> {
  const { header, frames } = contents;
  for (;;) {
    const start = contents.end;
    const chunk = await chunkAt(file, start);
    contents.end = chunk.next;
    const extended = (run?: Run): Run => ({ start: run?.start ?? start, end: chunk.next });
    const frame = frames.at(-1);
    if (chunk.name === 'IEND') return;
    if (chunk.name === 'IDAT') contents.cover = extended(contents.cover);
    if (chunk.name === 'IDAT' || chunk.name === 'fdAT') {
      if (frame) frame.run = extended(frame.run);
    } else if (chunk.name === 'PLTE') header.palette ??= await contentsOf(file, chunk);
    else if (chunk.name === 'tRNS') header.transparency ??= await contentsOf(file, chunk);
    else if (chunk.name === 'fcTL') frames.push(regionOf(await contentsOf(file, chunk), header));
    else if (chunk.name === 'acTL' && chunk.length >= 4)
      contents.claimed = viewOf(await contentsOf(file, chunk)).getUint32(0);
    else await accountFor(file, chunk, reading);
  }
}

async function readHeader(file: FileView, maxPixels?: number): Promise<Contents> {
  const chunk = await chunkAt(file, PNG_MAGIC.length);
  if (chunk.name !== 'IHDR') throw damaged(FILE, 'it has no header');
  return { header: headerOf(await contentsOf(file, chunk), maxPixels), frames: [], end: chunk.next };
}

async function decodeRun(file: FileView, header: PngHeader, run?: Run): Promise<PngPixels> {
  if (!run) throw damaged(FILE, 'an image has no pixels');
  const bytes = FileView.of(sourceOf(await file.read(run.start, run.end - run.start)), Number.POSITIVE_INFINITY, FILE);
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < bytes.size; ) {
    const chunk = await chunkAt(bytes, at);
    // An fdAT chunk starts with its number.
    if (/^(ID|fd)AT$/.test(chunk.name))
      pieces.push((await contentsOf(bytes, chunk)).subarray(chunk.name === 'fdAT' ? 4 : 0));
    at = chunk.next;
  }
  return decodePixels(header, joinBytes(pieces));
}

const typeOf = ({ depth }: { depth: number }) => (depth === 16 ? 'u16' : 'u8');

function pictureOf(pixels: PngPixels): Picture {
  const { width, height, channels, bytes } = pixels;
  return interleaved(bytes, { width, height, type: typeOf(pixels), order: 'big' }, channels);
}

export async function openPng(file: FileView, reading: Reading): Promise<Stack> {
  const contents = await readHeader(file, reading.options.maxPixels);
  const { header, frames } = contents;
  const form = formOf({ ...header, type: typeOf(header) }, header.channels);
  const play = player(header, frames, (index) => {
    const { width, height, run } = frames[index];
    return decodeRun(file, { ...header, width, height }, run);
  });
  const animation = (count: number): Stack => ({
    count,
    form,
    picture: async (index) => pictureOf(await play(index)),
    end: contents.end,
    passesForOne: true,
  });
  try {
    await listChunks(file, contents, reading);
  } catch (error) {
    return endedBy(error, animation(Math.max(0, frames.length - 1)), file.size);
  }
  if (header.transparency && header.colorType !== PALETTE) reading.leaveOut('which value is transparent');
  const { cover, claimed = frames.length, end } = contents;
  if (frames.length > 1) reading.leaveOut('the timing of its frames');
  if (frames.length > 0 && frames[0].run?.start !== cover?.start)
    reading.leaveOut('its cover picture, which is no frame');
  if (frames.length < claimed) {
    return endedBy(
      damaged(FILE, `it has ${frames.length} of its ${claimed} frames`),
      animation(frames.length),
      file.size,
    );
  }
  if (frames.length > 0) return animation(frames.length);
  return { count: 1, form, picture: async () => pictureOf(await decodeRun(file, header, cover)), end };
}

/** The picture that a program that knows no animation shows. */
export async function decodePng(bytes: Uint8Array, maxPixels?: number): Promise<PngPixels> {
  const file = FileView.of(sourceOf(bytes), maxPixels, FILE);
  const contents = await readHeader(file, maxPixels);
  await listChunks(file, contents, new Reading({}));
  return decodeRun(file, contents.header, contents.cover);
}

/** The depth in a PNG that is part of something else, such as a message. */
export async function readPng(bytes: Uint8Array, options: ReadOptions): Promise<Plane> {
  const reading = new Reading(options);
  const plane = await depthOf(pictureOf(await decodePng(bytes, options.maxPixels)), reading);
  reading.settle();
  return plane;
}
