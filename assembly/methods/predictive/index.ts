export { codePlane, modelBytes, scratchBytes } from './model';
export { weightCount } from './network';
export { codePalette, paletteModelBytes } from './palette';
export { fromPlane, toPlane } from './planes';
export { changedShare } from './still';
