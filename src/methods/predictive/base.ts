// Frames that meet their bound as a lossy base with corrections, which suits smooth depth far better than a quantiser.

import { ByteReader } from '../../container/bytes.js';
import { readSections } from '../../container/picture.js';
import { corrupt } from '../../errors.js';
import type { History, Revision } from '../method.js';

/** The lossy revisions that code a base: alone, and from the base of the frame before. */
export type BaseMethods = readonly [intra: Revision, inter: Revision];

/** A frame leaves one of these. The next is predicted from it only if it is of the same kind. */
export interface BasedState {
  quantized?: unknown;
  base?: unknown;
}

/** A frame with a base has an empty form. Its second section has the index of its method, then that method's sections. */
export const withBase = (quantized: Revision, methods: BaseMethods): Revision<BasedState> => ({
  ...quantized,
  takeOver: undefined,

  decode(engine, header, payload, history) {
    const [form, bytes] = payload.sections;
    if (form.length > 0) {
      const own: History | undefined = history && { state: history.state?.quantized };
      const samples = quantized.decode(engine, header, payload, own);
      if (history) history.state = { quantized: own?.state };
      return samples;
    }
    const reader = new ByteReader(bytes);
    const method = methods[reader.u8()];
    const state = method?.takeOver ? history?.state?.base : undefined;
    if (!header.bound || !method || (method.takeOver && !state)) throw corrupt('its lossy base cannot be decoded');
    const own: History | undefined = history && { state };
    const samples = method.decode(engine, header, { sections: readSections(reader, method.sectionNames.length) }, own);
    if (history) history.state = { base: own?.state };
    return samples;
  },
});
