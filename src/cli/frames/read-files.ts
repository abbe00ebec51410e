// Reads the files of a folder of frames, several at once.

import { inOrder, type Step } from '../../pool/order.js';
import type { DepthMap } from '../../types.js';
import type { SequenceFlags } from '../flags/sequence.js';
import { type Relayed, replay } from '../threads/relay.js';
import { scheduleFor } from '../threads/schedule.js';
import { onlyFrame, type SourceOptions, withSource } from './source.js';
import type { Listener } from './types.js';

interface Task {
  file: string;
  options: SourceOptions & SequenceFlags;
}

interface FileRead {
  map: DepthMap;
  file: string;
  /** Of the file, in bytes. */
  size: number;
}

export const readOne = ({ file, options }: Task, listener: Listener): Promise<FileRead> =>
  withSource(file, options, listener, async (source) => {
    const { map } = await onlyFrame(source, 'a folder of frames takes one from each file');
    return { map, file, size: source.size() };
  });

/** `options` go to other threads, and so must be plain data. */
export async function* readFiles(
  files: string[],
  options: Task['options'],
  listener: Listener,
): AsyncGenerator<FileRead> {
  function* steps(): Generator<Step<Relayed<FileRead>>> {
    for (const file of files) {
      const task: Task = { file, options };
      yield { bytes: 0, start: (on, signal) => on.run('readFile', task, { signal }) };
    }
  }
  for await (const read of inOrder(steps(), await scheduleFor(options, files.length))) yield replay(read, listener);
}
