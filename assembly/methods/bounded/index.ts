export { setBound } from './bound';
export { coverIntegers } from './cover';
export { snapFloats, startLattice } from './lattice';
export { holdStillTiles } from './still';
