export { cacheBytes, clearCache } from '../../methods/graph/bases';
export { cutEdges, searchEdges } from './edges';
export { fitBytes, fitSurfaces } from './fit';
export { averageColors, chooseByColor, interpolate, writeSamples } from './guide';
export { openMaps } from './maps';
export { findOcclusions, openPictures } from './matching';
export { reduceSamples } from './reduce';
