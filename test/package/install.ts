// Installs the package outside the checkout, as a user does.

import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

export const INSTALL_MS = 300_000;
export const SAMPLES = [0, 1, 1000, 1001, 65535, 7];
export const MAP = `{ width: 3, height: 2, data: Uint16Array.of(${SAMPLES}) }`;

const root = mkdtempSync(join(tmpdir(), 'edgel-package-'));
const checkout = join(root, 'checkout');
export const projects = { tarball: join(root, 'from tarball'), git: join(root, 'from git') };

/** Without the variables of the `npm test` around us. Builds share this checkout's compiled kernels. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_local)|GIT_|NODE_ENV)/.test(name)),
  ),
  EDGEL_CACHE: resolve(process.env.EDGEL_CACHE ?? 'node_modules/.cache/edgel'),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
  npm_config_prefer_offline: 'true',
};

export const run = async (cwd, program, ...args) => (await promisify(execFile)(program, args, { cwd, env })).stdout;

export function write(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
}

async function install(project, specifier) {
  write(project, { 'package.json': '{ "private": true, "type": "module" }' });
  await run(project, 'npm', 'install', specifier);
}

/** Packing builds, so it happens in a copy: other tests are using this checkout's build. */
export function copyCheckout() {
  for (const name of readdirSync('.')) {
    if (!['.git', 'build', 'node_modules'].includes(name)) cpSync(name, join(checkout, name), { recursive: true });
  }
}

/** Returns the tarball's path. */
export async function installFromTarball() {
  symlinkSync(resolve('node_modules'), join(checkout, 'node_modules'));
  await run(checkout, 'npm', 'pack', '--pack-destination', root);
  const tarball = join(
    root,
    readdirSync(root).find((name) => name.endsWith('.tgz')),
  );
  await install(projects.tarball, tarball);
  return tarball;
}

export async function commitCheckout() {
  await run(checkout, 'git', 'init');
  await run(checkout, 'git', 'add', '--all', '--force');
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  await run(checkout, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '--no-verify', '-m', 'Copy');
}

export const installFromGit = () => install(projects.git, `git+${pathToFileURL(checkout)}`);

export const removeProjects = () => rmSync(root, { recursive: true, force: true });
