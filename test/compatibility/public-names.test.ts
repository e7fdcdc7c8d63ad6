// Every name that a program or a script could have used with a past release must still exist.
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { root, run } from '../harness/index.js';
import { buildPackage } from './build-release.js';
import { commandLineNames, declaredNames, runTimeNames } from './public-names.js';
import { releases } from './releases.js';

/** Each entry point, with names that the listings must find if they work at all. */
const entryPoints = [
  { specifier: 'outrigger', value: 'ref', declared: 'LaunchOptions.restart.maxAttempts' },
  { specifier: 'outrigger/runtime', value: 'defineBinding', declared: 'Binding.launch' },
  { specifier: 'outrigger/config', value: 'defineConfig', declared: 'BindingOptions.language = "c++"' },
];

describe.each(releases)("today's package, beside the release of format $formatVersion", ({ commit }) => {
  let release: string;

  beforeAll(async () => {
    release = await buildPackage(commit);
  });

  async function expectNoneLost(list: (packageFolder: string) => string[] | Promise<string[]>, sample: string) {
    const [then, today] = await Promise.all([list(release), list(root)]);
    expect(then).toContain(sample);
    const kept = new Set(today);
    expect(then.filter((name) => !kept.has(name))).toEqual([]);
  }

  test.each(entryPoints)('has each value that $specifier exported', ({ specifier, value }) =>
    expectNoneLost((folder) => runTimeNames(folder, specifier), `import ${value}`),
  );

  test.each(entryPoints)('has each type, option and key that $specifier declared', ({ specifier, declared }) =>
    expectNoneLost((folder) => declaredNames(folder, specifier), declared),
  );

  test('has each command, flag and environment variable of the command line', () =>
    expectNoneLost(commandLineNames, 'serve --max-clients'));

  test('has a protocol in which buf finds no breaking change', async () => {
    const args = ['breaking', 'proto', '--against', join(release, 'proto')];
    expect(await run(join(root, 'node_modules/.bin/buf'), args)).toMatchObject({ code: 0, stdout: '' });
  });
});
