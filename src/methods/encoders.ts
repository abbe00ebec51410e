// Each method's encoder. It is given the record of the revision to write, so a new revision needs no entry here.

import type { MethodName } from '../types.js';
import { diffusionEncoder } from './diffusion/encode.js';
import { graphEncoder } from './graph/encode.js';
import { type Encode, type Method, RELEASES, type Release, type Revision } from './method.js';
import { motionEncoder } from './motion/encode.js';
import { packedEncoder } from './packed/encode.js';
import { predictiveEncoder } from './predictive/encode.js';
import { pyramidEncoder } from './pyramid/encode.js';
import { REVISIONS } from './registry.js';
import { waveletEncoder } from './wavelet/encode.js';

const STILL_ENCODERS = {
  pyramid: pyramidEncoder,
  predictive: predictiveEncoder,
  packed: packedEncoder,
  wavelet: waveletEncoder,
  graph: graphEncoder,
  diffusion: diffusionEncoder,
} satisfies Record<MethodName, unknown>;

const ENCODERS = { ...STILL_ENCODERS, motion: motionEncoder };

/** The choices of `options.method`. */
export const METHOD_NAMES = Object.keys(STILL_ENCODERS) as MethodName[];

/** The newest revision of a method that `release` decodes, with its encoder. */
export function methodNamed(name: keyof typeof ENCODERS, release: Release = RELEASES[RELEASES.length - 1]): Method {
  const revision = REVISIONS.filter(
    (candidate) => candidate.name === name && RELEASES.indexOf(candidate.since) <= RELEASES.indexOf(release),
  ).reduce((newest, candidate) => (candidate.revision > newest.revision ? candidate : newest));
  // A method's records are all of the type that its encoder takes.
  const encoderOf = ENCODERS[name] as (revision: Revision) => Encode;
  return { ...revision, encode: encoderOf(revision) };
}
