export { convolveTiles } from './convolve';
export { applyTiles, correlateTiles, projectTiles } from './outputs';
export { markTiles, readTiles } from './tiles';
