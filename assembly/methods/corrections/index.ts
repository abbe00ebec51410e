export { setBound } from '../bounded/bound';
export { classifyBends } from './bends';
export { codeCorrections } from './code';
export { openCorrections } from './frame';
export { findViolations, squaredError } from './measure';
export { correctionModelBytes } from './model';
export { stateMargin } from './states';
