export { cutChains } from '../chains';
export { approximateChains, useApproximation } from './approximate';
export { codeChains } from './code';
export { exchangePixels, findMoved } from './exchange';
export { predictedDirection, remember, turnOdds } from './turns';
