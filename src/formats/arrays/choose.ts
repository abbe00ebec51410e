// Which of the named arrays in an archive holds the depth.

import type { EdgelError } from '../../errors.js';
import { quote, quoteAll, unsupported } from '../errors.js';
import { indexOfName, mustChoose, type Reading } from '../reading.js';
import { chained, type Stack } from '../stack.js';
import { type NumberArray, shorterSide, stackOfArray } from './array.js';

/** Anything in an archive that has a name. */
export interface Member {
  /** With a slash between a group and what is in it. */
  name: string;
  /** If it is no array of numbers, this is the error for choosing it. */
  array: NumberArray | EdgelError;
}

/** Poses and intrinsics are matrices too, but none has a longer side than this. */
const MATRIX_SIDE = 4;
const DEPTH_NAME = /depth|disparit/i;
const ABOUT_DEPTH_NAME = /mask|conf|valid/i;

export const notNumbers = (name: string, held: string): EdgelError =>
  unsupported(`The array ${quote(name)} holds ${held}, and not integers or floats of up to 64 bits`);

const sideOf = ({ array }: Member): number => (array instanceof Error ? 0 : shorterSide(array));

function arrayOf({ array }: Member): NumberArray {
  if (array instanceof Error) throw array;
  return array;
}

/** The likeliest members that there are: those named for depth, those large enough for a map, or any matrices. */
function candidatesOf(members: Member[]): Member[] {
  const matrices = members.filter((member) => sideOf(member) > 1);
  const maps = matrices.filter((member) => sideOf(member) > MATRIX_SIDE);
  const named = maps.filter(({ name }) => DEPTH_NAME.test(name) && !ABOUT_DEPTH_NAME.test(name));
  // Where all are small, size tells nothing.
  return [named, maps].find(({ length }) => length > 0) ?? members;
}

/** The members of a group, in the order of the numbers in their names, if they are maps of one shape and type. */
function seriesIn(members: Member[], group: string): Member[] {
  const series = members.filter(({ name }) => name.startsWith(`${group}/`));
  const kindOf = ({ name, array }: Member) =>
    array instanceof Error ? name : `${name.replace(/\d+/g, '0')} ${array.shape} ${array.type}`;
  if (new Set(series.map(kindOf)).size !== 1) return [];
  const keyOf = ({ name }: Member) => name.replace(/(?<![\d.])\d+/g, (number) => number.padStart(24, '0'));
  return series.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

function choose(members: Member[], reading: Reading): Member[] {
  const names = members.map(({ name }) => name);
  const candidates = candidatesOf(members);
  const likeliestFirst = () => [...new Set([...candidates, ...members])].map(({ name }) => name);
  if (reading.wanted === undefined) return candidates.length === 1 ? candidates : mustChoose('array', likeliestFirst());
  const wanted = reading.wanted.replace(/^\/+|\/+$/g, '');
  reading.wanted = wanted;
  // With one array, the path may start at its frames or channels.
  if (members.length === 1 && /^([\d*]+(\/|$)|[RGBAY]$)/i.test(wanted) && !wanted.startsWith(names[0])) return members;
  const index = reading.take((name) => indexOfName(names, name));
  if (index !== undefined) return [members[index]];
  const series = seriesIn(members, wanted);
  reading.wanted = undefined;
  return series.length > 0 ? series : mustChoose('array', likeliestFirst(), wanted);
}

/** Opens the wanted array or the only likely one, and enters the others as left out. */
export async function stackOfArchive(
  members: Member[],
  file: { name: string; size: number },
  reading: Reading,
): Promise<Stack> {
  if (members.length === 0) throw unsupported(`The ${file.name} holds no array`);
  if (members.length > 1 && !members.some(sideOf)) {
    throw unsupported(
      `The ${file.name} holds no array with rows and columns, only ${quoteAll(members.map(({ name }) => name))}`,
    );
  }
  const chosen = new Set(choose(members, reading));
  reading.leaveOutNamed(
    'array',
    members.filter((member) => !chosen.has(member)).map(({ name }) => name),
  );
  const openers = [...chosen].map((member) => () => stackOfArray(arrayOf(member), file.name, reading));
  const first = { ...(await openers[0]()), end: file.size };
  if (chosen.size === 1) return first;
  return { ...first, ...chained(openers.map((open) => ({ count: first.count, open }))) };
}
