import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run, step } from './shell.mjs';

/** Runs `npm ci`, unless `node_modules` already has what the lock file lists. */
export function installNodeModules() {
  if (isCurrent()) return;
  step('Installing npm packages');
  // npm names its own script, which also works on Windows, where `npm` is a batch file.
  const script = process.env.npm_execpath;
  /** @type {[string, ...string[]]} */
  const npm = script && /npm-cli\.js$/.test(script) ? [process.execPath, script] : ['npm'];
  run([...npm, 'ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}

function isCurrent() {
  /** @type {Record<string, { version?: string, optional?: boolean, link?: boolean }>} */
  const locked = readJson('package-lock.json').packages;
  return Object.entries(locked).every(([folder, { version, optional, link }]) => {
    if (!existsSync(join(root, folder, 'package.json'))) return optional;
    return link || folder === '' || readJson(folder, 'package.json').version === version;
  });
}

/** @param {string[]} path */
function readJson(...path) {
  return JSON.parse(readFileSync(join(root, ...path), 'utf8'));
}
