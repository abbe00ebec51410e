export { clearGrid, joinAnchors, markGrid } from './anchors';
export { copyChains, detectEdges, useDetector } from './canny';
export { sweep } from './jacobi';
export { clampLevels, squaredError } from './planes';
export { coarsen, refine } from './scales';
export { codeSides, useSideCoder } from './sides';
