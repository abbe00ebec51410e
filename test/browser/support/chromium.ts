import { readColor } from '../../../build/formats.js';

export { findProgram, launchChromium } from '../../../scripts/chromium.js';

/** A new page, and the list that collects its uncaught errors and what it logs as errors. */
export async function watchedPage(browser, options = {}) {
  const page = await browser.newPage(options);
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.setDefaultTimeout(60_000);
  return { page, errors };
}

/** How many different colours an element shows on the screen. A blank canvas has one. */
export async function colorsIn(locator): Promise<number> {
  const { data } = await readColor(await locator.screenshot());
  return new Set(new Uint32Array(Uint8Array.from(data).buffer)).size;
}
