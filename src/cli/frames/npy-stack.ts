// Writes a sequence as one .npy array of frames, rows and columns, a frame at a time.

import { NPY_HEADER_BYTES, stackedNpyHeader } from '../../formats/arrays/npy.js';
import { Failure } from '../failure.js';
import { withOutput } from '../io/output.js';
import { counted } from '../words.js';
import { withSpool } from './spool.js';
import type { Written } from './types.js';

const PIECE_BYTES = 2 ** 22;

/** Hands each frame, as a .npy file of its own, to `add`. */
type Produce = (add: (file: Uint8Array) => Promise<void>) => Promise<Written>;

/** Passes on the frames' samples. `begin` gets the header of the first. */
function samplesTo(write: (bytes: Uint8Array) => Promise<void>, begin: (header: Uint8Array) => unknown) {
  let first: Buffer | undefined;
  return async (file: Uint8Array): Promise<void> => {
    const header = file.subarray(0, NPY_HEADER_BYTES);
    if (!first) await begin(header);
    first ??= Buffer.from(header);
    if (!first.equals(header)) throw new Failure('its frames differ in size or type, so write them to a folder');
    await write(file.subarray(NPY_HEADER_BYTES));
  };
}

/**
 * The header comes first and counts the frames. Where `count` is not known, or damage may lower it, they wait in a
 * spool. A single frame is written as a map, with two axes.
 */
export async function writeNpyStack(
  path: string,
  { count, force, partial }: { count?: number; force?: boolean; partial?: boolean },
  produce: Produce,
): Promise<Written> {
  let written: Written = { frames: 0, bytes: 0 };
  const bytes = await withOutput(path, { force }, async (write) => {
    if (count !== undefined && !partial) {
      written = await produce(samplesTo(write, (header) => write(stackedNpyHeader(header, count))));
      if (written.frames === count) return;
      throw new Failure(
        `it lacks ${counted(count - written.frames, 'frame')} of ${count}; --partial stacks the others`,
      );
    }
    await withSpool(async (spool) => {
      let header: Uint8Array | undefined;
      const keep = (first: Uint8Array) => {
        header = first;
      };
      written = await produce(samplesTo((samples) => spool.write(samples), keep));
      if (!header) throw new Failure('it holds no whole frame');
      await write(stackedNpyHeader(header, written.frames));
      for (let at = 0; at < spool.size; at += PIECE_BYTES) {
        await write(await spool.read(at, Math.min(PIECE_BYTES, spool.size - at)));
      }
    });
  });
  return { ...written, bytes };
}
