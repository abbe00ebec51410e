// Finds the series among the names of a folder's files, such as depth_000.png and ir_000.png.

import { counted } from '../words.js';

interface Series {
  glob: string;
  names: string[];
}

const NUMBERS = /\d+/g;
/** A word and a short number, as in cam0 or view_2. */
const LABELLED = /(?<=[a-z]{3}[_-]?)\d{1,2}(?!\d)/gi;
const MAX_LABELS = 4;

function groupedBy(names: string[], globOf: (name: string) => string): Series[] {
  const groups = new Map<string, Series>();
  for (const name of names) {
    const glob = globOf(name);
    const group = groups.get(glob.toLowerCase()) ?? { glob, names: [] };
    group.names.push(name);
    groups.set(glob.toLowerCase(), group);
  }
  return [...groups.values()];
}

const starred = (text: string): string => text.replace(/\d+([._-]\d+)*/g, '*');
const numbersIn = (name: string): string => name.match(NUMBERS)?.join() ?? '';

/** Names that differ in their words. One alone is a series only if its number is in another too. */
function byWords(names: string[]): Series[] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(numbersIn(name), (counts.get(numbersIn(name)) ?? 0) + 1);
  const isTwin = (name: string) => /\d{3}/.test(name) && (counts.get(numbersIn(name)) as number) > 1;
  return groupedBy(names, starred).filter((group) => group.names.length > 1 || isTwin(group.names[0]));
}

/** Names that differ in a labelled number, while their other numbers run over the same values. */
function byLabels(names: string[]): Series[] {
  const labels = names.reduce((fewest, name) => Math.min(fewest, name.match(LABELLED)?.length ?? 0), MAX_LABELS);
  const splits = Array.from({ length: labels }, (_, label) => {
    const partsOf = (name: string) => {
      const { index, 0: number } = [...name.matchAll(LABELLED)][label];
      return { before: name.slice(0, index), number, after: name.slice(index + number.length) };
    };
    const rests = new Set(names.map(partsOf).map(({ before, after }) => `${before}*${after}`));
    const groups = groupedBy(names, (name) => {
      const { before, number, after } = partsOf(name);
      return starred(before) + number + starred(after);
    });
    return rests.size > 1 && rests.size <= 0.75 * names.length ? groups : [];
  });
  return splits.filter(({ length }) => length > 1).sort((a, b) => a.length - b.length)[0] ?? [];
}

/** `series` is empty if the names follow no pattern, and `strays` are the few that are in none. */
export function seriesOf(names: string[]): { series: Series[]; strays: string[] } {
  const worded = byWords(names);
  const members = new Set(worded.flatMap((group) => group.names));
  if (2 * members.size <= names.length) return { series: [], strays: [] };
  const labelled = worded.length === 1 ? byLabels(worded[0].names) : [];
  return { series: labelled.length > 0 ? labelled : worded, strays: names.filter((name) => !members.has(name)) };
}

export const describeSeries = ({ glob, names }: Series): string => `${glob} (${counted(names.length, 'file')})`;
