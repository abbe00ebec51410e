// JSON, YAML, XML and labelled text all give a tree of named values. This looks names up in one of its nodes.

import { damaged, quote } from '../errors.js';
import { FILE } from './entry.js';
import { numbersOfText } from './numbers.js';

export type Tree = Record<string, unknown>;

export interface Field {
  /** As the file spells it. */
  name: string;
  /** In lower case, with only letters and digits, and without a remark such as "(px)". */
  key: string;
  value: unknown;
  /** Undefined if it holds anything else. */
  numbers?: number[];
  /** Whether the file groups the numbers in rows. */
  hasRows: boolean;
}

/** A 4×4 matrix is the most that is read, and distortion has up to 14 coefficients. */
const MAX_NUMBERS = 32;

export const isTree = (value: unknown): value is Tree =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const keyOf = (name: string): string =>
  name
    .toLowerCase()
    .replace(/(?<=.)[([][^()[\]]*[)\]]/g, '')
    .replace(/[^a-z0-9]/g, '');

function numbersOf(value: unknown, depth = 0): number[] | undefined {
  if (typeof value === 'number') return [value];
  if (typeof value === 'string') return numbersOfText(value.replace(/^\s*([-+]?\d+),(\d+)\s*$/, '$1.$2'));
  if (!Array.isArray(value) || depth > 3 || value.length > MAX_NUMBERS) return undefined;
  const parts = value.map((part) => numbersOf(part, depth + 1));
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

function fieldOf([name, given]: [string, unknown]): Field {
  // OpenCV and ROS put a matrix's numbers under `data`, row by row.
  const isMatrix = isTree(given) && given.data !== undefined && !isTree(given.data);
  const value = isMatrix ? given.data : given;
  const hasRows = isMatrix || (Array.isArray(value) && value.length > 1 && Array.isArray(value[0]));
  return { name, key: keyOf(name), value, numbers: numbersOf(value), hasRows };
}

/** `Camera.fx`, as ORB-SLAM has it, is `fx` under `Camera`. */
function nested(tree: Tree): [string, unknown][] {
  const groups = new Map<string, [string, unknown][]>();
  const plain = Object.entries(tree).filter(([name, value]) => {
    const [, group, member] = /^([a-z]\w*)\.(\w+)$/i.exec(name) ?? [];
    if (!group || isTree(value)) return true;
    if (!groups.has(group)) groups.set(group, []);
    groups.get(group)?.push([member, value]);
    return false;
  });
  return [...plain, ...[...groups].map(([group, members]): [string, unknown] => [group, Object.fromEntries(members)])];
}

/** The fields of these children count as the node's own, and go before them. */
const PARTS = /^(camera|intrinsics?|inversedepth|image)$/;
const MAX_PART_DEPTH = 2;

function fieldsOf(tree: Tree, depth = 0): Field[] {
  const fields = nested(tree).map(fieldOf);
  const parts = new Set(fields.filter(({ key, value }) => depth < MAX_PART_DEPTH && PARTS.test(key) && isTree(value)));
  return [
    ...[...parts].flatMap(({ value }) => fieldsOf(value as Tree, depth + 1)),
    ...fields.filter((field) => !parts.has(field)),
  ];
}

export class Node {
  readonly fields: Field[];

  constructor(tree: Tree) {
    this.fields = fieldsOf(tree);
  }

  /** The first field with such a key, and with one of these counts of numbers if any is given. */
  find(keys: RegExp, ...counts: number[]): Field | undefined {
    return this.fields.find(
      ({ key, numbers }) => keys.test(key) && (counts.length === 0 || counts.includes(numbers?.length ?? 0)),
    );
  }

  list(keys: RegExp, ...counts: number[]): number[] | undefined {
    return this.find(keys, ...counts)?.numbers;
  }

  /** It is an error if the field is there and is not one number. */
  number(keys: RegExp): number | undefined {
    const field = this.find(keys);
    if (field && field.numbers?.length !== 1) throw damaged(FILE, `${quote(field.name)} must be a number`);
    return field?.numbers?.[0];
  }
}
