// PNG, for the formats that hold it inside them.

export { PNG_MAGIC } from './png/chunks.js';
export { openPng, readPng } from './png/read.js';
export { writePng } from './png/write.js';
