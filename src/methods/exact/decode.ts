// Makes a revision of a decoder of ranks, by adding what `predictive` and `packed` share: the form and the samples.

import { corrupt } from '../../errors.js';
import { bytesOf, SAMPLE_ARRAYS, sampleBytes } from '../../samples.js';
import type { Samples } from '../../types.js';
import type { Revision, RevisionFormat } from '../method.js';
import { readForm } from './form.js';
import { ExactFrame } from './frame.js';
import { type ExactState, type Past, pastOf } from './history.js';
import { emptyRanked, type Ranked, toSamples } from './palette.js';

/** Fills the palette's entries and the ranks. */
export type DecodeRanks<Model> = (
  frame: ExactFrame,
  bytes: Uint8Array,
  ranked: Ranked,
  past: Past<Model>,
) => Model | undefined;

function readStored(frame: ExactFrame, bytes: Uint8Array): Samples {
  if (bytes.length !== frame.count * sampleBytes(frame.type)) throw corrupt('stored samples do not fill the frame');
  const samples = new SAMPLE_ARRAYS[frame.type](frame.count);
  bytesOf(samples).set(bytes);
  return samples;
}

export function exactRevision<Model>(
  format: Omit<RevisionFormat, 'sectionNames'>,
  decodeRanks: DecodeRanks<Model>,
): Revision<ExactState<Model>> {
  return {
    ...format,
    family: 'exact',
    sectionNames: ['form', 'samples'],

    decode(engine, header, { sections }, history) {
      const frame = new ExactFrame(engine, header);
      const shape = readForm(frame, sections[0]);
      let state: ExactState<Model>;
      if (!shape) {
        state = { samples: readStored(frame, sections[1]) };
      } else {
        const ranked = emptyRanked(frame, shape);
        const model = decodeRanks(frame, sections[1], ranked, pastOf(frame, ranked.palette, history));
        state = { samples: frame.take(toSamples(frame, ranked)), model };
      }
      if (history) {
        // The caller may change the samples that it gets. The frames of a group have one size and type.
        const kept = history.state?.samples ?? new SAMPLE_ARRAYS[frame.type](frame.count);
        kept.set(state.samples);
        history.state = { ...state, samples: kept };
      }
      return state.samples;
    },
  };
}
