export { cellsToSamples, dropCells, samplesToCells, surveyCells, useCells } from './cells';
export { fromDirectRanks, sharedZeroBits, toDirectRanks } from './direct';
export { collectKeys, electBlank, findNearest, listFloats, lookUp, startKeySet } from './floats';
export { invertEntries, invertToNearest, listIntegers } from './integers';
export { lookUpIntegers, markIntegers } from './lookup';
