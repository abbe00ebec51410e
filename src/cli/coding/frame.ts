// Codes one frame of a sequence, on its group's thread, and decodes it again where that is needed to check it.

import { createSequenceDecoder, createSequenceEncoder, EdgelError, type SequenceEncodeOptions } from '../../index.js';
import { type Difference, difference } from '../../measure/difference.js';
import {
  type DecoderState,
  decodePacket,
  type EncoderState,
  encodeFrame,
  type FrameTask,
} from '../../pool/group-worker.js';
import type { DepthMap } from '../../types.js';
import { about, explain } from '../failure.js';
import type { Listener } from '../frames/types.js';
import { farValueWarning } from './peak-warning.js';
import { checkPromise } from './promise.js';

export interface CodingTask extends FrameTask {
  /** The frame's own file, if it has one. */
  file?: string;
  verify?: boolean;
  /** Whether its errors are wanted. */
  measures: boolean;
  /** Its source cannot be read again, so a frame that misses its target must not end the recording. */
  isLive: boolean;
  seeksFarValues: boolean;
}

export interface CodedFrame {
  packet: Uint8Array;
  found?: Difference;
  farValues?: string;
  /** Why the frame could not meet its target. */
  missed?: string;
}

const library = { createSequenceEncoder, createSequenceDecoder };

const isUnreachable = (error: unknown): error is EdgelError =>
  error instanceof EdgelError && error.code === 'target-unreachable';

/** What a frame needs at the least is mostly its holes, so the depth gets the usual bytes on top. Else it is lossless. */
function relaxed(options: SequenceEncodeOptions, { message }: EdgelError): SequenceEncodeOptions {
  const { bytes, effort, compatibility } = options;
  const [, least] = /needs at least (\d+)/.exec(message) ?? [];
  return bytes && least ? { ...options, bytes: bytes + Number(least) } : { effort, compatibility };
}

/** The packet, and the options that it meets. */
function encodeSomehow(task: CodingTask, state: EncoderState): CodedFrame & Pick<FrameTask, 'options'> {
  try {
    return { packet: encodeFrame(library, task, state), options: task.options };
  } catch (error) {
    if (!task.isLive || !isUnreachable(error)) throw error;
    // It becomes a group of its own, and the next frame starts another.
    state.encoder = undefined;
    return { ...encodeSomehow({ ...task, options: relaxed(task.options, error) }, {}), missed: explain(error).message };
  }
}

export function codeFrame(
  task: CodingTask,
  _: Listener,
  state: EncoderState & DecoderState,
): CodedFrame | Promise<CodedFrame> {
  const { map, file, verify, measures, seeksFarValues } = task;
  function code(): CodedFrame {
    const { options, ...coded } = encodeSomehow(task, state);
    if (seeksFarValues) coded.farValues = farValueWarning(map);
    if (!verify && !measures) return coded;
    const copy = decodePacket(library, { packet: coded.packet, options: {} }, state) as DepthMap;
    return { ...coded, found: verify ? checkPromise(map, copy, options, coded.packet.length) : difference(map, copy) };
  }
  return file ? about(file, code) : code();
}
