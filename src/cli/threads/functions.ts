// The work on one frame that a thread can take over.

import { createSequenceDecoder } from '../../index.js';
import { type DecoderState, decodePacket as decodeWith, type PacketTask } from '../../pool/group-worker.js';
import { codeFrame as code } from '../coding/frame.js';
import { fileOf } from '../frames/file-of.js';
import { readOne } from '../frames/read-files.js';
import { relayed } from './relay.js';

export const readFile = relayed(readOne);
export const formatFrame = relayed(fileOf);
export const codeFrame = relayed(code);

export const decodePacket = (task: PacketTask, state: DecoderState) =>
  decodeWith({ createSequenceDecoder }, task, state);
