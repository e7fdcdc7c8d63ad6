import { join } from 'node:path';
import { outputOf, root, run, step } from './shell.mjs';

const nx = join(root, 'node_modules/nx/dist/bin/nx.js');

/**
 * Runs these targets, of every project that has them unless `options` say otherwise. Nx skips what has not changed.
 * @param {readonly string[]} targets
 * @param {readonly string[]} options
 * @param {1 | 2} [stdout]
 */
export function runTargets(targets, options, stdout) {
  run([process.execPath, nx, 'run-many', `--targets=${targets}`, '--output-style=stream', ...options], { stdout });
}

/**
 * Builds the TypeScript packages and these hosts.
 * @param {{ native: boolean, dotnet: boolean }} hosts
 */
export function build({ native, dotnet }) {
  const projects = ['cli', ...(native ? ['host-cpp'] : []), ...(dotnet ? ['host-dotnet'] : [])];
  step(`Building ${projects.join(', ')}. The first time takes a few minutes.`);
  runTargets(['build'], [`--projects=${projects}`]);
}

/**
 * The project that holds this file, and all that depend on it.
 * @param {string} file
 * @returns {string[]}
 */
export function projectsAffectedBy(file) {
  return JSON.parse(
    outputOf(process.execPath, [nx, 'show', 'projects', '--affected', `--files=${file}`, '--json']) ?? '',
  );
}
