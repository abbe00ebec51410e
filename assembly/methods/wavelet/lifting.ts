// The lifting step in hand.

import { Direction, LinkMask } from '../../runtime/grid';
import { Coefficients } from './scale';

/** How many samples an extension reads: 0 is zero, 1 symmetric, 2 linear, 3 quadratic and 4 cubic. */
export type Extension = i32;

export let samples: Coefficients = 0;
export let links: LinkMask = 0;
/** The way from a sample's first neighbour to its second, and the difference of their indices. */
export let forward: Direction = 0;
export let pitch: i32 = 0;

/** A sample gains this much of its two neighbours. */
export let weight: f32 = f32(0);
/** A sample that has neither is multiplied by this, to keep up with those that are lifted. */
export let loneGain: f32 = f32(0);
export let extension: Extension = 0;

export function useAxis(coefficients: Coefficients, linkMask: LinkMask, direction: Direction, distance: i32): void {
  samples = coefficients;
  links = linkMask;
  forward = direction;
  pitch = distance;
}

export function useStep(neighborWeight: f32, gainAlone: f32, taps: Extension): void {
  weight = neighborWeight;
  loneGain = gainAlone;
  extension = taps;
}
