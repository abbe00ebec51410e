export { setBound } from '../bounded/bound';
export { classifyBends } from './bends';
export { codeCorrections, correctionModelBytes } from './code';
export { openCorrections } from './frame';
export { findViolations, squaredError } from './measure';
export { stateBytes } from './states';
