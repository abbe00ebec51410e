export { encodeResiduals } from './choose';
export { dering } from './dering';
export { openTiles } from './frame';
export { addMeans, codeMeans, lineBytes } from './means';
export { meanScratchBytes, measureMeans, useSource } from './measure';
export { compareTile } from './mismatch';
export { useBlockModel } from './model';
export { moveBlocks } from './overlap';
export { decodeResiduals } from './residual';
export { searchScratchBytes, searchVectors } from './search';
export {
  addLines,
  addPrediction,
  copyTile,
  deringTile,
  fadeTile,
  filterRows,
  multiplyTiles,
  sumGradients,
  takeGradients,
} from './tile';
export { codeVectors } from './vectors';
