// As much of Markdown as the manual's tests need.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const FENCED = /^```(\w*)\n(.*?)^```$/gms;

const read = (page) => readFileSync(page, 'utf8');

export const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];

export const blocksOf = (page, language) =>
  [...read(page).matchAll(FENCED)].filter(([, tag]) => tag === language).map(([, , code]) => code);

export const proseOf = (page) => read(page).replace(FENCED, '');

/** The targets of links and pictures, without those on other sites. */
export const linksOf = (page) =>
  [
    ...proseOf(page)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/\]\(([^)\s]+)\)/g),
  ]
    .map(([, target]) => target)
    .filter((target) => !/^[a-z]+:/.test(target));

/** The headings' anchors, as GitHub makes them. */
export const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
