import { beforeAll, expect, test } from 'vitest';
import { bindFixture, typeCheck, useClient } from '../../harness/index.js';
import { coverage } from './coverage.js';

/** Binds a system library with no hints, checks how much of it is bound, and gives each test a client. */
export function useLibrary(name: string, options: { headers: string[]; library: string }, files: RegExp) {
  let binding: Awaited<ReturnType<typeof bindFixture>>;
  beforeAll(async () => {
    binding = await bindFixture(name, { ...options, language: 'c++' });
  });

  test('at least 90% of its public non-template members are bound', async ({ annotate }) => {
    const { declared, missing, share } = coverage(binding.directory, options.headers, files);
    await annotate(`${declared - missing.length} of ${declared} are bound. Missing: ${missing.join(', ')}`);
    expect(declared).toBeGreaterThan(100);
    expect(share).toBeGreaterThanOrEqual(0.9);
  });

  test('its typings compile', async () => {
    expect(await typeCheck(binding.directory)).toBe('');
  });

  return useClient(() => binding);
}
