// From a calibration file to its cameras: the layout is told from the text.

import { EdgelError } from '../../errors.js';
import { typedText } from '../cursor.js';
import { guarded } from '../errors.js';
import { entriesOfColmap, isColmap } from './colmap.js';
import { type Entry, FILE, unknownLayout } from './entry.js';
import { entriesOfTree, lackOf } from './fields.js';
import { blocksOf, tableOf, treeOfBlocks } from './labelled.js';
import { isYaml, loadYaml, treeOfXml, treeOfYaml } from './markup.js';
import { entryOfRows } from './rows.js';

/** BOP lists a camera for each of some thousand images. */
export const MAX_BYTES = 2 ** 23;
/** For YAML and plain text, which are parsed much more slowly than JSON and XML. */
const MAX_TEXT_LENGTH = 2 ** 20;
const COMMENT = /(#|%|\/\/).*/;
const COMMENT_LINE = /^\s*(#|%|\/\/)/;
/** JSON that was edited by hand often has one. */
const LAST_COMMA = /,(?=\s*[}\]])/g;
const SAYS_Y_UP = /\by[ -]up\b|\bMSR\s+convention\b/i;

/** All that a file holds. */
export interface Cameras {
  entries: Entry[];
  saysYUp: boolean;
}

export const tooLong = (): EdgelError => new EdgelError('too-large', `The file is too long to be a ${FILE}`);

function textOf(file: Uint8Array | string): string {
  if (file.length > MAX_BYTES) throw tooLong();
  const text = typeof file === 'string' ? file : typedText(file);
  if (!/\S/.test(text)) throw new EdgelError('truncated', `The ${FILE} is empty`);
  if (text.includes('\0')) throw unknownLayout("it is not text. COLMAP's model_converter writes cameras.txt");
  // DOS ends a file with Ctrl-Z, and word processors put other blanks for spaces.
  return text
    .replace(/\r\n?/g, '\n')
    .replaceAll('\x1a', '')
    .replace(/^```\w*$/gm, '')
    .replace(/^\ufeff/, '')
    .replace(/[^\S\n\t]/g, ' ');
}

function entriesOrRefusal(tree: unknown): Entry[] {
  const entries = entriesOfTree(tree);
  if (entries.length === 0) throw unknownLayout(lackOf(tree));
  return entries;
}

function entriesOfPlainText(lines: string[]): Entry[] {
  const bare = lines.map((line) => line.replace(COMMENT, ''));
  if (isColmap(bare)) return entriesOfColmap(bare);
  const table = tableOf(lines);
  if (table) return entriesOrRefusal(table.length === 1 ? table[0] : table);
  const blocks = blocksOf(bare);
  const filled = blocks.filter(({ rows }) => rows.length > 0);
  if (filled.length === 1 && filled[0].rows.flat().length > 1) return [entryOfRows(filled[0].rows)];
  // The first section of a text is at its top level only for want of a title.
  return entriesOrRefusal(treeOfBlocks(blocks)).map((entry) => ({ ...entry, isMain: false }));
}

export function parseCameras(file: Uint8Array | string): Cameras {
  const text = textOf(file);
  const lines = text.split('\n');
  const saysYUp = lines.some((line) => COMMENT_LINE.test(line) && SAYS_Y_UP.test(line));
  const body = lines
    .map((line) => (COMMENT_LINE.test(line) ? '' : line))
    .join('\n')
    .trim();
  if (/^(\[\s*)?\{/.test(body))
    return { saysYUp, entries: entriesOrRefusal(guarded(FILE, () => JSON.parse(body.replace(LAST_COMMA, '')))) };
  if (body.startsWith('<')) return { saysYUp, entries: entriesOrRefusal(treeOfXml(body)) };
  if (text.length > MAX_TEXT_LENGTH) throw tooLong();
  return { saysYUp, entries: isYaml(text) ? entriesOrRefusal(treeOfYaml(text)) : entriesOfPlainText(lines) };
}

/** The same, after loading what the file needs. */
export async function loadCameras(file: Uint8Array | string): Promise<Cameras> {
  if (isYaml(textOf(file))) await loadYaml();
  return parseCameras(file);
}
