// Set-up runs before `npm ci`, so this folder is plain JavaScript and imports only what Node has.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../../..', import.meta.url));

/** A failure whose message tells the user what to do. */
export class SetupError extends Error {}

/** @param {string} text */
export function step(text) {
  console.error(`\n==> ${text}`);
}

/**
 * Runs a program in the checkout, and throws if it fails. Its output goes to standard error unless `stdout` says
 * otherwise, since `npm pack --json` passes on what a script prints.
 * @param {readonly [string, ...string[]]} command
 * @param {{ cwd?: string, env?: NodeJS.ProcessEnv, stdout?: 1 | 2 }} [options]
 */
export function run([program, ...args], { cwd = root, env = {}, stdout = 2 } = {}) {
  const path = [join(root, 'node_modules/.bin'), process.env.PATH].join(delimiter);
  const { status, signal, error } = spawnSync(program, args, {
    cwd,
    env: { ...process.env, PATH: path, ...env },
    stdio: ['ignore', stdout, 2],
  });
  if (status === 0) return;
  const outcome = error?.message ?? (signal ? `it was ended by ${signal}` : `its exit code is ${status}`);
  throw new SetupError(`\`${[program, ...args].join(' ')}\` failed: ${outcome}.`);
}

/**
 * What a program prints, or undefined if it cannot be started.
 * @param {string} program
 * @param {readonly string[]} args
 */
export function outputOf(program, args) {
  const { stdout, error } = spawnSync(program, args, {
    cwd: root,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return error ? undefined : stdout;
}

/** @param {string} program */
export function isOnPath(program) {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => folder && existsSync(join(folder, program)));
}

/**
 * Runs a script's work, and turns a `SetupError` into a message and exit code 1.
 * @param {() => void} work
 */
export function main(work) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(`\nerror: ${error.message}`);
    process.exitCode = 1;
  }
}
