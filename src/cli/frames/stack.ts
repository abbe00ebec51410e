// A file in another program's format as frames: a single map, or a stack that is read a frame at a time.

import { EdgelError } from '../../errors.js';
import { type DepthFile, openDepth } from '../../formats/index.js';
import { openPlanes } from '../../formats/read.js';
import { isDamage } from '../../formats/stack.js';
import { commonType, widened } from '../../formats/widen.js';
import type { ByteSource, SampleType } from '../../index.js';
import { explain, Failure } from '../failure.js';
import type { SourceFlags } from '../flags/groups.js';
import { withInput } from '../io/input.js';
import { within } from './range.js';
import type { Frame, Listener, Source } from './types.js';
import { libraryWarnings } from './warnings.js';

export interface StackOptions extends SourceFlags {
  /** For a file of a folder: the type that holds the values of all of them. */
  folderType?: SampleType;
}

const readOptions = ({ channel, packing, byteOrder, maxPixels }: SourceFlags) => ({
  channel,
  packing,
  byteOrder,
  maxPixels,
});

async function openFile(file: ByteSource, options: StackOptions, listener: Listener): Promise<DepthFile> {
  const { folderType } = options;
  const reading = { ...readOptions(options), onWarning: libraryWarnings(listener) };
  if (!folderType) return openDepth(file, reading);
  const { count, plane } = await openPlanes(file, reading);
  return { frames: count, frame: async (number) => widened(await plane(number), folderType) };
}

export async function stackSource(file: ByteSource, options: StackOptions, listener: Listener): Promise<Source> {
  const { frames: total, frame } = await openFile(file, options, listener);
  const { start, end, count } = within(options.frames, total);
  const size = () => file.size;
  if (total === 1) return { still: true, count, frames: [{ map: await frame(0), number: 0 }], size };
  async function* frames(): AsyncGenerator<Frame> {
    for (let number = start; number < end; number++) {
      const map = await frame(number).catch((error) => {
        if (!isDamage(error)) throw error;
        return error;
      });
      if (!(map instanceof EdgelError)) {
        yield { map, number };
        continue;
      }
      const message = `${explain(map).message}, at frame ${number} of ${total}`;
      if (number === start) throw new Failure(message, undefined, map.code);
      if (!options.partial) throw new Failure(`${message}; --partial takes the frames before it`, undefined, map.code);
      return listener.damaged(`${message}; the frames from there on are left out`);
    }
  }
  return { still: false, count, frames: frames(), size };
}

/**
 * The sample type for a folder of maps. Wide integers and numbers in text get the smallest that holds their values,
 * which takes a look at all of them. A file that cannot be read is passed over here, and fails when its turn comes.
 */
export async function folderTypeOf(paths: string[], flags: SourceFlags): Promise<SampleType | undefined> {
  const planeOf = (number: number) =>
    withInput(paths[number], async (input) => {
      const { plane } = await openPlanes(input.file as ByteSource, readOptions(flags));
      return plane(0);
    }).catch(() => undefined);
  const first = await planeOf(0);
  return first && commonType(first, paths.length, async (number) => (await planeOf(number)) ?? first);
}
