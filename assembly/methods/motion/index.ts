export { pollShifts } from '../../contours/shifts';
export { compensate } from './compensate';
export { openFrame } from './field';
export { codeInpainting } from './inpaint';
export { outline } from './outline';
export { fillHoles, rescale } from './reference';
export { refit } from './refit';
export { roughness } from './roughness';
export { codeField } from './syntax';
