// The library's messages name its arguments, but the user typed flags.

export const flagOf = (field: string): string => `--${field.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

const fieldAsFlag = (_: string, field: string) => flagOf(field);

/** In order. A message that none of them fits is still true, only less handy. */
const REWORDINGS: [RegExp, (match: string, ...groups: string[]) => string][] = [
  [/^(The|This|There|An?|Only|No|Frames?|Lossy|Storing|Decoding) /, (word) => word.toLowerCase()],
  [/\bscene\.(right|views\[1\])(\.depth)?/g, () => 'the second map'],
  [/\bscene\.(left|views\[0\])\.depth|\bscene\.left|(?<=^|but )map\b/g, () => 'the map'],
  [/\bmap\.camera/g, () => "map's camera"],
  [/\bno disparityScale/g, () => 'no disparity scale'],
  [/\boptions\.(left|right)\b/g, (_, side) => `--${side}-color`],
  [/\b(?:options|scene|scene\.views\[0\])\.(\w+)/g, fieldAsFlag],
  [/\bthe (channel|raw|packing) option\b/g, fieldAsFlag],
  [/\b(maxError|maxRelativeError|errorDistance|metersPerUnit|disparityScale|inverseDepth)\b/g, fieldAsFlag],
  [
    /(?<=needs |but not |Leave |[eE]rror and )(psnr, bytes or step|psnr|bytes|step)\b/,
    (list) => list.replace(/psnr|bytes|step/g, flagOf),
  ],
  [/\bmaxBytes\b/, () => '--bytes'],
  [/so choose one\b/, () => 'so choose one with --topic'],
  [/^color is (.*) of depth,/, (_, sizes) => `--color is ${sizes} of the map,`],
  [/^factor must/, () => '--reduce must'],
  [/Give a scale/, () => 'Give --scale'],
  [/mark that value as invalid/, () => 'mark that value with --invalid'],
  [/set the byte order to/, () => 'add --byte-order'],
];

/** The library quotes whatever comes from the user or a file, such as the name of a topic. */
const QUOTED = /"(?:[^"\\]|\\.)*"/g;

/** For the library's messages alone, before a file's name is put to them. Quoted text stays as it is. */
export function inFlagTerms(message: string): string {
  const quotes = message.match(QUOTED) ?? [];
  let next = 0;
  return REWORDINGS.reduce(
    (text, [pattern, replacement]) => text.replace(pattern, replacement),
    message.replace(QUOTED, '""'),
  ).replace(/""/g, () => quotes[next++]);
}
