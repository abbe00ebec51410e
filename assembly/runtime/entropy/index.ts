export { exp2, log2 } from '../math';
export { codeBits, codeGolomb, finishEncoder, startDecoder, startEncoder } from './coder';
export { codeAdaptive, codeMagnitude } from './counter';
export { codeMixed, setMixerInput } from './mixer';
export { buildTables } from './probability';
