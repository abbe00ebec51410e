export { cutChains } from '../chains';
export { approximateChains } from './approximate';
export { codeChains } from './code';
export { exchangePixels } from './exchange';
export { predictedDirection, remember, turnOdds } from './turns';
