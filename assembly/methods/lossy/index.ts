export { floatError, floatsToLevels, levelsToFloats } from './floats';
export { cutHoles, linkFrame } from './holes/links';
export { codeHoles, maskModelBytes } from './holes/mask';
export { findHoles, restoreHoles } from './holes/samples';
export { integerError, integersToLevels, levelsToIntegers } from './integers';
