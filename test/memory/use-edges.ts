import { beforeAll, describe } from 'vitest';
import { bindFixture, compileDll, compileLibrary, fixture, onWindows } from '../harness/index.js';

/** This platform, or the Windows hosts that the run is for. */
const targets = process.env.OUTRIGGER_TEST_HOST?.split(',') ?? ['linux'];

/** Runs a suite on each target, with `edges.c` bound for it. The binding is filled in before the tests. */
export function describeEdges(hints: object, suite: (binding: object, target: string) => void) {
  describe.each(targets)('on %s', (target) => {
    const binding = {};
    beforeAll(async () => {
      const sources = [fixture('memory', 'edges.c')];
      const library =
        target === 'linux'
          ? await compileLibrary('edges', sources)
          : await compileDll('edges', sources, { runtime: target });
      const bound = await bindFixture(`edges-${target}`, {
        headers: [fixture('memory', 'edges.h')],
        library,
        ...hints,
      });
      const launch = (options = {}) =>
        bound.launch({ stdio: 'ignore', ...(target !== 'linux' && onWindows), ...options });
      Object.assign(binding, bound, { launch });
    });
    suite(binding, target);
  });
}
