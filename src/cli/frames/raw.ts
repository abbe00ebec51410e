// Frames with no header, from a file or from a pipe such as ffmpeg's.

import { type RawLayout, rawFrameBytes, readDepth } from '../../formats/index.js';
import { checkSize } from '../../samples.js';
import { Failure } from '../failure.js';
import type { SourceFlags } from '../flags/groups.js';
import type { Input } from '../io/input.js';
import { counted } from '../words.js';
import { numbered, within } from './range.js';
import type { Frame, Listener, Source } from './types.js';
import { libraryWarnings, onceEach } from './warnings.js';

export function rawSource(input: Input, raw: RawLayout, flags: SourceFlags, listener: Listener): Source {
  const { byteOrder, maxPixels, packing } = flags;
  const onWarning = libraryWarnings(onceEach(listener));
  checkSize(raw.width, raw.height, maxPixels);
  const frameBytes = rawFrameBytes(raw);
  const read = (bytes: Uint8Array) => readDepth(bytes, { raw, byteOrder, maxPixels, packing, onWarning });
  const leftOver = (bytes: number) =>
    `${counted(bytes, 'byte')} at the end ${bytes === 1 ? 'is' : 'are'} not a whole frame of ${counted(frameBytes, 'byte')}`;
  const size = () => input.size;

  async function* fromPipe() {
    const frame = new Uint8Array(frameBytes);
    let filled = 0;
    for await (const chunk of input.chunks()) {
      for (let at = 0; at < chunk.length; ) {
        const piece = chunk.subarray(at, at + frameBytes - filled);
        frame.set(piece, filled);
        at += piece.length;
        filled = (filled + piece.length) % frameBytes;
        if (filled === 0) yield await read(frame.slice());
      }
    }
    if (filled > 0) listener.damaged(`${leftOver(filled)}; check --raw`);
  }

  const { file } = input;
  if (!file) return { still: false, frames: numbered(fromPipe(), flags.frames), size, end: input.end };

  const rest = file.size % frameBytes;
  if (rest > 0 && (!flags.partial || file.size < frameBytes)) {
    throw new Failure(`${leftOver(rest)}; check --raw${rest < file.size ? ', or add --partial to drop them' : ''}`);
  }
  if (rest > 0) listener.damaged(leftOver(rest));
  const { start, end, count } = within(flags.frames, (file.size - rest) / frameBytes);
  const fromFile = async function* (): AsyncGenerator<Frame> {
    for (let number = start; number < end; number++) {
      yield { map: await read(await file.read(number * frameBytes, frameBytes)), number };
    }
  };
  return { still: file.size === frameBytes, count, frames: fromFile(), size };
}
