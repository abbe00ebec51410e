export { cutChains } from '../../contours/chains';
export { joinColor, splitColor } from './color';
export { summarizeSets } from './sets';
export { buildShape } from './shape';
export { chooseChains, chooserBytes, useChooser } from './significance';
export { codePlane, dequantize, useChannel } from './spiht';
export { analyze, estimateMean, synthesize, useWavelet } from './transform';
