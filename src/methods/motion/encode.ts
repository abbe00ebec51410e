// The encoder of predicted frames: chooses each frame's kind by rate and distortion.

import { coderOf } from '../../runtime/coder.js';
import type { Pointer } from '../../runtime/engine.js';
import type { Attempt, LossyState, Pass } from '../lossy/coder.js';
import { lossyEncoder } from '../lossy/encode.js';
import type { Source } from '../lossy/levels.js';
import { loadLevels } from '../lossy/reference.js';
import { ERROR_PER_BIT } from '../pyramid/details.js';
import { preparePyramid } from '../pyramid/encode.js';
import { openTiles } from './blocks.js';
import { prepareBlocks } from './encode-blocks.js';
import { prepareShaped, type ShapedSettings } from './encode-shaped.js';
import { afterIntra, type Reference } from './reference.js';
import type { MotionFormat, MotionRevision } from './revisions.js';
import { isDue, type Kind, type Result, ranked } from './standings.js';
import { steadied } from './steady.js';

export interface MotionSettings extends ShapedSettings {
  /** For experiments and tests: the kinds of frame to choose from. */
  kinds?: Kind[];
}

/** The pyramid's details take by far the longest to decode. For that, each of their bits counts this much more. */
const DETAIL_SURCHARGE = { fast: 1.2, normal: 1.2, best: 0 };
/** A change of kind has to save this share of the bits: what suits a frame does not always suit those after it. */
const LOYALTY = { fast: 0.1, normal: 0.08, best: 0 };
const LEAST_BLOCK_SOFTNESS = 3;

function passesOf(format: MotionFormat, source: Source, settings: MotionSettings, previous: Reference) {
  const shaped = prepareShaped(format, source, settings, previous);
  const isHurried = format.hasShortcuts && settings.effort !== 'best';
  const intra = preparePyramid(
    format.pyramid,
    source,
    { ...settings, isHurried },
    isHurried ? previous.judgement : undefined,
  );
  return {
    blocks: prepareBlocks(source, settings, previous),
    shaped: (step) => shaped(step, true),
    hinted: (step) => shaped(step, false),
    intra(step, isSettled) {
      const { payload, plane } = intra(step, isSettled);
      return {
        payload: { sections: [new Uint8Array(0), ...payload.sections] },
        ...afterIntra(source, plane, previous),
      };
    },
  } satisfies Record<Kind, Pass<Reference>>;
}

/** In squared steps. */
const errorOf = (source: Source, step: number, plane: () => Pointer): number =>
  source.engine.scope(() => {
    const kernels = openTiles(source, step);
    kernels.useSource(source.plane);
    return kernels.measurePlane(plane());
  });

/** On a network's output, which is soft and has no holes, shaped frames lose by far. */
function kindsOf(format: MotionFormat, source: Source, settings: MotionSettings, { judgement }: Reference): Kind[] {
  const isSoft = format.hasShortcuts && !source.kinds && (judgement?.character.softness ?? 0) >= LEAST_BLOCK_SOFTNESS;
  const kinds: Kind[] =
    settings.effort === 'best' ? ['shaped', 'hinted', 'intra'] : isSoft ? ['intra'] : ['shaped', 'intra'];
  return settings.kinds ?? (format.hasShortcuts ? ['blocks', ...kinds] : kinds);
}

function prepareFrame(
  format: MotionFormat,
  source: Source,
  settings: MotionSettings,
  previous: Reference,
): Pass<Reference> {
  const passes: Record<Kind, Pass<Reference>> = passesOf(format, source, settings, previous);
  const kinds = kindsOf(format, source, settings, previous);
  const standings = settings.effort === 'best' ? undefined : previous.standings;

  return (step, isSettled) => {
    const change =
      standings?.leader.kind === 'intra' ? errorOf(source, step, () => loadLevels(source, previous)) : undefined;
    const attemptOf = (kind: Kind): Result & Attempt<Reference> => {
      const attempt = passes[kind](step, isSettled);
      const bits = 8 * attempt.payload.sections.reduce((sum, { length }) => sum + length, 0);
      const distortion = errorOf(source, step, () => attempt.plane) / ERROR_PER_BIT;
      const surcharge = 8 * attempt.payload.sections[2].length * DETAIL_SURCHARGE[settings.effort];
      return { ...attempt, kind, bits, change, cost: bits + surcharge + distortion };
    };
    const leader = attemptOf(standings?.leader.kind ?? kinds[0]);
    const results = [
      leader,
      ...kinds.filter((kind) => kind !== leader.kind && isDue(standings, kind, leader)).map(attemptOf),
    ];
    const best = results.reduce((least, result) => (result.cost < least.cost ? result : least));
    const winner = best.cost < leader.cost - LOYALTY[settings.effort] * leader.bits ? best : leader;
    const { payload, plane, remember } = winner;
    return {
      payload,
      plane,
      remember: () => ({ ...(remember?.() as Reference), standings: ranked(standings, results, winner) }),
    };
  };
}

/** A search for a PSNR lets go of what stands still once its step falls this many octaves under the last frame's. */
const HOLDING_OCTAVES = 0.5;

/** Spare bytes are better spent on what stands still, and so are those that would correct it under a bound. */
function prepareSteadily(
  format: MotionFormat,
  source: Source,
  settings: MotionSettings,
  state: LossyState<Reference>,
): Pass<Reference> {
  const { steadiness: last = state.original && { original: state.original }, ...previous } = state.coder as Reference;
  const plain = prepareFrame(format, source, settings, previous);
  if (!last || settings.bytes !== undefined || source.header.bound) return plain;
  const { exp2 } = coderOf(source.engine);
  const expected = settings.step === undefined ? exp2(state.octave ?? 0) : settings.step * source.scale;
  const held = steadied(source, previous, last, expected);
  if (!held) return plain;
  const steady = prepareFrame(format, held.frame, settings, { ...previous, steadiness: held.steadiness });
  return (step, isSettled) =>
    (settings.step !== undefined || step >= expected * exp2(-HOLDING_OCTAVES) ? steady : plain)(step, isSettled);
}

export const motionEncoder = (revision: MotionRevision) =>
  lossyEncoder<Reference>(revision, (frame, settings, state) =>
    prepareSteadily(revision.format, frame, settings, state as LossyState<Reference>),
  );
