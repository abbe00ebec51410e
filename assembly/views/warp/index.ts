export { unproject } from './points';
export { finishTarget, scratchBytes, shadeTarget, tapsBytes, warpSource } from './render';
export { buildTaps } from './sample';
export { loadColors } from './view';
