import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { bindFixture, typeCheck } from '../../harness/index.js';
import { bindCensus, coverageOf } from './coverage.js';

/**
 * Binds packages with no config, and adds the tests that every binding must pass.
 * `sentence` is from the package's XML documentation. The result is filled in before the first test.
 */
export function usePackage(name: string, nuget: string | string[], sentence: string) {
  const binding = {};
  beforeAll(async () => {
    Object.assign(binding, await bindFixture(name, { nuget }));
    await bindCensus();
  });

  test('has at least 95% of its public members bound, and a reason for each of the others', async () => {
    const { members, missing } = await coverageOf(binding.directory);
    console.log(`${name}: ${members.length - missing.length} of ${members.length} public members are bound`);
    expect(missing.length / members.length).toBeLessThanOrEqual(0.05);
    // The copy method of a record has a name that no language can call.
    expect(binding.report.skipped).toHaveLength(missing.filter((member) => !member.endsWith('<Clone>$')).length);
  });

  test('has typings that compile under strict, with its documentation', async () => {
    expect(await typeCheck(binding.directory)).toBe('');
    expect(readFileSync(join(binding.directory, 'index.d.ts'), 'utf8').includes(sentence)).toBe(true);
  });

  return binding;
}
