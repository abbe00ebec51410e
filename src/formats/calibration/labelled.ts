// Plain text: numbers under titles, after labels, or in a table with headings.

import { damaged, quote } from '../errors.js';
import { FILE, unknownLayout } from './entry.js';
import { isNumber, numbersOfText, wordsOf } from './numbers.js';
import { keyOf, type Tree } from './tree.js';

/** A label, and the rows of numbers that follow it. */
export interface Block {
  label: string;
  rows: number[][];
  /** The label has a value that is not numbers. */
  isText?: boolean;
}

const ASSIGNMENT = /^([^:=]*[a-z][^:=]*)[:=](.*)$/i;
const NAME_THEN_NUMBERS = /^(\W*[a-z].*?)[\s,;]([-+\d.["].*)$/i;
/** Before each `name =` but the first of a line. */
const NEXT_ASSIGNMENT = /(?<=[\d\])][\s,;]{1,8})(?=[a-z]\w{0,30} ?[:=])(?!dtype)/i;
const MAX_LABEL_LINE = 4096;

const hasHeading = (headings: string[], wanted: RegExp): boolean =>
  headings.some((heading) => wanted.test(keyOf(heading)));

/** The rows under headings that include `fx`. `lines` still have their comments, since the headings may be one. */
export function tableOf(lines: string[]): Tree[] | undefined {
  const at = lines.findIndex(
    (line) =>
      line.length < MAX_LABEL_LINE && /\bf_?x\b/i.test(line) && /\b(f_?y|c_?[xy])\b/i.test(line) && !/[:=]/.test(line),
  );
  if (at < 0) return undefined;
  const separator = [/;/, /\t/, /,/].find((mark) => mark.test(lines[at])) ?? /\s+/;
  const cellsOf = (line: string) =>
    line
      .replace(/"([-+]?\d+),(\d+)"/g, '$1.$2')
      .replace(/^[#%/\s]+|"/g, '')
      .split(separator)
      .map((cell) => cell.trim())
      .filter((cell, i, all) => cell !== '' || i < all.length - 1);
  const headings = cellsOf(lines[at]);
  const rows = lines
    .slice(at + 1)
    .filter((line) => /\d/.test(line) && !/^\s*#/.test(line))
    .map(cellsOf);
  const isTable =
    hasHeading(headings, /^fx$/) && rows.length > 0 && rows.every((row) => row.length === headings.length);
  return isTable ? rows.map((row) => Object.fromEntries(headings.map((heading, i) => [heading, row[i]]))) : undefined;
}

function blockOf(line: string): Block {
  const assignment = ASSIGNMENT.exec(line);
  const [, label, value = ''] = assignment ?? NAME_THEN_NUMBERS.exec(line) ?? [];
  const isPair = /size|resolution/i.test(label ?? '');
  const numbers =
    label === undefined
      ? undefined
      : numbersOfText(isPair ? value : value.replace(/^\s*([-+]?\d+),(\d+)[\s;]*$/, '$1.$2'));
  if (!numbers) return { label: line.trim(), rows: [], isText: assignment !== null };
  return { label: label.replace(/^[\s"]+|[\s",;]+$/g, ''), rows: numbers.length > 0 ? [numbers] : [] };
}

/** In "Camera 2" or "Depth 640x480" above a matrix, the numbers belong to the title. */
const isTitleOf = ({ label, rows }: Block, firstRow: string[]): boolean =>
  label !== '' && !/near/i.test(label) && rows.length === 1 && rows[0].length < Math.min(3, firstRow.length);

/** `lines` have no comments. Numbers before any label are under an empty one. */
export function blocksOf(lines: string[]): Block[] {
  const blocks: Block[] = [{ label: '', rows: [] }];
  let hasNumbers = false;
  for (const [i, line] of lines.entries()) {
    if (!/[\p{L}\d]/u.test(line)) continue;
    const [words, block] = [wordsOf(line), blocks[blocks.length - 1]];
    const wrong = words.find((word) => !isNumber(word));
    if (wrong === undefined) {
      if (isTitleOf(block, words)) block.label += ` ${block.rows.pop()?.join(' ')}`;
      block.rows.push(words.map(Number));
      hasNumbers = true;
    } else if (hasNumbers && isNumber(words[0])) {
      throw damaged(FILE, `${quote(wrong)} in line ${i + 1} is not a number. A comment starts with #`);
    } else {
      if (line.length > MAX_LABEL_LINE) throw unknownLayout(`line ${i + 1} is too long`);
      for (const part of line.split(NEXT_ASSIGNMENT)) blocks.push(blockOf(part));
    }
  }
  return blocks;
}

function fieldsOfBlock({ label, rows }: Block): [string, unknown][] {
  const [names, numbers] = [label.split(/[\s,;]+/), rows.flat()];
  if (names.length === numbers.length && hasHeading(names, /^(fx|z?near|width)$/))
    return names.map((name, i) => [name, numbers[i]]);
  return [[label, rows.length === 1 ? numbers : rows]];
}

/** A label with nothing under it starts a section, as `[left]` does. So does one that comes a second time. */
export function treeOfBlocks(blocks: Block[]): Tree {
  const root: Tree = Object.create(null);
  let [section, count] = [root, 0];
  function startSection(name: string): void {
    section = Object.create(null);
    root[name in root ? `${name} ${++count}` : name] = section;
  }
  const named = blocks
    .filter(({ rows, isText }) => rows.length > 0 || !isText)
    .slice(blocks[0].rows.length > 0 ? 0 : 1);
  // Titles that part no two cameras part nothing.
  const labels = named.filter(({ rows }) => rows.length > 0).map(({ label }) => keyOf(label));
  const hasSections = new Set(labels).size < labels.length;
  for (const block of named) {
    if (block.rows.length === 0 && hasSections) startSection(block.label.replace(/^\[|\]$/g, ''));
    for (const [name, value] of block.rows.length > 0 ? fieldsOfBlock(block) : []) {
      if (name in section) startSection(String(++count));
      section[name] = value;
    }
  }
  return root;
}
