import { ByteReader } from '../../container/bytes.js';
import { corrupt } from '../../errors.js';
import { coderOf, decodeStream } from '../../runtime/coder.js';
import type { DecodeRanks } from '../exact/decode.js';
import { decodePlane, decodeWords } from './lanes/decode.js';
import { codeLanes, type LanesModel } from './lanes/frame.js';
import { codeFrame, type Model } from './serial.js';

/** Only the coder that the last frame used has one. */
export interface EitherModel {
  serial?: Model;
  lanes?: LanesModel;
}

export const decodeSerial: DecodeRanks<Model> = (frame, bytes, ranked, past) =>
  decodeStream(frame.engine, bytes, () => codeFrame(frame, ranked, past));

/** The first varint is 0 for the serial coder, or 1 plus the length of the lane coder's range-coded stream. */
export const decodeEitherCoder: DecodeRanks<EitherModel> = (frame, bytes, ranked, past) => {
  const { engine } = frame;
  const reader = new ByteReader(bytes);
  const first = reader.varint();
  if (first === 0)
    return { serial: decodeSerial(frame, reader.rest(), ranked, { ...past, model: past.model?.serial }) };
  const lanes = decodeStream(engine, reader.bytes(first - 1), () =>
    codeLanes(
      frame,
      ranked,
      { ...past, model: past.model?.lanes },
      {
        reference: (previousRanks) => (coderOf(engine).codeBits(0, 1) ? previousRanks() : 0),
        ranks: (plane, model) => decodePlane(engine, reader, plane, model),
        words: (plane, model) => decodeWords(engine, reader, plane, model),
      },
    ),
  );
  if (reader.remaining > 0) throw corrupt('bytes follow the last plane');
  return { lanes };
};
