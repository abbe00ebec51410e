// Codes and decodes the frames of a source, one at a time.

import {
  createSequenceDecoder,
  createSequenceEncoder,
  type DepthMap,
  decode,
  type EncodeOptions,
  encode,
  extractContours,
  inspect,
} from '../../index.js';
import type { Coded, Coding } from '../protocol.js';
import { qualityOf, timed } from './measure.js';
import type { Source, Stored } from './source.js';

export type Outcome = Omit<Coded, 'pictures'>;

export type FrameCoder = (number: number, coding: Coding) => Promise<Outcome>;

async function decodeStill(bytes: Uint8Array) {
  const [decoded, decodeMs] = await timed(() => decode(bytes));
  const { parts } = inspect(bytes);
  const contours = parts.some(({ name }) => name === 'contours') ? extractContours(bytes) : undefined;
  return { decoded, decodeMs, bytes: bytes.length, parts, contours };
}

async function codeStill(original: DepthMap, options: EncodeOptions): Promise<Outcome> {
  const [bytes, encodeMs] = await timed(() => encode(original, options));
  const result = await decodeStill(bytes);
  return { ...result, original, encodeMs, quality: qualityOf(original, result.decoded, options.peak) };
}

async function showStored(source: Source, { file, still }: Stored, number: number) {
  const [original, decodeMs] = await timed(() => source.frame(number));
  if (still) return { ...(await decodeStill(still)), original };
  return { original, decoded: original, decodeMs, bytes: file.size / source.frames, parts: [] };
}

/** Consecutive frames, coded as a live stream would code them. */
function startRun(options: EncodeOptions) {
  const [encoder, decoder] = [createSequenceEncoder(options), createSequenceDecoder()];
  let [total, count] = [0, 0];
  return async (original: DepthMap): Promise<Outcome> => {
    const [packet, encodeMs] = await timed(() => encoder.encode(original));
    const [decoded, decodeMs] = await timed(() => decoder.decode(packet) as DepthMap);
    total += packet.length;
    const parts = [{ name: count++ === 0 ? 'this keyframe' : 'this frame', bytes: packet.length }];
    return {
      original,
      decoded,
      encodeMs,
      decodeMs,
      parts,
      bytes: total / count,
      quality: qualityOf(original, decoded, options.peak),
    };
  };
}

export function frameCoder(source: Source): FrameCoder {
  let run: { code: ReturnType<typeof startRun>; awaits?: string } | undefined;
  return async (number, coding) => {
    if (coding === 'stored') return showStored(source, source.stored as Stored, number);
    const original = await source.frame(number);
    if (source.frames === 1) return codeStill(original, coding);
    // A seek or a change of settings starts again with a keyframe.
    if (run?.awaits !== JSON.stringify([number, coding])) run = { code: startRun(coding) };
    const outcome = await run.code(original);
    run.awaits = JSON.stringify([number + 1, coding]);
    return outcome;
  };
}

/** The .edgl file of the whole source. */
export async function wholeStream(source: Source, coding: Coding): Promise<Blob> {
  const blobOf = (parts: Uint8Array[]) => new Blob(parts as BlobPart[], { type: 'application/octet-stream' });
  if (coding === 'stored') return (source.stored as Stored).file;
  if (source.frames === 1) return blobOf([encode(await source.frame(0), coding)]);
  const encoder = createSequenceEncoder(coding);
  const packets: Uint8Array[] = [];
  for (let number = 0; number < source.frames; number++) packets.push(encoder.encode(await source.frame(number)));
  return blobOf([...packets, encoder.finish()]);
}
