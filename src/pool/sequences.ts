// The pool's calls on sequences.

import { checkBytes, checkMap, isArrayBuffer } from '../checks.js';
import { checkSize } from '../samples.js';
import { checkSequenceOptions } from '../sequence/frame-decoder.js';
import { IndexWriter } from '../sequence/seek-table.js';
import type { SequenceDecodeOptions, SequenceEncodeOptions } from '../sequence/types.js';
import type { Bytes, DepthMap } from '../types.js';
import { checkItems, copyOf, type Terms } from './calls.js';
import type { FrameTask } from './group-worker.js';
import { decodeChunks, framePlacer } from './groups.js';
import { buffersOf } from './messages.js';
import { inOrder, type Schedule, type Step } from './order.js';
import type { Items } from './types.js';

export async function* encodeSequence(
  frames: Items<DepthMap>,
  { options, limits: { maxPixels, timeout } }: Terms<SequenceEncodeOptions>,
  schedule: Schedule,
): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  checkItems(frames, 'frames');
  const placeOf = framePlacer(options);
  async function* steps(): AsyncGenerator<Step<Uint8Array<ArrayBuffer>>> {
    let count = 0;
    for await (const map of frames) {
      checkMap(map, `frames[${count++}]`);
      checkSize(map.width, map.height, maxPixels);
      const { place, group } = placeOf(map);
      yield {
        bytes: map.data.byteLength,
        group,
        start(on, signal) {
          const task: FrameTask = { map: copyOf(map), place, options };
          return on.run('encodeFrame', task, { transfer: buffersOf(task), signal, timeout });
        },
      };
    }
  }
  const index = new IndexWriter();
  for await (const packet of inOrder(steps(), schedule)) {
    index.add(packet);
    yield packet;
  }
  yield index.finish();
}

async function* chunksOf(file: Bytes | Blob | Items<Bytes>): AsyncGenerator<Uint8Array> {
  if (isArrayBuffer(file) || ArrayBuffer.isView(file)) return yield checkBytes(file as Bytes, 'file');
  const chunks = file instanceof Blob ? file.stream() : file;
  checkItems(chunks, 'file');
  // A source may fill one buffer again and again.
  for await (const chunk of chunks) yield checkBytes(chunk, 'chunk').slice();
}

export async function* decodeSequence(
  file: Bytes | Blob | Items<Bytes>,
  { options, limits }: Terms<SequenceDecodeOptions>,
  schedule: Schedule,
): AsyncGenerator<DepthMap, void> {
  checkSequenceOptions(options);
  for await (const { map } of decodeChunks(chunksOf(file), { ...options, ...limits }, schedule)) yield map;
}
