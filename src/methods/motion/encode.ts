// The encoder of predicted frames: chooses each frame's kind by rate and distortion.

import type { Attempt, Pass } from '../lossy/coder.js';
import { lossyEncoder } from '../lossy/encode.js';
import { type Source, squaredError } from '../lossy/levels.js';
import { ERROR_PER_BIT } from '../pyramid/details.js';
import { preparePyramid } from '../pyramid/encode.js';
import { prepareBlocks } from './encode-blocks.js';
import { prepareShaped, type ShapedSettings } from './encode-shaped.js';
import { afterIntra, type Reference } from './reference.js';
import type { MotionFormat, MotionRevision } from './revisions.js';
import { isDue, type Kind, type Result, ranked } from './standings.js';

export interface MotionSettings extends ShapedSettings {
  /** For experiments and tests: the kinds of frame to choose from. */
  kinds?: Kind[];
}

/** Block frames decode several times faster than the others. For that, their bits count only so much. */
const BLOCK_DISCOUNT = { fast: 0.65, normal: 0.75, best: 1 };

function passesOf(format: MotionFormat, source: Source, settings: MotionSettings, previous: Reference) {
  const shaped = prepareShaped(format, source, settings, previous);
  const intra = preparePyramid(format.pyramid, source, settings);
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

function kindsOf(format: MotionFormat, settings: MotionSettings): Kind[] {
  const kinds: Kind[] = settings.effort === 'best' ? ['shaped', 'hinted', 'intra'] : ['shaped', 'intra'];
  return settings.kinds ?? (format.hasBlocks ? ['blocks', ...kinds] : kinds);
}

function prepareFrame(
  format: MotionFormat,
  source: Source,
  settings: MotionSettings,
  previous: Reference,
): Pass<Reference> {
  const passes: Record<Kind, Pass<Reference>> = passesOf(format, source, settings, previous);
  const kinds = kindsOf(format, settings);
  const standings = settings.effort === 'best' ? undefined : previous.standings;

  return (step, isSettled) => {
    const attemptOf = (kind: Kind): Result & Attempt<Reference> => {
      const attempt = passes[kind](step, isSettled);
      const bits = 8 * attempt.payload.sections.reduce((sum, { length }) => sum + length, 0);
      const distortion = squaredError(source, attempt.plane) / (ERROR_PER_BIT * step * step);
      return {
        ...attempt,
        kind,
        bits,
        cost: bits * (kind === 'blocks' ? BLOCK_DISCOUNT[settings.effort] : 1) + distortion,
      };
    };
    const leader = attemptOf(standings?.leader.kind ?? kinds[0]);
    const results = [
      leader,
      ...kinds.filter((kind) => kind !== leader.kind && isDue(standings, kind, leader)).map(attemptOf),
    ];
    const winner = results.reduce((best, result) => (result.cost < best.cost ? result : best));
    const { payload, plane, remember } = winner;
    return {
      payload,
      plane,
      remember: () => ({ ...(remember?.() as Reference), standings: ranked(standings, results, winner) }),
    };
  };
}

export const motionEncoder = (revision: MotionRevision) =>
  lossyEncoder<Reference>(revision, (frame, settings, previous) =>
    prepareFrame(revision.format, frame, settings, previous as Reference),
  );
