export { cutChains } from '../../contours/chains';
export { joinColor, splitColor } from './color';
export { summarizeSets } from './sets';
export { buildShape } from './shape';
export { chooseChains } from './significance';
export { codePlane, scaleKnown } from './spiht';
export { analyze, estimateMean, synthesize, useWavelet } from './transform';
