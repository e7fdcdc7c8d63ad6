import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root } from '../harness/index.js';
import { files } from '../harness/work-tree.js';
import { bindMarkdig, bindZlib, CRC, callMarkdig, callZlib, HTML, UserProject } from './user-project.js';

const repository = new UserProject();
const project = new UserProject();

// Compiling the native host takes minutes, so it is done once: on first use, as on a platform that has no built host.
const env = { OUTRIGGER_BUILD_HOST: '1', XDG_CACHE_HOME: join(project.directory, 'cache') };
const timeout = 1_800_000;

beforeAll(async () => {
  // A repository of the work tree, so that changes are tested before they are committed.
  for (const file of files) {
    cpSync(join(root, file), join(repository.directory, file));
  }
  const git = ['git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], ['commit', '--message=Snapshot']])
    await repository.run([...git, ...args]);
  await project.run(['npm', 'install', `git+${pathToFileURL(repository.directory)}`, '--prefer-offline'], env);
}, timeout);

afterAll(() => {
  repository.remove();
  project.remove();
});

test('an install from git binds and calls a .NET library', async () => {
  await project.outrigger(bindMarkdig);
  expect(await project.outrigger(callMarkdig)).toBe(HTML);
});

test('the native host is built from the shipped sources, once', { timeout }, async () => {
  await project.outrigger(bindZlib, env);
  const call = () => project.attempt(['npx', '--no', 'outrigger', ...callZlib], env);
  expect(await call()).toMatchObject({
    stdout: `${CRC}\n`,
    stderr: expect.stringContaining('building the native host'),
  });
  expect(await call()).toMatchObject({ stdout: `${CRC}\n`, stderr: '' });
});
