// The pyramid's encoder. It keeps its choices from one pass of a search to the next.

import type { SourceFrame } from '../../runtime/frame.js';
import { planeBytes, putPlane } from '../../runtime/grid.js';
import type { Pass } from '../lossy/coder.js';
import { lossyEncoder } from '../lossy/encode.js';
import { type ReferenceFrame, referenceOf } from '../lossy/reference.js';
import type { Settings } from '../method.js';
import { type Character, detailsOf, type Outline, outlineOf } from './outline.js';
import type { PyramidFormat, PyramidRevision } from './revisions.js';
import { characterOf } from './trials.js';

/** A settled search keeps its outline while the step stays within this ratio of the one that it was made for. */
const OUTLINE_RANGE = 4;
/** The same ratio for the frame's character, settled or not. */
const CHARACTER_RANGE = { fast: 1, normal: 1.7, best: 1.2 };

/** Each pass has an arena scope of its own, so an outline that serves several is kept outside the arena. */
interface Kept {
  step: number;
  outline: Outline;
  links: Uint8Array;
  /** Undefined if the levels are the frame's own. */
  plane?: Uint8Array;
}

function keep({ engine, grid, plane }: SourceFrame, step: number, outline: Outline): Kept {
  const own = outline.plane === plane ? undefined : planeBytes(engine, grid, outline.plane).slice();
  return { step, outline, links: planeBytes(engine, grid, outline.links, 1).slice(), plane: own };
}

function restore({ engine, grid, plane }: SourceFrame, kept: Kept): Outline {
  const links = putPlane(engine, grid, kept.links, 1);
  return { ...kept.outline, links, plane: kept.plane ? putPlane(engine, grid, kept.plane) : plane };
}

const isNear = (step: number, other: number, ratio: number): boolean => Math.max(step / other, other / step) <= ratio;

/** A frame's character, and the step at which it was found. */
export interface Judgement {
  step: number;
  character: Character;
}

/** Without the choice of networks, which is one of time. */
const essenceOf = ({ step, character: { softness, hasRamps } }: Judgement): Judgement => ({
  step,
  character: { softness, hasRamps },
});

export interface JudgedFrame extends ReferenceFrame {
  /** The encoder's alone. */
  judgement?: Judgement;
}

/** The frames of a group are alike, so an `earlier` one's judgement may serve. */
export function preparePyramid(
  format: PyramidFormat,
  frame: SourceFrame,
  settings: Settings,
  earlier?: Judgement,
): Pass<JudgedFrame> {
  let kept: Kept | undefined;
  let judged = earlier;

  function outlineAt(step: number, isSettled = false): Outline {
    if (kept && isSettled && isNear(step, kept.step, OUTLINE_RANGE)) return restore(frame, kept);
    if (!judged || !isNear(step, judged.step, CHARACTER_RANGE[settings.effort]))
      judged = { step, character: characterOf(format, frame, step, settings) };
    const outline = outlineOf(format, frame, step, settings, judged.character);
    // A given step takes one pass.
    if (settings.step === undefined) kept = keep(frame, step, outline);
    return outline;
  }

  return (step, isSettled) => {
    const outline = outlineAt(step, isSettled);
    const { bytes, plane } = detailsOf(format, frame, step, settings, outline);
    return {
      payload: { sections: [outline.contours, bytes] },
      plane,
      remember: () => ({ ...referenceOf(frame, plane), judgement: judged && essenceOf(judged) }),
    };
  };
}

export const pyramidEncoder = (revision: PyramidRevision) =>
  lossyEncoder<ReferenceFrame>(revision, (frame, settings) => preparePyramid(revision.format, frame, settings));
