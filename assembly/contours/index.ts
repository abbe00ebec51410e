export { planStarts, useBranchTable } from './branches';
export { cutChain, cutChains } from './chains';
export { chainScratchBytes, codeChains, useChainCoder } from './code';
export { chainBounds, copyChain, uncutChain } from './edit';
export { moveModelBytes, useMoveModel } from './moves';
export { reshapeScratchBytes, useReshaper } from './reshape';
export { countSeeds, sortSeeds } from './seeds';
export { measureJumps } from './strength';
export { traceChains, traceScratchBytes, useTracer } from './trace';
