export { unproject } from './points';
export { finishTarget, scratchBytes, shadeTarget, warpSource } from './render';
export { buildTaps } from './sample';
export { loadColors } from './view';
