// Sets up the lane coder's memory, as assembly/methods/lanes/layout.ts lays it out.

import library from '#kernels/lanes';
import * as layout from '../../../../assembly/methods/lanes/layout.js';
import { PlaneField } from '../../../../assembly/methods/lanes/plane.js';
import type { Engine, Pointer } from '../../../runtime/engine.js';
import { putRecord } from '../../../runtime/record.js';
import { BITS_OF_TOKEN, FIRST_OF_TOKEN, THOROUGH_SHARE } from './format.js';
import type { Predictor } from './predictor.js';
import { PRIORS } from './priors.generated.js';

/** A prior's root is written as the character with this added. */
export const ZERO_CODE = 64;

/** A plane of 16-bit ranks. */
export interface Plane {
  width: number;
  height: number;
  ranks: Pointer;
  /** The previous frame's, or 0. */
  reference: Pointer;
  /** The bits that the largest rank can take. */
  rankBits: number;
}

/** What a plane leaves for that of the next frame. */
export interface PlaneModel {
  /** The coder's bytes, with all that it has learnt. */
  coder: Uint8Array;
  predictor: Predictor;
  /** How many frames it has served. */
  age: number;
  /** A decoder's: the bytes of the model before, for the next to overwrite. */
  spare?: Uint8Array;
}

/** A coder's bytes before its first frame. `priors` has a character for each token of each prior. */
export function startingCoder(engine: Engine, priors: string): Uint8Array {
  const kernels = engine.load(library);
  return engine.scope(() => {
    const coder = engine.allocate(layout.CODER_BYTES);
    const roots = new Uint8Array(priors.length);
    for (let i = 0; i < roots.length; i++) roots[i] = priors.charCodeAt(i) - ZERO_CODE;
    engine.view(Int8Array, coder + layout.TOKEN_FIRSTS, layout.TOKENS).set(FIRST_OF_TOKEN);
    engine.view(Int8Array, coder + layout.TOKEN_BITS, layout.TOKENS).set(BITS_OF_TOKEN);
    kernels.buildFixedTables(coder);
    kernels.startModel(coder, engine.put(roots));
    return engine.takeBytes(coder, layout.CODER_BYTES);
  });
}

/** The same on every back end. */
let trained: Uint8Array | undefined;

export function putCoder(engine: Engine, model?: PlaneModel): Pointer {
  trained ??= startingCoder(engine, PRIORS);
  return engine.put(model?.coder ?? trained);
}

export const register = (engine: Engine, coder: Pointer, offset: number): number =>
  engine.view(Int32Array, coder + offset, 1)[0];

export function setRegister(engine: Engine, coder: Pointer, offset: number, value: number): void {
  engine.view(Int32Array, coder + offset, 1)[0] = value;
}

export function startRaw(engine: Engine, coder: Pointer, bytes: Pointer): void {
  setRegister(engine, coder, layout.NEXT_RAW_BYTE, bytes);
  setRegister(engine, coder, layout.NEXT_RAW_BIT, 0);
}

/** Where the raw bits so far end, as a whole number of bytes. */
export const endOfRaw = (engine: Engine, coder: Pointer): Pointer =>
  register(engine, coder, layout.NEXT_RAW_BYTE) + Math.sign(register(engine, coder, layout.NEXT_RAW_BIT));

export const statesOf = (engine: Engine, coder: Pointer): Int32Array =>
  engine.view(Int32Array, coder + layout.STATES, layout.LANES);

/** Points the kernels at a plane. `isNew` is whether the coder has yet to serve a frame. */
export function openPlane(engine: Engine, coder: Pointer, plane: Plane, predictor: Predictor, isNew: boolean) {
  const { precision, weights, thinning } = predictor;
  const thinFrom = isNew ? Math.ceil(THOROUGH_SHARE * plane.height) : 0;
  const kernels = engine.load(library);
  const trail = engine.allocate(layout.trailBytes(plane.width));
  const band = engine.allocate(kernels.bandBytes(plane.width));
  kernels.openPlane(putRecord(engine, PlaneField, { ...plane, coder, trail, band, precision, thinning, thinFrom }));
  for (let tap = 0; tap < layout.TAPS; tap++) kernels.setWeight(tap, weights[tap] ?? 0);
  return kernels;
}

export const modelAfter = (engine: Engine, coder: Pointer, predictor: Predictor, before?: PlaneModel): PlaneModel => ({
  coder: engine.takeBytes(coder, layout.CODER_BYTES, before?.spare),
  predictor,
  age: (before?.age ?? 0) + 1,
});
