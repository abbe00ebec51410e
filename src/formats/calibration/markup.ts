// YAML, and the XML of OpenCV's FileStorage, as trees.

import type * as Yaml from 'yaml';
import { cutShort, damaged, guarded, quote, unsupported } from '../errors.js';
import { FILE } from './entry.js';
import type { Tree } from './tree.js';

/** Flat lines of `name: value` are labelled text. These need more. */
const YAML_SIGNS = /^%YAML|^---[ \t]*$|^[ \t]*- |^[ \t]+[a-z_][\w.]*:|: +(!|\{)/im;

let yaml: typeof Yaml | undefined;

export const isYaml = (text: string): boolean => YAML_SIGNS.test(text) && /^["']?[\w.]+["']?:/m.test(text);

export async function loadYaml(): Promise<void> {
  yaml ??= await import('yaml');
}

/** Node, from 20.16, can load a package synchronously without this module depending on Node. */
function requireYaml(): typeof Yaml {
  try {
    return process.getBuiltinModule('node:module').createRequire(import.meta.url)('yaml');
  } catch {
    throw unsupported(`The ${FILE} is YAML, whose parser cannot be loaded synchronously here. Use loadCalibration`);
  }
}

/** A list if there are several documents, as `ros2 topic echo` prints them. Every value is text. */
export function treeOfYaml(text: string): unknown {
  yaml ??= requireYaml();
  const { parseAllDocuments } = yaml;
  // OpenCV's first line is not YAML, and nor are tabs for indentation.
  const standard = text.replace(/^%YAML.*/gm, '').replace(/^[ \t]+/gm, (indent) => indent.replaceAll('\t', '    '));
  const trees = guarded(FILE, () =>
    parseAllDocuments(standard, { schema: 'failsafe', logLevel: 'error', uniqueKeys: false, prettyErrors: false }).map(
      (document) => {
        const [error] = document.errors;
        if (!error) return document.toJS();
        throw damaged(FILE, `in line ${standard.slice(0, error.pos[0]).split('\n').length}, ${quote(error.message)}`);
      },
    ),
  ).filter(Boolean);
  return trees.length === 1 ? trees[0] : trees;
}

/** A comment, a declaration, a tag with its marks, or text. */
const XML_TOKEN = /<!--[\s\S]*?-->|<[?!][^<>]*>|<(\/?)([\w.:-]+)(?:\s[^<>]*?)?(\/?)>|([^<]+)/gy;

interface Element {
  name: string;
  text: string;
  children: [string, unknown][];
}

/** Children of one name, as OpenCV's `<_>`, are a list. */
function valueOfElement({ text, children }: Element): unknown {
  if (children.length === 0) return text;
  const isList = new Set(children.map(([name]) => name)).size < children.length;
  return isList ? children.map(([, value]) => value) : (Object.fromEntries(children) as Tree);
}

/** Only elements and their text. Entities are not expanded, since no number needs one. */
export function treeOfXml(text: string): unknown {
  const open: Element[] = [{ name: '', text: '', children: [] }];
  for (const [, closing, name, empty, characters] of text.matchAll(XML_TOKEN)) {
    const element = open[open.length - 1];
    if (characters) element.text += characters;
    if (!name || empty) continue;
    if (!closing) {
      open.push({ name, text: '', children: [] });
      continue;
    }
    if (name !== element.name) throw damaged(FILE, `its tag ${quote(name)} is closed out of turn`);
    open.pop();
    open[open.length - 1].children.push([name, valueOfElement(element)]);
  }
  if (open.length > 1 || open[0].children.length === 0) throw cutShort(FILE);
  return open[0].children[0][1];
}
