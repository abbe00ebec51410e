export { openFrame } from '../motion/field';
export { chooseField } from './blocks';
export { describe } from './describe';
export { difference, maskedDifference } from './difference';
export { decimate, setSensitivity } from './features';
export { pruneChains } from './trellis';
export { findSeeds, useFeatures } from './vectors';
