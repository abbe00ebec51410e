// Numbers, as the page writes them.

export const digits = (value: number, count = 3): string =>
  value.toLocaleString(
    'en',
    Math.abs(value) >= 10 ** count ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: count },
  );

export function size(bytes: number): string {
  if (bytes < 1e4) return `${Math.round(bytes).toLocaleString('en')} B`;
  return bytes < 1e6 ? `${digits(bytes / 1e3)} kB` : `${digits(bytes / 1e6)} MB`;
}

export const duration = (ms: number): string => (ms < 1000 ? `${digits(ms, 2)} ms` : `${digits(ms / 1000, 2)} s`);

/** The sample units of a distance that is written as `difference` writes it. Rounding keeps whole numbers whole. */
export const sampleUnits = (written: number, metersPerUnit?: number): number =>
  metersPerUnit ? Number((written / (1000 * metersPerUnit)).toPrecision(12)) : written;

/** A distance between samples: in millimetres where their unit is known. */
export const difference = (units: number, metersPerUnit?: number): string =>
  metersPerUnit ? `${digits(1000 * units * metersPerUnit)} mm` : digits(units);
