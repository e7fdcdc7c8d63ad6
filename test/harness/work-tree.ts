import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './paths.js';
import { run } from './run.js';

const { stdout } = await run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);

/** Every file of the work tree that git tracks or would track, relative to its root. */
export const files = stdout.split('\0').filter((file) => file && existsSync(join(root, file)));

export const read = (file: string) => readFileSync(join(root, file), 'utf8');
