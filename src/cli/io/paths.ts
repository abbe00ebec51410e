import { readlinkSync, type Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { dirname, extname, resolve, sep } from 'node:path';

export const extensionOf = (path: string): string => extname(path).toLowerCase();

export const withoutExtension = (path: string): string => path.slice(0, path.length - extname(path).length);

export const statOf = (path: string): Promise<Stats | undefined> => stat(path).catch(() => undefined);

/** Whether the path is a folder, or asks for one by ending in a slash. */
export const namesFolder = async (path: string): Promise<boolean> =>
  path !== '-' && (path.endsWith('/') || path.endsWith(sep) || (await statOf(path))?.isDirectory() === true);

const DESCRIPTOR = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/;
const MOST_LINKS = 40;

/** The descriptor that a name such as /dev/stdout stands for, through any links. */
export function descriptorOf(path: string): number | undefined {
  let name = resolve(path);
  try {
    for (let links = 0; links < MOST_LINKS; links++) {
      const [, number] = DESCRIPTOR.exec(name) ?? [];
      if (number) return Number(number);
      name = resolve(dirname(name), readlinkSync(name));
    }
  } catch {}
  return undefined;
}
