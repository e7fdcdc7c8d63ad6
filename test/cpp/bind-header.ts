import { bindFixture, compileLibrary, fixture } from '../harness/index.js';

/** The `test-asan` target sets this, so that the shims and the library are checked as well as the host. */
const flags = process.env.OUTRIGGER_TEST_SANITIZER ? [`-fsanitize=${process.env.OUTRIGGER_TEST_SANITIZER}`] : [];

/** Binds a header of test/fixtures/cpp. */
export function bindHeader(name: string, options: object = {}) {
  return bindFixture(`cpp-${name}`, { headers: [fixture('cpp', `${name}.h`)], language: 'c++', flags, ...options });
}

export function compileObjects() {
  return compileLibrary(['cpp-objects', ...flags].join('').replace(/\W/g, '-'), [fixture('cpp', 'objects.cc')], flags);
}
