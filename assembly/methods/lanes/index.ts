export { decodeBand, encodeBand } from './band';
export { sampleBand } from './fit';
export { buildFixedTables, startModel } from './model';
export { bandBytes, openPlane, setWeight } from './plane';
export { putSymbols } from './rans';
export { decodeWordRow, encodeWordRow, openWords, wordRowsBytes } from './words';
