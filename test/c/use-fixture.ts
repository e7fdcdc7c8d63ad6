import { beforeAll } from 'vitest';
import { bindFixture, compileLibrary, fixture } from '../harness/index.js';

/** Builds and binds `test/fixtures/c/<name>` before the file's tests. The result is filled in by then with its exports. */
export function useFixture(name: string, hints: object = {}, path = fixture('c', name)) {
  const binding = {};
  beforeAll(async () => {
    const library = await compileLibrary(`c-${name}`, [`${path}.c`], ['-lm']);
    Object.assign(binding, await bindFixture(`c-${name}`, { headers: [`${path}.h`], library, ...hints }));
  });
  return binding;
}
