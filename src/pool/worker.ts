// One thread of `edgel/pool`.

import { createCodec, type DecodeOptions, type DepthMap, type EncodeOptions } from '../index.js';
import {
  type DecoderState,
  decodePacket,
  type EncoderState,
  encodeFrame,
  type FrameTask,
  type PacketTask,
} from './group-worker.js';
import { serve } from './serve.js';

/** WebAssembly memory never shrinks, so after a map above this many pixels the codec is dropped along with it. */
const KEEP_UP_TO_PIXELS = 2 ** 22;

let codec = createCodec();

function releaseAfter({ width, height }: DepthMap): void {
  if (width * height > KEEP_UP_TO_PIXELS) codec = createCodec();
}

function encode({ map, options }: { map: DepthMap; options: EncodeOptions }): Uint8Array {
  try {
    return codec.encode(map, options);
  } finally {
    releaseAfter(map);
  }
}

function decode({ bytes, options }: { bytes: Uint8Array; options: DecodeOptions }): DepthMap {
  const map = codec.decode(bytes, options);
  releaseAfter(map);
  return map;
}

serve({
  encode,
  decode,
  encodeFrame(task: FrameTask, state: EncoderState) {
    try {
      return encodeFrame(codec, task, state);
    } finally {
      releaseAfter(task.map);
    }
  },
  decodePacket(task: PacketTask, state: DecoderState) {
    const map = decodePacket(codec, task, state);
    if (map) releaseAfter(map);
    return map;
  },
});
