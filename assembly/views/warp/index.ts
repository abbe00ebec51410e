export { unproject } from './points';
export { finishTarget, shadeTarget, warpSource } from './render';
export { buildTaps } from './sample';
export { loadColors } from './view';
