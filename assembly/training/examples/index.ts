export { startDetails } from '../../methods/pyramid/details';
export { recordTier } from './details';
export { recordMoves } from './moves';
