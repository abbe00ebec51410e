// What has shipped. Users' files depend on it, so the scripts that write tables and golden streams leave it alone.
// A release adds itself and its new tables here.

import type { Release } from '../src/methods/method.js';

export const SHIPPED: readonly Release[] = ['1.0', '1.1'];

/** From the project's root. */
export const RELEASED_TABLES: readonly string[] = [
  'src/contours/network.generated.ts',
  'src/methods/motion/light-network.generated.ts',
  'src/methods/motion/network.generated.ts',
  'src/methods/predictive/lanes/priors.generated.ts',
  'src/methods/predictive/weights.generated.ts',
  'src/methods/pyramid/network.generated.ts',
  'src/methods/pyramid/networks-2.generated.ts',
  'src/methods/wavelet/priors.generated.ts',
];
