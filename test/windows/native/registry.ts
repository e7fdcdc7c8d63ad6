import { join } from 'node:path';
import { beforeAll } from 'vitest';
import { bindFixture, compileDll } from '../../harness/index.js';

const fixtures = join(import.meta.dirname, 'fixtures');

/** Binds the registry library before the suite's tests. The result then has the binding's exports, and `library`. */
export function useRegistry(runtime: string) {
  const binding = {};
  beforeAll(async () => {
    const library = await compileDll('registry', [join(fixtures, 'registry.c')], { runtime, flags: ['-loleaut32'] });
    const exports = await bindFixture(`registry-${runtime}`, {
      headers: [join(fixtures, 'registry.h')],
      library,
      windowsHeaders: 'built-in',
      functions: {
        Refuse: { lastError: true },
        RefuseChecked: { lastError: true, check: 'non-zero' },
        RefuseTwice: { lastError: true, errno: true, params: { lastError: 'out' } },
        Report: { check: 'hresult' },
        FirstOfBytes: { params: { data: { as: 'bytes', length: 'length' } } },
      },
    });
    Object.assign(binding, exports, { library });
  });
  return binding;
}
