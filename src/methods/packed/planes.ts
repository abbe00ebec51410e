// Writes and reads a picture of 2-, 4- or 8-byte values as planes of 16 bits.

import library from '#kernels/packed';
import { GRADIENT, GROUP, TEMPORAL } from '../../../assembly/methods/packed/format.js';
import {
  JobField,
  MAX_GROUP_BLOCK_BYTES,
  MAX_GROUP_CONTROL_BYTES,
  OVERRUN_BYTES,
} from '../../../assembly/methods/packed/planes.js';
import type { ByteReader, ByteWriter } from '../../container/bytes.js';
import { corrupt } from '../../errors.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import { putRecord } from '../../runtime/record.js';

export interface Picture {
  width: number;
  height: number;
  /** The bytes of one value. */
  size: number;
  /** A decoder needs room for a group after them. */
  values: Pointer;
  /** The same picture in the previous frame. */
  earlier?: Pointer;
}

/** One 16-bit half of every value. */
function halfOf(engine: Engine, { width, height, size }: Picture, values: Pointer, half: number): Pointer {
  if (size === 2) return values;
  const plane = engine.reserve(2 * width * height);
  engine.load(library).copyHalves(values + 2 * half, size / 2, plane, 1, width * height);
  return plane;
}

function choosePredictor(engine: Engine, { width, height }: Picture, plane: Pointer, earlier: Pointer): number {
  if (height === 1 && !earlier) return GRADIENT;
  const { surveyBytes } = engine.load(library);
  const costs = (earlier ? [plane - 2 * width, earlier] : [plane - 2 * width]).flatMap((references) =>
    [0, 1].map((gradient) => surveyBytes(plane, references, width, width * height, gradient)),
  );
  return costs.indexOf(Math.min(...costs));
}

export function putJob(
  engine: Engine,
  { width, height }: Pick<Picture, 'width' | 'height'>,
  plane: Pointer,
  earlier: Pointer,
  predictor: number,
): Pointer {
  const scratch = engine.reserve(engine.load(library).scratchBytes(width));
  return putRecord(engine, JobField, {
    plane,
    earlier: predictor & TEMPORAL ? earlier : 0,
    width,
    height,
    gradient: predictor & GRADIENT,
    scratch,
  });
}

export function writePlanes(engine: Engine, writer: ByteWriter, picture: Picture): void {
  const kernels = engine.load(library);
  const { width, height } = picture;
  const groups = Math.ceil(width / GROUP) * height;
  for (let half = 0; half < picture.size / 2; half++) {
    engine.scope(() => {
      const plane = halfOf(engine, picture, picture.values, half);
      const earlier = picture.earlier ? halfOf(engine, picture, picture.earlier, half) : 0;
      const predictor = choosePredictor(engine, picture, plane, earlier);
      const control = engine.reserve(groups * MAX_GROUP_CONTROL_BYTES);
      const blocks = engine.reserve(groups * MAX_GROUP_BLOCK_BYTES);
      const end = kernels.packPlane(putJob(engine, picture, plane, earlier, predictor), control, blocks);
      const controlBytes = kernels.endOfControl() - control;
      writer
        .u8(predictor)
        .varint(controlBytes)
        .varint(end - blocks);
      writer.bytes(engine.takeBytes(control, controlBytes)).bytes(engine.takeBytes(blocks, end - blocks));
    });
  }
}

export function readPlanes(engine: Engine, reader: ByteReader, picture: Picture): void {
  const kernels = engine.load(library);
  const { width, height, size, values } = picture;
  for (let half = 0; half < size / 2; half++) {
    engine.scope(() => {
      const [predictor, controlBytes, blockBytes] = [reader.u8(), reader.varint(), reader.varint()];
      if (predictor > (picture.earlier ? GRADIENT | TEMPORAL : GRADIENT))
        throw corrupt(`a plane has predictor ${predictor}`);
      const streams = reader.bytes(controlBytes + blockBytes);
      const control = engine.reserve(streams.length + OVERRUN_BYTES);
      engine.view(Uint8Array, control, streams.length).set(streams);
      const earlier = picture.earlier && predictor & TEMPORAL ? halfOf(engine, picture, picture.earlier, half) : 0;
      const plane = size === 2 ? values : engine.reserve(2 * (width * height + GROUP));
      const [blocks, end] = [control + controlBytes, control + streams.length];
      if (!kernels.unpackPlane(putJob(engine, picture, plane, earlier, predictor), control, blocks, end)) {
        throw corrupt('a plane does not fill its bytes');
      }
      if (size > 2) kernels.copyHalves(plane, 1, values + 2 * half, size / 2, width * height);
    });
  }
}
